//! The first pass: declarations, definitions, headings and `< >` entries, in reading order.

use hashbrown::{HashMap, HashSet};

use super::lint::{LATE_DECLARATION, REPEATED_LEXICON, VANISHING_ZERO};
use super::splitter::{Code, Splitter};
use super::{Lexicon, Sublexicon};
use crate::compile::Context;
use crate::compile::graph::{Graph, NetId, Op};
use crate::compile::regex::{self, Scope};
use crate::fst::{Side, Sym};
use crate::source::{Diagnostic, Span};
use crate::syntax::lexc::{Entry, Form, Item, Part, unescape};
use crate::syntax::{Dialect, dialect_difference};

/// What must be known before entries can be read side by side.
pub(super) struct Outline {
    /// So far without entries.
    pub(super) lexicon: Lexicon,
    pub(super) by_name: HashMap<String, u32>,
    pub(super) splitter: Splitter,
    /// The nets of the `< >` entries.
    pub(super) operands: Vec<NetId>,
    pub(super) mentions: Vec<Mention>,
    pub(super) problems: Vec<Diagnostic>,
    /// Whether an expression had an error, which is among the context's diagnostics.
    pub(super) failed: bool,
    scope: Scope,
    current: Option<usize>,
    entry_count: usize,
}

/// A symbol that an expression names.
#[derive(Clone, Copy)]
pub(super) struct Mention {
    pub(super) symbol: Sym,
    pub(super) body: Span,
    /// Its side, if it is on one only.
    pub(super) only_on: Option<Side>,
}

impl Outline {
    pub(super) fn read(cx: &mut Context, parts: &[Part], scope: &Scope) -> Self {
        let mut outline = Self {
            lexicon: Lexicon::default(),
            by_name: HashMap::new(),
            splitter: Splitter::new(cx.options.syntax.dialect),
            operands: Vec::new(),
            mentions: Vec::new(),
            problems: Vec::new(),
            failed: false,
            scope: scope.clone(),
            current: None,
            entry_count: 0,
        };
        for part in parts {
            let mut done = 0;
            for &(before, item) in &part.items {
                outline.entries(cx, &part.entries[done..before]);
                outline.item(cx, item);
                done = before;
            }
            outline.entries(cx, &part.entries[done..]);
        }
        outline.lexicon.root = outline.by_name.get("Root").map_or(0, |&root| root as usize);
        outline
    }

    fn entries(&mut self, cx: &mut Context, entries: &[Entry]) {
        self.entry_count += entries.len();
        if let Some(current) = self.current
            && let Some(section) = self.lexicon.sublexicons[current].sections.last_mut()
        {
            section.end = self.entry_count;
        }
        for entry in entries {
            if let Form::Regex(body) = entry.form {
                let net = self.expression(cx, body);
                self.operands.extend(net);
            }
        }
    }

    fn expression(&mut self, cx: &mut Context, body: Span) -> Option<NetId> {
        let net = regex::read(cx, body, &self.scope).ok();
        self.failed |= net.is_none();
        if let Some(net) = net {
            self.note_mentions(&cx.graph, net, body);
        }
        net
    }

    fn note_mentions(&mut self, graph: &Graph, net: NetId, body: Span) {
        let (mut waiting, mut seen, mut symbols) = (vec![net], HashSet::new(), Vec::new());
        while let Some(net) = waiting.pop() {
            let node = graph.node(net);
            // What is written elsewhere is a definition, and was noted there.
            if !body.contains(node.span) || !seen.insert(net) {
                continue;
            }
            waiting.extend(&node.operands);
            let on_both = |&symbol: &Sym| [(symbol, Side::Upper), (symbol, Side::Lower)];
            match &node.op {
                Op::Path(pairs) => symbols.extend(
                    pairs.iter().flat_map(|pair| [(pair.0, Side::Upper), (pair.1, Side::Lower)]),
                ),
                Op::OneOf(choices) => symbols.extend(choices.iter().flat_map(on_both)),
                Op::Constant(fst) => symbols.extend(
                    fst.alphabet().iter().filter(|symbol| symbol.is_flag()).flat_map(on_both),
                ),
                _ => {}
            }
        }
        symbols.retain(|(symbol, _)| symbol.is_ordinary());
        symbols.sort_unstable();
        symbols.dedup();
        self.mentions.extend(symbols.chunk_by(|a, b| a.0 == b.0).map(|uses| {
            let (symbol, side) = uses[0];
            Mention { symbol, body, only_on: (uses.len() == 1).then_some(side) }
        }));
    }

