//! Explains what is not a statement, and in the foma dialect reads it as foma does.

use super::parser::{Pair, Parser, Rule, Section, regex_form};
use super::{DROPPED_TEXT, Form, SECOND_COLON, plain};
use crate::source::{Diagnostic, Span};
use crate::syntax::Dialect;

const ADD_SEMICOLON: &str = "add `;`";
const COMMENT_HELP: &str = "in lexc a comment starts with `!`";
const HEADING_HELP: &str = "a lexicon starts with `LEXICON` and its name, on one line";

/// A word, a gloss or a `< >` expression.
#[derive(Clone, Copy)]
struct Piece {
    rule: Rule,
    span: Span,
}

impl<'a> Parser<'a> {
    /// Reports text at `span` that a section other than a lexicon cannot hold, and gives its end.
    pub(super) fn outside_lexicon(&mut self, span: Span) -> usize {
        let before = self.text[..span.start as usize].rsplit('\n').next().unwrap_or("");
        let line = self.text[span.start as usize..].split('\n').next().unwrap_or("");
        let span = self.at(span.start as usize..span.start as usize + line.len());
        let shown = self.quote(span);
        let first = line.split_whitespace().next().unwrap_or("");
        let error = |text: String| Diagnostic::error(span, text);
        let problem = match self.state.section {
            Section::Definitions if line.contains('=') => {
                error(format!("the definition {shown} has no `;` at its end")).help("add `;`")
            }
            Section::Definitions => error(format!("{shown} is not a definition"))
                .help("write `Name = expression ;`, or start the entries with `LEXICON Root`"),
            Section::Symbols if line.starts_with(';') => {
                let mark = Span { end: span.start + 1, ..span };
                let text = "`;` cannot stand among the declared symbols";
                if before.split_whitespace().count() > 0 && self.looks_like_entries(span) {
                    self.state.section = Section::Lexicon;
                    Diagnostic::error(mark, text)
                        .label("this looks like an entry")
                        .help(HEADING_HELP)
                } else {
                    Diagnostic::error(mark, text)
                        .help("the list needs no `;` at its end; for the character, write `%;`")
                }
            }
            Section::Symbols => {
                let mark = &line[..1];
                let text =
                    format!("`{mark}` in the declared symbol `{first}` needs a `%` before it");
                let help = match mark {
                    "<" => format!("write `{}`", escape_brackets(first)),
                    _ => format!("write `%{mark}`"),
                };
                Diagnostic::error(Span { end: span.start + 1, ..span }, text).help(help)
            }
            _ => {
                let declares =
                    strsim::osa_distance(&first.to_lowercase(), "multichar_symbols") <= 3;
                let (section, help) = match first {
                    _ if declares => (Section::Symbols, "the keyword is spelt `Multichar_Symbols`"),
                    _ if first.starts_with(['#', '/']) => (Section::Start, COMMENT_HELP),
                    _ => (Section::Lexicon, "put `LEXICON Root` before the first entry"),
                };
                self.state.section = section;
                let help = if first.eq_ignore_ascii_case("lexicon") { HEADING_HELP } else { help };
                error(format!("{shown} comes before any `Multichar_Symbols` or `LEXICON`"))
                    .help(help)
            }
        };
        self.report(problem);
        span.end as usize
    }

    /// Whether the statement after `span` is an entry too, so that a heading must be missing.
    fn looks_like_entries(&self, span: Span) -> bool {
        let next = plain::skip_gap(self.text.as_bytes(), span.end as usize);
        let before = &self.text[..span.start as usize];
        let mut earlier = before.split_whitespace().rev().take(5);
        matches!(
            plain::statement(self.text.as_bytes(), next),
            Some((plain::Plain::Entry { .. }, _))
        ) || earlier.any(|word| word.eq_ignore_ascii_case("lexicon"))
    }

