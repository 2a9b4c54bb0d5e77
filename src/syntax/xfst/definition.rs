//! `define`: a name and its body, a function, or a name for the top of the stack.

use super::arguments::misuse;
use super::expression::Parsed;
use super::{
    Action, Arguments, EQUALS_IN_DEFINITION, Intent, Print, Rule, Script, Text, Verb, verbs,
};
use crate::source::{Diagnostic, Span};
use crate::syntax::{Dialect, dialect_difference};

impl Script<'_> {
    pub(super) fn definition(&mut self, keyword: Span) -> Parsed<Action> {
        let (base, start) = (self.at, keyword.start as usize);
        let is_hfst = self.reader.settings.dialect == Dialect::Hfst;
        let pair = self
            .reader
            .matched(if is_hfst { Rule::hfst_signature } else { Rule::signature }, base)?;
        self.at = base + pair.as_span().end();
        let mut parts = pair.into_inner();
        let Some(name) = parts.next().map(|name| self.text(self.reader.place(&name, base))) else {
            if self.rest().starts_with('\n') || self.rest().is_empty() {
                return Ok(Action::Plain(Verb::Print(Print::Defined), Arguments::default()));
            }
            self.at = self.reader.row(self.at)?.end;
            return Err(misuse(&verbs::VERBS[1], keyword));
        };
        self.intent = Intent::Define(name.clone());
        let Some(after) = parts.next() else {
            self.check_equals_sign(&name);
            return Ok(Action::Define(name, Some(self.expression(start)?)));
        };
        match after.as_rule() {
            Rule::no_body => return Ok(Action::Define(name, None)),
            Rule::line_break => return self.after_line_break(name, after.as_str(), start),
            _ => {}
        }
        let (list, closed) = (self.reader.place(&after, base), after.as_str().ends_with(')'));
        let parameters = after.into_inner().filter(|part| part.as_rule() == Rule::parameter);
        let parameters: Vec<Text> =
            parameters.map(|part| self.text(self.reader.place(&part, base))).collect();
        self.intent = Intent::DefineFunction(name.clone(), parameters.len());
        let body = self.expression(start);
        if !closed {
            let text = format!("the parameters of `{}` are not a list of names", name.text);
            return Err(Diagnostic::error(list, text).help(
                "a function reads `define F(X, Y) X Y ;`; for an optional part, put a space before `(`",
            ));
        }
        Ok(Action::DefineFunction { name, parameters, body: body? })
    }

    /// A name that ends its line, but for `blanks`. To foma a blank already begins the body.
    fn after_line_break(&mut self, name: Text, blanks: &str, start: usize) -> Parsed<Action> {
        let command_follows = self.command_follows();
        if blanks.is_empty() && !command_follows {
            self.at = self.reader.row(self.at)?.end;
            let text = format!("the definition of `{}` must begin on this line", name.text);
            return Err(Diagnostic::error(name.span, text)
                .note("`define NAME` alone on a line names the net on top of the stack")
                .help("move the start of the expression up, or put its `[` after the name"));
        } else if blanks.is_empty() {
            return Ok(Action::Define(name, None));
        }
        let row = self.reader.row(self.at)?;
        let is_body = row.semicolon.is_some()
            && !row.pieces.iter().any(|&piece| self.begins_command(piece))
            && row.pieces.get(1).is_none_or(|second| self.reader.slice(second.1) != "=");
        let reads_on = match self.reader.settings.dialect {
            Dialect::Standard => is_body,
            Dialect::Foma => row.semicolon.is_some(),
            Dialect::Hfst => is_body && !blanks.trim().is_empty(),
        };
        if reads_on || !command_follows {
            return Ok(Action::Define(name, Some(self.expression(start)?)));
        }
        if self.reader.settings.dialect == Dialect::Standard && row.semicolon.is_some() {
            let text = format!(
                "`{}` names the top net here, but foma takes the next lines for its expression",
                name.text
            );
            let advice = format!("write `define {};`", name.text);
            self.reader.warnings.push(dialect_difference("open define", name.span, text, &advice));
        }
        Ok(Action::Define(name, None))
    }

    fn check_equals_sign(&mut self, name: &Text) {
        let body = self.rest().trim_start_matches([' ', '\t']);
        let begins_operand = |c: char| c.is_alphanumeric() || "[({\"%?~$\\".contains(c);
        if body.strip_prefix("= ").is_some_and(|rest| rest.trim_start().starts_with(begins_operand))
        {
            let at = self.reader.text.len() - body.len();
            let text = format!("this `=` is a symbol, with which `{}` begins", name.text);
            let warning =
                Diagnostic::warning(EQUALS_IN_DEFINITION, self.reader.span(at, at + 1), text);
            self.reader
                .warnings
                .push(warning.help("remove it, or write `%=` if the symbol is meant"));
        }
    }

    /// Whether the next line is a command, or there is none. `h -> x ;` is no call for help.
    fn command_follows(&mut self) -> bool {
        let here = self.at;
        let follows = self.opening().is_none_or(|(start, words, assigned)| {
            let words: Vec<&str> = words.iter().map(|&word| self.reader.slice(word)).collect();
            let line = self.reader.text[start..self.line_end()].split(['#', '!']).next();
            let has_operator = ["->", "<-", "=>", "|", ".o.", "["]
                .iter()
                .any(|operator| line.is_some_and(|line| line.contains(operator)));
            assigned.is_some()
                || verbs::find(&words)
                    .is_some_and(|(spelling, _)| !has_operator || spelling.verb.takes_any_text())
        });
        self.at = here;
        follows
    }
}

impl Verb {
    fn takes_any_text(self) -> bool {
        use Verb::{Apply, ApplyNearest, Define, List, Regex, Substitute, System};
        matches!(self, Regex | Define | List | Substitute(_) | Apply(_) | ApplyNearest | System)
            || self == Self::Print(Print::Echo)
    }
}
