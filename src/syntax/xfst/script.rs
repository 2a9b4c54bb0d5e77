//! Reading a script one command at a time, so that a mistake costs only its own command.

use super::arguments::misuse;
use super::expression::Parsed;
use super::token::Row;
use super::verbs::{self, unknown_command, verb_named};
use super::{
    Action, Arguments, Command, EQUALS_IN_DEFINITION, Expr, FileKind, Intent, Mistake, Print,
    Reader, Rule, Text, Verb, excerpt,
};
use crate::source::{Diagnostic, FileId, Span};
use crate::syntax::Settings;

/// How a line begins that is surely a new command, and not more of an expression.
const SURE_COMMANDS: &str = "define ,def ,regex ,source ,push ,echo ,read regex,read lexc ,read text ,\
    read att ,apply up,apply down,save stack,save defined,load stack,load defined,clear stack,\
    pop stack,turn stack,compose net,union net,invert net,minimize net,eliminate flag,\
    substitute symbol,substitute defined,print words,print net,print size,write att,\
    set flag-is-epsilon";

/// The commands of a text, in order.
pub(crate) struct Script<'a> {
    pub(super) reader: Reader<'a>,
    pub(super) at: usize,
    pub(super) intent: Intent,
    unfinished: bool,
}

impl Iterator for Script<'_> {
    type Item = Command;

    fn next(&mut self) -> Option<Command> {
        let (start, words, assigned) = self.opening()?;
        (self.intent, self.unfinished) = (Intent::Unknown, false);
        let action = self.action(start, &words, assigned).unwrap_or_else(|error| {
            let intent = std::mem::replace(&mut self.intent, Intent::Unknown);
            Action::Mistake(Mistake { error, intent, unfinished: self.unfinished })
        });
        let length = self.reader.text[start..self.at].trim_end().len();
        Some(Command { action, span: self.reader.span(start, start + length) })
    }
}

impl<'a> Script<'a> {
    pub(crate) fn new(text: &'a str, file: FileId, settings: Settings) -> Self {
        let reader = Reader { file, text, settings, warnings: Vec::new() };
        Self { reader, at: 0, intent: Intent::Unknown, unfinished: false }
    }