    /// Deals with a row of pieces that is not an entry.
    pub(super) fn broken(&mut self, statement: Pair<'a>) {
        let piece = |pair: Pair<'a>| Piece { rule: pair.as_rule(), span: self.span(&pair) };
        let mut pieces: Vec<Piece> = statement.into_inner().map(piece).collect();
        self.may_need_more_text |= pieces.last().is_none_or(|last| last.rule != Rule::semicolon);
        if let Some(last) = pieces.pop_if(|last| last.rule == Rule::unreadable) {
            let own_line =
                pieces.partition_point(|piece| self.line_break_between(piece.span, last.span));
            // One piece alone may be this entry's form.
            if own_line > 1 {
                self.explain(&pieces[..own_line], false)
                    .into_iter()
                    .for_each(|error| self.report(error));
            }
            return self.report(self.unreadable(last.span, pieces.last()));
        }
        let semicolon = pieces.pop_if(|last| last.rule == Rule::semicolon).map(|last| last.span);
        if let Some(error) = self.refused_by_all(&pieces, semicolon) {
            return self.report(error);
        }
        let problems = self.explain(&pieces, semicolon.is_some());
        let foma_reads_it = pieces.iter().rev().skip(1).all(|piece| piece.rule != Rule::gloss)
            && (semicolon.is_some() || pieces.iter().all(|piece| piece.rule != Rule::gloss));
        if foma_reads_it && self.dialect == Dialect::Foma {
            return self.read_as_foma(&pieces, semicolon, problems.first());
        }
        for mut problem in problems {
            if foma_reads_it {
                let help = problem.help.take().unwrap_or_default();
                problem = problem.help(help + " (`dialect = foma` reads it as foma does)");
            }
            self.report(problem);
        }
    }

    fn unreadable(&self, span: Span, before: Option<&Piece>) -> Diagnostic {
        let (shown, mark) = (self.quote(span), Span { end: span.start + 1, ..span });
        let symbol = &self.slice(span)[..1];
        match before {
            Some(before) if before.span.end == span.start && before.rule == Rule::word => {
                let text =
                    format!("`{symbol}` after {} needs a `%` before it", self.quote(before.span));
                Diagnostic::error(mark, text).help(format!("write `%{symbol}`"))
            }
            _ if symbol == "\"" => {
                Diagnostic::error(span, format!("the gloss {shown} has no closing `\"`"))
                    .help("close it on this line, before the `;`; for the character, write `%\"`")
            }
            _ if symbol == "<" => {
                Diagnostic::error(mark, format!("the expression {shown} has no closing `>`"))
                    .label("it starts here")
                    .help("close it before the continuation class; for the character, write `%<`")
            }
            _ => Diagnostic::error(mark, "the file ends in `%`, with nothing to escape")
                .help("for a per cent sign, write `%%`"),
        }
    }

    /// What is wrong with the end of an entry, which no dialect forgives.
    fn refused_by_all(&self, pieces: &[Piece], semicolon: Option<Span>) -> Option<Diagnostic> {
        let semicolon = semicolon?;
        let Some(last) = pieces.iter().rfind(|piece| piece.rule != Rule::gloss) else {
            let text = "this `;` ends an entry that has neither a form nor a continuation class";
            return Some(Diagnostic::error(semicolon, text).help("remove it"));
        };
        let shown = self.quote(last.span);
        if last.rule == Rule::regex {
            let text = format!("the expression {shown} has no continuation class");
            let help = "name the lexicon that comes next before the `;`, or `#` to end the word";
            return Some(Diagnostic::error(last.span, text).help(help));
        }
        let next = pieces.iter().map(|piece| piece.span).find(|span| span.start >= last.span.end);
        self.line_break_between(last.span, next.unwrap_or(semicolon)).then(|| {
            Diagnostic::error(last.span, format!("the `;` is not on the same line as {shown}"))
                .related(semicolon, "it is here")
                .help("end the entry on the line of its continuation class")
        })
    }

