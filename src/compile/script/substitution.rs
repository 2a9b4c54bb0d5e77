//! `substitute symbol`, `substitute label` and `substitute defined`.

use super::Interpreter;
use super::interpreter::{Done, IGNORED_COMMAND};
use crate::compile::graph::{NetId, Op};
use crate::fst::{Fst, HostWildcards, Sym};
use crate::source::{Diagnostic, Span};
use crate::syntax::xfst::{Substitution, Text, label_sides, symbol_name};
use crate::syntax::{Dialect, dialect_difference};

impl Interpreter<'_> {
    pub(super) fn substitute(
        &mut self,
        kind: Substitution,
        new: &[Text],
        old: &Text,
        span: Span,
    ) -> Done {
        let top = self.top(span)?;
        let net = match kind {
            Substitution::Symbol => {
                let (old, new) = (self.old_symbol(old), self.new_symbols(new));
                self.cx.graph.add(Op::SubstituteSymbol { old, new }, vec![top], span)
            }
            Substitution::Defined => self.substitute_defined(top, &new[0], old, span)?,
            Substitution::Label => {
                let old = self.label(old);
                let new: Vec<_> = new.iter().map(|label| self.label(label)).collect();
                let op = Op::custom(move |nets, _| Ok(nets[0].substitute_label(old, &new)));
                self.cx.graph.add(op, vec![top], span)
            }
        };
        self.replace_top(net);
        Ok(())
    }

    /// In a label, `?` is the wildcard.
    fn label(&mut self, written: &Text) -> (Sym, Sym) {
        if written.text == "?" {
            return (Sym::IDENTITY, Sym::IDENTITY);
        }
        let is_wildcard = [written.text.starts_with("?:"), written.text.ends_with(":?")];
        let names = label_sides(&written.text);
        [0, 1]
            .map(|side| {
                if is_wildcard[side] { Sym::UNKNOWN } else { self.lowering().symbol(&names[side]) }
            })
            .into()
    }

    fn substitute_defined(
        &mut self,
        host: NetId,
        name: &Text,
        old: &Text,
        span: Span,
    ) -> Done<NetId> {
        let name = Text { text: name.text.trim_matches('"').to_owned(), span: name.span };
        let dialect = self.cx.options.syntax.dialect;
        let is_wildcard = old.text == "?"
            && (dialect == Dialect::Hfst
                || dialect == Dialect::Standard && self.cx.symbols.get("?").is_none());
        let old = if is_wildcard { Sym::IDENTITY } else { self.old_symbol(old) };
        let operands = vec![host, self.definition(&name)?];
        if dialect == Dialect::Hfst && is_in_a_pair(&*self.cx.force(host)?, old) {
            let text = format!(
                "nothing is substituted, as in HFST, since `{}` is one side of a pair",
                self.cx.symbols.name(old)
            );
            self.cx.warn(
                Diagnostic::warning(IGNORED_COMMAND, span, text)
                    .help("use `substitute symbol`, or compose with a rule"),
            );
            return Ok(host);
        }
        let wildcards = match dialect {
            Dialect::Foma => HostWildcards::MatchNewSymbols,
            _ => HostWildcards::LoseNewSymbols,
        };
        let net = self.cx.graph.add(Op::SubstituteNet(old, wildcards), operands, span);
        if dialect == Dialect::Standard {
            self.cx.graph.check_when_built(net, move |node| {
                let (host, inserted) = (node.operands[0], node.operands[1]);
                if is_in_a_pair(host, old) {
                    let text = format!("`{}` is one side of a pair, where it is substituted here and in foma, but not in HFST", node.symbols.name(old));
                    return vec![dialect_difference("substitute in pair", span, text, "compose with a rule")];
                }
                let new = inserted.alphabet().iter().find(|&&symbol| !host.knows(symbol));
                let warning = |&symbol: &Sym| {
                    let text = format!(
                        "after this substitution no wildcard matches `{}` here and in HFST, but in foma they do, which makes a rule optional",
                        node.symbols.name(symbol)
                    );
                    let advice = format!("write `{}` into the expression itself", name.text);
                    dialect_difference("substitute defined", span, text, &advice)
                };
                Vec::from_iter(new.filter(|_| host.has_wildcards() && host.knows(old)).map(warning))
            });
        }
        Ok(net)
    }

    /// The symbol that goes. A `0` there is the digit.
    fn old_symbol(&mut self, written: &Text) -> Sym {
        let name = Some(self.name_in(written)).filter(|name| !name.is_empty());
        let name = name.unwrap_or_else(|| written.text.trim_matches('"').to_owned());
        if self.cx.symbols.get(&name).is_none() && name != ".#." && !name.starts_with("@_") {
            let text = format!("no net has the symbol `{name}`, so nothing is substituted");
            let help = match name.contains('%') {
                true => "a `%` is a letter in this command; leave it out",
                false => "the symbol that goes comes last: `substitute symbol NEW for OLD`",
            };
            self.cx.warn(Diagnostic::warning(IGNORED_COMMAND, written.span, text).help(help));
        }
        self.symbol_or_wildcard(&name)
    }

    fn symbol_or_wildcard(&mut self, name: &str) -> Sym {
        match name {
            "@_IDENTITY_SYMBOL_@" | "@_UNKNOWN_SYMBOL_@" => Sym::IDENTITY,
            _ => self.lowering().symbol(name),
        }
    }

    fn new_symbols(&mut self, mut written: &[Text]) -> Vec<Sym> {
        let dialect = self.cx.options.syntax.dialect;
        if let [_, second, ..] = written {
            let text = format!(
                "foma passes over `{}`, and substitutes the first symbol alone",
                second.text
            );
            let advice = "`define` their union, and use `substitute defined`";
            match dialect {
                Dialect::Standard => {
                    self.cx.warn(dialect_difference("substitute list", second.span, text, advice))
                }
                Dialect::Foma => {
                    self.cx
                        .warn(Diagnostic::warning(IGNORED_COMMAND, second.span, text).help(advice));
                    written = &written[..1];
                }
                Dialect::Hfst => {}
            }
        }
        let symbol = |each: &Text| {
            if each.text == "0" && dialect == Dialect::Standard {
                let text = "this `0` is the empty string here and in foma, but the digit in HFST";
                self.cx.warn(dialect_difference(
                    "substitute 0",
                    each.span,
                    text,
                    "write `@_EPSILON_SYMBOL_@`",
                ));
            }
            let name = if each.text == "0" && dialect == Dialect::Hfst {
                "0".into()
            } else {
                self.name_in(each)
            };
            self.symbol_or_wildcard(&name)
        };
        written.iter().map(symbol).collect()
    }

    /// In this command, both tools take a `%` for a letter. With no dialect it escapes, as it does
    /// everywhere else, unless there is a symbol of that very name.
    fn name_in(&mut self, Text { text: written, span }: &Text) -> String {
        let name = symbol_name(written);
        if !written.contains('%') || written.starts_with('"') {
            return name;
        } else if self.cx.options.syntax.dialect != Dialect::Standard
            || self.cx.symbols.get(written).is_some()
        {
            return written.clone();
        }
        let text = format!(
            "`{written}` is read as `{name}` here, but foma and HFST keep the `%` in this command"
        );
        self.cx.warn(dialect_difference(
            "substitute escape",
            *span,
            text,
            &format!("write `{name}`"),
        ));
        name
    }
}

fn is_in_a_pair(fst: &Fst, symbol: Sym) -> bool {
    fst.all_arcs().iter().any(|arc| (arc.upper == symbol) != (arc.lower == symbol))
}
