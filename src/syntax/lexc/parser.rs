//! Reads statements one by one, and keeps track of the section that they are in.

use std::ops::Range;

use pest::Parser as _;

use super::plain::{self, Plain, Word};
use super::{Entry, Form, Item, MAX_ERRORS, Part, weight};
use crate::source::{Diagnostic, FileId, Span};
use crate::syntax::{Dialect, dialect_difference};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/lexc.pest"]
struct Grammar;

pub(super) type Pair<'a> = pest::iterators::Pair<'a, Rule>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Section {
    Start,
    Symbols,
    Definitions,
    Lexicon,
}

/// All that one statement passes on to the next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct State {
    pub(super) section: Section,
    /// foma gives the last word of an unfinished entry to the next entry, if that has no form.
    pub(super) leftover: Form,
}

impl State {
    pub(super) const START: Self = Self { section: Section::Start, leftover: Form::Absent };
    pub(super) const BETWEEN_ENTRIES: Self = Self { section: Section::Lexicon, ..Self::START };
}

pub(super) struct Parser<'a> {
    pub(super) text: &'a str,
    pub(super) dialect: Dialect,
    pub(super) state: State,
    /// The start of the statement being read, from which pest counts.
    pub(super) position: usize,
    pub(super) part: Part,
    /// Something was read that the text's sequel might have made good.
    pub(super) may_need_more_text: bool,
    pub(super) error_count: usize,
    pub(super) fast_path: bool,
}

impl<'a> Parser<'a> {
    pub(super) fn new(file: FileId, text: &'a str, dialect: Dialect, state: State) -> Self {
        let part = Part {
            file,
            entries: Vec::new(),
            items: Vec::new(),
            wrapped: Vec::new(),
            problems: Vec::new(),
        };
        Self {
            text,
            dialect,
            state,
            position: 0,
            part,
            may_need_more_text: false,
            error_count: 0,
            fast_path: true,
        }
    }

    /// Reads the statements that start in `range`.
    pub(super) fn run(mut self, range: Range<usize>) -> Self {
        let bytes = self.text.as_bytes();
        self.part.entries.reserve(memchr::memchr_iter(b';', &bytes[range.clone()]).count());
        self.position = range.start;
        while self.position < range.end && self.error_count < MAX_ERRORS {
            self.position = plain::skip_gap(&bytes[..range.end], self.position);
            if self.position < range.end {
                self.position = self.plain_statement().unwrap_or_else(|| self.statement());
            }
        }
        self
    }

    /// Reads a statement by the fast path, and gives its end.
    #[inline]
    fn plain_statement(&mut self) -> Option<usize> {
        if self.state.section == Section::Symbols && self.fast_path {
            let end = plain::symbol(self.text.as_bytes(), self.position)?;
            self.push(Item::Symbol(self.at(self.position..end)));
            return Some(end);
        } else if self.state.section != Section::Lexicon || !self.fast_path {
            return None;
        }
        let (statement, end) = plain::statement(self.text.as_bytes(), self.position)?;
        match statement {
            Plain::Heading { name } => self.push(Item::Heading(self.at(name))),
            Plain::Entry { form, continuation, gloss } => {
                let form = form.map_or(Form::Absent, |word| self.form_of(&word));
                let gloss = gloss.map(|gloss| self.at(gloss));
                self.push_entry(self.at(self.position..end), form, self.at(continuation), gloss);
            }
        }
        Some(end)
    }

    /// Reads a statement by the grammar, and gives its end.
    fn statement(&mut self) -> usize {
        let mut statement = self.parse(match self.state.section {
            Section::Start | Section::Symbols => Rule::in_symbols,
            Section::Definitions => Rule::in_definitions,
            Section::Lexicon => Rule::in_lexicon,
        });
        if self.dialect == Dialect::Foma && foma_reads_otherwise(&statement) {
            statement = self.parse(Rule::broken);
        }
        let span = self.span(&statement);
        let child =
            |index| statement.clone().into_inner().nth(index).map_or(span, |c| self.span(&c));
        match statement.as_rule() {
            Rule::heading => self.enter(Section::Lexicon, Item::Heading(child(0))),
            Rule::symbols_keyword => self.enter(Section::Symbols, Item::SymbolsKeyword(span)),
            Rule::definitions_keyword => self.state.section = Section::Definitions,
            // It steers an optimisation of HFST's that does not change the result.
            Rule::noflags => {}
            Rule::end => {
                self.check_end(span);
                return usize::MAX;
            }
            Rule::definition => self.push(Item::Definition { name: child(0), body: child(1) }),
            Rule::entry => self.entry(statement),
            Rule::word if self.state.section == Section::Symbols => self.symbol(span),
            Rule::broken => self.broken(statement),
            _ => {
                self.may_need_more_text = true;
                return self.outside_lexicon(span);
            }
        }
        span.end as usize
    }