    /// One error for each line that is to blame. There is at least one.
    fn explain(&self, pieces: &[Piece], finished: bool) -> Vec<Diagnostic> {
        let mut lines: Vec<&[Piece]> =
            pieces.chunk_by(|a, b| !self.line_break_between(a.span, b.span)).collect();
        let last = if finished { lines.pop() } else { None };
        let mut problems: Vec<_> = lines.iter().map(|line| self.unfinished(line)).collect();
        problems.extend(last.and_then(|line| self.overfull(line)));
        if problems.is_empty() {
            let whole = extent(pieces);
            let text = format!("{} is not an entry", self.quote(whole));
            problems.push(Diagnostic::error(whole, text).help("write `form Continuation ;`"));
        }
        problems
    }

    /// A line that ends with no `;`.
    fn unfinished(&self, line: &[Piece]) -> Diagnostic {
        let (whole, first) = (extent(line), self.slice(line[0].span));
        let shown = self.quote(whole);
        let is_ruler = first.len() > 3 && !self.slice(whole).contains(char::is_alphanumeric);
        if is_ruler
            || first.starts_with("//")
            || first.starts_with('#') && self.slice(whole) != "#" && !self.ends_word(line)
        {
            Diagnostic::error(whole, format!("{shown} is not an entry")).help(COMMENT_HELP)
        } else if line.len() <= 2 && strsim::osa_distance(&first.to_uppercase(), "LEXICON") <= 1 {
            Diagnostic::error(whole, format!("{shown} is neither an entry nor a heading"))
                .help(HEADING_HELP)
        } else {
            let hidden = self.text[whole.end as usize..]
                .split('\n')
                .next()
                .is_some_and(|rest| rest.contains(';'));
            let help = match self.slice(whole) {
                _ if hidden => {
                    "`!` starts a comment, which hides the `;`; for the character, write `%!`"
                }
                text if text.ends_with("%;") => "the `%` makes a letter of the `;`; remove it",
                text if text.ends_with(['\u{37e}', '；']) => {
                    "its last character only looks like `;`; type it again"
                }
                _ => ADD_SEMICOLON,
            };
            let last = line[line.len() - 1].span;
            let error = Diagnostic::error(last, format!("the entry {shown} has no `;` at its end"))
                .label("expected `;` after this")
                .help(help);
            if help == ADD_SEMICOLON { error.add_semicolon(last) } else { error }
        }
    }

    fn ends_word(&self, line: &[Piece]) -> bool {
        line.len() == 2 && (self.slice(line[1].span) == "#" || line[1].rule == Rule::gloss)
    }

    /// What is wrong with a line that does end in `;`, if anything is.
    fn overfull(&self, line: &[Piece]) -> Option<Diagnostic> {
        let line = line
            .split_last()
            .filter(|(last, _)| last.rule == Rule::gloss)
            .map_or(line, |(_, rest)| rest);
        if let Some(gloss) = line.iter().find(|piece| piece.rule == Rule::gloss) {
            let text =
                format!("the gloss {} is not at the end of its entry", self.quote(gloss.span));
            let help = "one gloss may stand just before the `;`; for the character, write `%\"`";
            return Some(Diagnostic::error(gloss.span, text).help(help));
        }
        let (continuation, form) = line.split_last().filter(|(_, form)| !form.is_empty())?;
        let (whole, shown) = (extent(form), self.quote(extent(form)));
        if let [only] = form {
            let colon = self.word(*only)?.second_colon?;
            let error =
                Diagnostic::error(self.at(colon..colon + 1), format!("{shown} has a second colon"));
            return Some(
                error.help("one colon parts the two sides; for the character, write `%:`"),
            );
        }
        if let Some(regex) = form.iter().find(|piece| piece.rule == Rule::regex) {
            let text = format!(
                "{} is read as an expression, which must be the whole form",
                self.quote(regex.span)
            );
            let help = format!("for a tag, write `{}`", escape_brackets(self.slice(regex.span)));
            return Some(Diagnostic::error(regex.span, text).help(help));
        }
        let space = self.at(form[0].span.end as usize..form[1].span.start as usize);
        let words: Vec<&str> = form.iter().take(8).map(|piece| self.slice(piece.span)).collect();
        let help = match words[..] {
            [first, second, ..] if first.ends_with(':') || second.starts_with(':') => {
                "remove the space".into()
            }
            [_, _] => format!("write `{}` to keep the space, or else remove it", words.join("% ")),
            _ => {
                "write `% ` for each space in the form; two entries need a `;` between them".into()
            }
        };
        let error =
            Diagnostic::error(space, format!("the form {} has a space in it", self.quote(whole)));
        Some(error.related(continuation.span, "the continuation class").help(help))
    }

