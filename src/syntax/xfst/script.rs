//! Reading a script one command at a time, so that a mistake costs only its own command.

use super::arguments::misuse;
use super::expression::Parsed;
use super::token::{Row, is_word};
use super::verbs::{self, unknown_command, verb_named};
use super::{Action, Command, Expr, FileKind, Intent, Mistake, Reader, Rule, Text, Verb, excerpt};
use crate::source::{Diagnostic, FileId, Span};
use crate::syntax::ParseOptions;

/// How a line begins that is surely a new command, and not more of an expression.
const SURE_COMMANDS: &str = "define ,def ,regex ,source ,push ,echo ,read regex,read lexc ,read lexd ,read text ,\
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
    pub(crate) fn new(text: &'a str, file: FileId, settings: ParseOptions) -> Self {
        let reader = Reader::new(file, text, settings);
        Self { reader, at: 0, intent: Intent::Unknown, unfinished: false }
    }

    /// Tells of the definitions so far for which [`super::is_compound_name`] holds.
    pub(crate) fn set_compound_names(&mut self, names: &[String]) {
        names.clone_into(&mut self.reader.compound_names);
    }

    /// The warnings about the commands read since the last call.
    pub(crate) fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.reader.warnings)
    }

    /// Moves to the next command, and gives its start, its first words, and the name before its `=`.
    pub(super) fn opening(&mut self) -> Option<(usize, Vec<Span>, Option<Span>)> {
        loop {
            let base = self.at;
            let pair = self.reader.matched(Rule::opening, base).ok()?;
            self.at = base + pair.as_span().end();
            let (mut words, mut assigned) = (Vec::new(), None);
            for part in pair.into_inner().flatten() {
                match part.as_rule() {
                    Rule::keyword => words.push(self.reader.place(&part, base)),
                    Rule::assigned => assigned = Some(self.reader.place(&part, base)),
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

    pub(super) fn rest(&self) -> &'a str {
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
            if !matches!(self.reader.slice(name), "up" | "down" | "echo" | "regex" | "define") {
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
    pub(super) fn expression(&mut self, start: usize) -> Parsed<Expr> {
        let from = std::mem::replace(&mut self.at, self.reader.text.len());
        let mut row = self.reader.row(from)?;
        self.at = row.end;
        let no_semicolon = |reader: &Reader, row: &Row, before: usize| {
            let last =
                before.checked_sub(1).map_or(reader.span(start, from), |at| row.pieces[at].1);
            let text = format!("a `;` is missing after `{}`", excerpt(reader.slice(last)));
            Diagnostic::error(last, text).help("end the expression with `;`").add_semicolon(last)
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

    pub(super) fn begins_command(&self, (rule, span): (Rule, Span)) -> bool {
        let (before, line) = self.reader.text.split_at(span.start as usize);
        is_word(rule)
            && before.trim_end_matches([' ', '\t']).ends_with('\n')
            && SURE_COMMANDS.split(',').filter_map(|name| line.strip_prefix(name)).any(|rest| {
                !rest.trim_start().starts_with(['|', ':', ']', ')', '.', '-', ',', '_', '&'])
            })
    }
}