    fn item(&mut self, cx: &mut Context, item: Item) {
        match item {
            Item::SymbolsKeyword(span) => {
                if self.current.is_some() && cx.options.syntax.dialect != Dialect::Foma {
                    let keyword = cx.sources.slice(span);
                    let text = format!(
                        "`{keyword}` after a `LEXICON` does not apply to the entries before it"
                    );
                    let warning = Diagnostic::warning(LATE_DECLARATION, span, text);
                    self.problems
                        .push(warning.help("declare all symbols before the first `LEXICON`"));
                }
            }
            Item::Symbol(span) => self.declare(cx, span),
            Item::Definition { name, body } => {
                if let Some(net) = self.expression(cx, body) {
                    let name = cx.sources.slice(name).to_owned();
                    cx.graph.name(net, &name);
                    self.scope.define(&name, net);
                }
            }
            Item::Heading(span) => self.heading(cx.sources.slice(span), span),
        }
    }

    fn declare(&mut self, cx: &mut Context, span: Span) {
        let written = cx.sources.slice(span);
        let mut name = unescape(written);
        if written.contains('0')
            && let without = without_zeros(written)
            && without != name
            && !without.is_empty()
        {
            let text = format!("foma drops the `0` from `{written}`, and declares `{without}`");
            let advice = "write `%0`, here and in the entries";
            match cx.options.syntax.dialect {
                Dialect::Foma => {
                    self.problems
                        .push(Diagnostic::warning(VANISHING_ZERO, span, text).help(advice));
                    name = without.into();
                }
                Dialect::Standard if written != "@0@" => {
                    self.problems.push(dialect_difference("declared 0", span, text, advice))
                }
                _ => {}
            }
        }
        if !matches!(written, "0" | "@0@" | "@_EPSILON_SYMBOL_@") {
            let code = Code::declared(self.lexicon.declared.len());
            self.splitter.declare(&name, code, self.entry_count);
            // As in both tools, this is the very symbol that an expression's `.#.` stands for.
            let symbol = if name == ".#." { Sym::BOUNDARY } else { cx.symbols.intern(&name) };
            self.lexicon.declared.push((symbol, span));
        }
    }

    fn heading(&mut self, name: &str, span: Span) {
        let sublexicons = &mut self.lexicon.sublexicons;
        let index = *self.by_name.entry_ref(name).or_insert(sublexicons.len() as u32) as usize;
        match sublexicons.get(index) {
            None => {
                sublexicons.push(Sublexicon { name: name.to_owned(), span, sections: Vec::new() })
            }
            Some(first) => self.problems.push(
                Diagnostic::warning(
                    REPEATED_LEXICON,
                    span,
                    format!("there is already a lexicon `{name}`"),
                )
                .label("these entries are added to it")
                .related(first.span, "it starts here")
                .help("if the two are meant to be apart, rename one"),
            ),
        }
        sublexicons[index].sections.push(self.entry_count..self.entry_count);
        self.current = Some(index);
    }
}

/// A declared name as foma reads it: unescaped, and with no `0` but those written `%0`.
fn without_zeros(written: &str) -> String {
    let mut escaped = false;
    let kept = |&letter: &char| {
        let keep = escaped || !matches!(letter, '%' | '0');
        escaped = !escaped && letter == '%';
        keep
    };
    written.chars().filter(kept).collect()
}