    /// foma keeps the last piece before the continuation class, and drops the others.
    fn read_as_foma(
        &mut self,
        pieces: &[Piece],
        semicolon: Option<Span>,
        cause: Option<&Diagnostic>,
    ) {
        let mut pieces = pieces.to_vec();
        let gloss = pieces.pop_if(|last| last.rule == Rule::gloss).map(|last| last.span);
        let continuation = semicolon.and_then(|_| pieces.pop());
        let kept = pieces.last().copied();
        let form = kept.map_or(Form::Absent, |piece| match self.word(piece) {
            Some(word) => self.form_of(&word),
            None => regex_form(piece.span),
        });
        if let (Some(semicolon), Some(continuation)) = (semicolon, continuation) {
            pieces.pop();
            let start = kept.unwrap_or(continuation).span;
            self.push_entry(start.to(semicolon), form, continuation.span, gloss);
        } else {
            self.state.leftover = form;
        }
        let help = cause.and_then(|cause| cause.help.clone()).unwrap_or_default();
        match (&pieces[..], kept) {
            ([only], _) if self.slice(only.span) == "END" && semicolon.is_none() => {}
            ([], Some(kept)) => self.warn_of_sole_piece(kept),
            ([], None) => {}
            _ => {
                let dropped = extent(&pieces);
                let shown = self.quote(dropped);
                let (text, help) = match kept {
                    _ if self.slice(dropped) == "END" => (
                        format!("{shown} does not end the file in foma"),
                        "remove it, or what follows".into(),
                    ),
                    Some(kept) if semicolon.is_some() => (
                        format!(
                            "{shown} is dropped, and the form is just {}",
                            self.quote(kept.span)
                        ),
                        help,
                    ),
                    _ => (format!("{shown} is dropped, as no `;` ends it"), help),
                };
                self.report(Diagnostic::warning(DROPPED_TEXT, dropped, text).help(help));
            }
        }
    }

    fn warn_of_sole_piece(&mut self, form: Piece) {
        if let Some(colon) = self.word(form).and_then(|word| word.second_colon) {
            let text = format!("the second colon in {} is read as a letter", self.quote(form.span));
            let warning = Diagnostic::warning(SECOND_COLON, self.at(colon..colon + 1), text);
            self.report(warning.help("if that is meant, write `%:`"));
        }
    }

    fn word(&self, piece: Piece) -> Option<plain::Word> {
        (piece.rule == Rule::word)
            .then(|| plain::word(self.text.as_bytes(), piece.span.start as usize))
    }

    fn line_break_between(&self, first: Span, second: Span) -> bool {
        self.text[first.end as usize..second.start as usize].contains('\n')
    }

    /// The start of the text at `span`, in backticks and on one line.
    pub(super) fn quote(&self, span: Span) -> String {
        let text = self.slice(span);
        let cut = text.char_indices().nth(60).map_or(text.len(), |(at, _)| at);
        let words: Vec<&str> = text[..cut].split_ascii_whitespace().collect();
        format!("`{}{}`", words.join(" "), if cut < text.len() { "…" } else { "" })
    }
}

fn extent(pieces: &[Piece]) -> Span {
    pieces[0].span.to(pieces[pieces.len() - 1].span)
}

fn escape_brackets(text: &str) -> String {
    text.replace("%<", "<").replace("%>", ">").replace('<', "%<").replace('>', "%>")
}