    fn parse(&self, rule: Rule) -> Pair<'a> {
        let pairs = Grammar::parse(rule, &self.text[self.position..]);
        pairs.ok().and_then(|mut pairs| pairs.next()).expect("the start rules take any text")
    }

    fn symbol(&mut self, span: Span) {
        self.may_need_more_text |= matches!(self.slice(span), "NOFLAGS" | "NoFlags");
        self.push(Item::Symbol(span));
    }

    fn entry(&mut self, entry: Pair<'a>) {
        let span = self.span(&entry);
        let (mut form, mut continuation, mut gloss) = (Form::Absent, span, None);
        for child in entry.into_inner() {
            match child.as_rule() {
                Rule::continuation => continuation = self.span(&child),
                Rule::gloss => gloss = Some(self.span(&child)),
                Rule::side => form = Form::Same(self.span(&child)),
                Rule::regex => form = regex_form(self.span(&child)),
                rule => {
                    if rule == Rule::spaced_pair && self.dialect == Dialect::Standard {
                        self.point_out_spaces(self.span(&child));
                    }
                    form = self.pair(child);
                }
            }
        }
        if self.slice(span).contains('\n') {
            self.part.wrapped.push(self.part.entries.len());
        }
        self.push_entry(span, form, continuation, gloss);
    }

    fn point_out_spaces(&mut self, pair: Span) {
        let shown = self.quote(pair);
        let text =
            format!("{shown} is one pair here and in HFST, but foma keeps only its last piece");
        self.report(dialect_difference(
            "spaced colon",
            pair,
            text,
            "remove the spaces around the colon",
        ));
    }

    fn check_end(&mut self, keyword: Span) {
        self.may_need_more_text = true;
        let rest = &self.text[plain::skip_gap(self.text.as_bytes(), keyword.end as usize)..];
        if self.dialect == Dialect::Standard && rest.contains(';') {
            let text = "`END` ends the file here and in HFST, but foma reads the entries after it";
            self.report(dialect_difference("END", keyword, text, "make comments of them with `!`"));
        }
    }

    fn pair(&self, pair: Pair<'a>) -> Form {
        let whole = self.span(&pair);
        let mut upper = whole.before();
        let mut lower = whole.after();
        let mut past_colon = false;
        for child in pair.into_inner() {
            match child.as_rule() {
                Rule::colon => past_colon = true,
                _ if past_colon => lower = self.span(&child),
                _ => upper = self.span(&child),
            }
        }
        Form::Pair { upper, lower }
    }

    #[inline]
    pub(super) fn form_of(&self, Word { range, colon, .. }: &Word) -> Form {
        match *colon {
            None => Form::Same(self.at(range.clone())),
            Some(colon) => Form::Pair {
                upper: self.at(range.start..colon),
                lower: self.at(colon + 1..range.end),
            },
        }
    }

    #[inline]
    pub(super) fn push_entry(
        &mut self,
        span: Span,
        form: Form,
        continuation: Span,
        gloss: Option<Span>,
    ) {
        let leftover = std::mem::replace(&mut self.state.leftover, Form::Absent);
        // A span means nothing in another file's text.
        let inherits = form == Form::Absent && leftover.span().is_some_and(|s| s.file == span.file);
        let form = if inherits { leftover } else { form };
        let weight = gloss
            .map_or(0.0, |gloss| weight::read(self.slice(gloss), gloss, &mut self.part.problems));
        self.part.entries.push(Entry { span, form, continuation, weight });
    }

    fn enter(&mut self, section: Section, item: Item) {
        self.state.section = section;
        self.push(item);
    }

    fn push(&mut self, item: Item) {
        self.part.items.push((self.part.entries.len(), item));
    }

    pub(super) fn report(&mut self, problem: Diagnostic) {
        if self.error_count < MAX_ERRORS {
            self.error_count += usize::from(problem.is_error());
            self.part.problems.push(problem);
        }
    }

    #[inline]
    pub(super) fn at(&self, range: Range<usize>) -> Span {
        Span::new(self.part.file, range.start, range.end)
    }

    pub(super) fn span(&self, pair: &Pair<'a>) -> Span {
        self.at(self.position + pair.as_span().start()..self.position + pair.as_span().end())
    }

    pub(super) fn slice(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }
}

/// foma knows neither `END` nor spaces around a colon: it sees a row of words.
fn foma_reads_otherwise(statement: &Pair<'_>) -> bool {
    let first = statement.clone().into_inner().next();
    statement.as_rule() == Rule::end
        || first.is_some_and(|first| first.as_rule() == Rule::spaced_pair)
}

/// The form written at `span`, which includes the angle brackets.
pub(super) fn regex_form(span: Span) -> Form {
    Form::Regex(Span { start: span.start + 1, end: span.end - 1, ..span })
}