    /// The warnings about the commands read since the last call.
    pub(crate) fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.reader.warnings)
    }

    /// Moves to the next command, and gives its start, its first words, and the name before its `=`.
    fn opening(&mut self) -> Option<(usize, Vec<Span>, Option<Span>)> {
        loop {
            let base = self.at;
            let pair = self.reader.matched(Rule::opening, base).ok()?;
            self.at = base + pair.as_span().end();
            let (mut words, mut assigned) = (Vec::new(), None);
            for part in pair.into_inner().flatten() {
                match part.as_rule() {
                    Rule::keyword => words.push(self.reader.place(&part, base)),
                    Rule::name => assigned = Some(self.reader.place(&part, base)),
                    _ => {}
                }
            }
            match (assigned.or(words.first().copied()), self.rest().chars().next()) {
                (Some(first), _) => return Some((first.start as usize, words, assigned)),
                (None, Some(';')) => self.at += 1,
                (None, Some(_)) => return Some((self.at, words, None)),
                (None, None) => return None,
            }
        }
    }

    fn rest(&self) -> &'a str {
        &self.reader.text[self.at..]
    }

    pub(super) fn line_end(&self) -> usize {
        self.at + self.rest().find('\n').unwrap_or(self.rest().len())
    }

    pub(super) fn text(&self, span: Span) -> Text {
        Text { text: self.reader.slice(span).to_owned(), span }
    }

    fn action(&mut self, start: usize, words: &[Span], assigned: Option<Span>) -> Parsed<Action> {
        let mut words = words.to_vec();
        if let Some(name) = assigned {
            // `up =a` looks a word up, and defines nothing.
            if !matches!(self.reader.slice(name), "up" | "down" | "echo" | "regex") {
                self.intent = Intent::Define(self.text(name));
                return Ok(Action::Define(self.text(name), Some(self.expression(start)?)));
            }
            words.push(name);
        }
        let texts: Vec<&str> = words.iter().map(|&word| self.reader.slice(word)).collect();
        let Some((spelling, length)) = verbs::find(&texts) else {
            return Err(self.skip_unknown(start));
        };
        let name = words[0].to(words[length - 1]);
        self.at = name.end as usize;
        match spelling.verb {
            Verb::Regex => {
                self.intent = Intent::Push;
                if self.rest().trim_start_matches([' ', '\t']).starts_with("< ") {
                    let arguments = self.arguments(spelling, name)?;
                    return Ok(Action::Plain(Verb::Read(FileKind::Regex), arguments));
                }
                self.expression(start).map(Action::Regex)
            }
            Verb::Define => self.definition(name),
            Verb::Substitute(kind) => self.substitution(kind, spelling, name),
            Verb::List => {
                let mut symbols = self.symbols()?.into_iter();
                let list = symbols.next().ok_or_else(|| misuse(spelling, name))?;
                Ok(Action::List(self.text(list), symbols.flat_map(|s| self.range(s)).collect()))
            }
            verb => self.arguments(spelling, name).map(|arguments| Action::Plain(verb, arguments)),
        }
    }

    /// Skips to the next line that begins with a command.
    fn skip_unknown(&mut self, start: usize) -> Diagnostic {
        self.at = start;
        let line = &self.reader.text[start..self.line_end()];
        let first = line.split([' ', '\t']).next().unwrap_or(line);
        let otherwise = "an expression needs `regex` or `define NAME` before it";
        let error =
            unknown_command(line, self.reader.span(start, start + first.len()), &[], otherwise);
        let ended_early = self.reader.text[..start].trim_end().ends_with(';')
            && line.starts_with(['.', '|', ',', '&', ']']);
        loop {
            self.at = (self.line_end() + 1).min(self.reader.text.len());
            if self.rest().is_empty()
                || verb_named(&self.reader.text[self.at..self.line_end()]).is_some()
            {
                break;
            }
        }
        if ended_early {
            error.help("the `;` before it ends the expression too early")
        } else {
            error
        }
    }

    /// The expression from here to its `;`, in the command that begins at `start`.
    fn expression(&mut self, start: usize) -> Parsed<Expr> {
        let from = std::mem::replace(&mut self.at, self.reader.text.len());
        let mut row = self.reader.row(from)?;
        self.at = row.end;
        let no_semicolon = |reader: &Reader, row: &Row, before: usize| {
            let last =
                before.checked_sub(1).map_or(reader.span(start, from), |at| row.pieces[at].1);
            let text = format!("a `;` is missing after `{}`", excerpt(reader.slice(last)));
            Diagnostic::error(last, text).help("end the expression with `;`")
        };
        if let Some(cut) = row.pieces.iter().position(|&piece| self.begins_command(piece)) {
            let next = row.pieces[cut].1;
            let mistake = no_semicolon(&self.reader, &row, cut).related(next, "a new command");
            let reading = format!("reads `{}` as a symbol", self.reader.slice(next));
            if let Err(error) = self.reader.sloppy(mistake, &reading) {
                self.at = next.start as usize;
                row.pieces.truncate(cut);
                // An open quote, which swallowed the `;`, is the better thing to report.
                return Err(self.reader.tokens(&row).err().unwrap_or(error));
            }
        }
        if row.semicolon.is_none() {
            self.reader.tokens(&row)?;
            self.unfinished = true;
            return Err(no_semicolon(&self.reader, &row, row.pieces.len()));
        }
        self.reader.expression(row)
    }

    fn begins_command(&self, (rule, span): (Rule, Span)) -> bool {
        let (before, line) = self.reader.text.split_at(span.start as usize);
        matches!(rule, Rule::word | Rule::foma_word)
            && before.trim_end_matches([' ', '\t']).ends_with('\n')
            && SURE_COMMANDS.split(',').filter_map(|name| line.strip_prefix(name)).any(|rest| {
                !rest.trim_start().starts_with(['|', ':', ']', ')', '.', '-', ',', '_', '&'])
            })
    }

    fn definition(&mut self, keyword: Span) -> Parsed<Action> {
        let (base, start) = (self.at, keyword.start as usize);
        let pair = self.reader.matched(Rule::signature, base)?;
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
        let after = parts.next();
        match after.as_ref().map(|after| (after.as_rule(), after.as_str())) {
            Some((Rule::no_body, _)) => return Ok(Action::Define(name, None)),
            Some((Rule::line_break, _)) if self.command_follows() => {
                return Ok(Action::Define(name, None));
            }
            // To foma a blank after the name already begins the body.
            Some((Rule::line_break, "")) => {
                self.at = self.reader.row(self.at)?.end;
                let text = format!("the definition of `{}` must begin on this line", name.text);
                return Err(Diagnostic::error(name.span, text)
                    .note("`define NAME` alone on a line names the net on top of the stack")
                    .help("move the start of the expression up, or put its `[` after the name"));
            }
            _ => {}
        }
        if after.is_none() {
            self.check_equals_sign(&name);
        }
        let Some(list) = after.filter(|after| after.as_rule() == Rule::parameters) else {
            return Ok(Action::Define(name, Some(self.expression(start)?)));
        };
        let (list_span, closed) = (self.reader.place(&list, base), list.as_str().ends_with(')'));
        let parameters = list.into_inner().filter(|part| part.as_rule() == Rule::parameter);
        let parameters: Vec<Text> =
            parameters.map(|part| self.text(self.reader.place(&part, base))).collect();
        self.intent = Intent::DefineFunction(name.clone(), parameters.len());
        let body = self.expression(start);
        if !closed {
            let text = format!("the parameters of `{}` are not a list of names", name.text);
            return Err(Diagnostic::error(list_span, text).help(
                "a function reads `define F(X, Y) X Y ;`; for an optional part, put a space before `(`",
            ));
        }
        Ok(Action::DefineFunction { name, parameters, body: body? })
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

    fn command_follows(&mut self) -> bool {
        let here = self.at;
        let follows = self.opening().is_none_or(|(_, words, assigned)| {
            let words: Vec<&str> = words.iter().map(|&word| self.reader.slice(word)).collect();
            assigned.is_some() || verbs::find(&words).is_some()
        });
        self.at = here;
        follows
    }
}
