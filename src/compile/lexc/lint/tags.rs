//! Tags that are not declared, and so fall apart into letters.

use unicode_normalization::char::is_combining_mark;

use super::kinds::{RUN_ON, TAG_MARK};
use super::look_alikes::{slip_for, suggestion};
use super::survey::{Survey, Token};
use super::tally::{Blank, Tally};
use crate::compile::lexc::outline::Mention;
use crate::fst::Side;
use crate::source::{Diagnostic, Span};
use crate::syntax::lexc::{Item, escape, unescape};

/// The ways of writing tags that the declarations show. `+` and `^` are also boundaries, and `[ ]`
/// punctuation, so they start a tag only in a lexicon that writes tags so.
struct Styles {
    /// `+Noun`
    plus: bool,
    /// Nothing is declared, so there is no style to go by.
    none: bool,
    /// `Neg+`
    final_plus: bool,
    /// `^Grade`
    caret: bool,
    /// `[Noun]`
    square: bool,
}

impl Styles {
    fn of(survey: &Survey<'_>) -> Self {
        let starts = |mark: char, next: fn(char) -> bool| {
            survey
                .declared_names()
                .any(|name| name.strip_prefix(mark).is_some_and(|rest| rest.starts_with(next)))
        };
        let ends_in_plus =
            |name: &str| name.ends_with('+') && name.starts_with(char::is_alphanumeric);
        Self {
            plus: starts('+', char::is_alphanumeric),
            none: survey.lexicon.declared.is_empty(),
            final_plus: survey.declared_names().any(ends_in_plus),
            caret: starts('^', char::is_uppercase),
            square: starts('[', char::is_alphanumeric),
        }
    }
}

/// One side of an entry.
struct Spelling<'a> {
    survey: &'a Survey<'a>,
    styles: &'a Styles,
    tokens: Vec<Token>,
    /// It is the upper side of a pair, where a tag is likelier than anywhere else.
    is_analysis: bool,
    is_lower: bool,
    lower_side: &'a str,
}

pub(super) fn undeclared(survey: &Survey<'_>, tally: &mut Tally) {
    let styles = &Styles::of(survey);
    for (number, side) in survey.sides_where(|kinds| kinds & (TAG_MARK | RUN_ON) != 0) {
        let (tokens, is_lower) = (survey.tokens(number, side), side == Side::Lower);
        let is_analysis = !is_lower && survey.is_pair(number);
        let lower_side = survey.text(survey.side_span(number, Side::Lower));
        let spelling = Spelling { survey, styles, tokens, is_analysis, is_lower, lower_side };
        let mut at = 0;
        while at < spelling.tokens.len() {
            let Some((first, last)) = spelling.tag_at(at) else {
                at += 1;
                continue;
            };
            let span = spelling.tokens[first].span.to(spelling.tokens[last].span);
            let tag = unescape(survey.text(span));
            tally.add(&tag, |blank| {
                let pieces = spelling.tokens[first..=last].iter().take(12);
                let pieces: Vec<_> =
                    pieces.map(|token| unescape(survey.text(token.span))).collect();
                explain(survey, &tag, span, blank)
                    .label(format!("read as `{}`", pieces.join("` `")))
            });
            at = last + 1;
        }
    }
    for &Mention { symbol, body, .. } in &survey.outline.mentions {
        let name = survey.name(symbol);
        let looks_like_tag = match name.as_bytes() {
            [b'+', _, ..] => styles.plus,
            [b'^', _, ..] => styles.caret,
            [b'[', _, .., b']'] => styles.square,
            [b'<' | b'{', _, .., b'>' | b'}'] => {
                survey.declared_names().any(|other| other.starts_with(&name[..1]))
            }
            [_, .., b'+'] => styles.final_plus,
            _ => false,
        };
        if looks_like_tag && !survey.is_declared(name) {
            tally.add(name, |blank| {
                let text = format!("the tag `{name}` is not declared");
                let warning = blank.at(survey.place_in_expression(symbol, body), text);
                with_remedy(warning, survey, name, &escape(name))
            });
        }
    }
}

fn explain(survey: &Survey<'_>, tag: &str, span: Span, blank: Blank) -> Diagnostic {
    let text = format!("the tag `{tag}` is not declared, so it is not one symbol");
    with_remedy(blank.at(span, text), survey, tag, survey.text(span))
}

/// What to do about the undeclared `name`, which a declaration would spell as `written`.
pub(super) fn with_remedy(
    warning: Diagnostic,
    survey: &Survey<'_>,
    name: &str,
    written: &str,
) -> Diagnostic {
    let declare = format!("add `{written}` to `Multichar_Symbols`");
    // Flags that differ in their operator are no slip for each other.
    let operator =
        name.get(..3).filter(|start| start.starts_with('@') && start.ends_with('.')).unwrap_or("");
    let peers = survey.declared_names().filter(|other| {
        other.get(..operator.len()).is_some_and(|start| start.eq_ignore_ascii_case(operator))
    });
    if survey.is_declared(name) {
        return warning.help("move its declaration before the first `LEXICON`");
    }
    let declaration = match (survey.lexicon.declared.first(), survey.parts.first()) {
        (Some(&(_, first)), _) => {
            let starts_line = survey.sources.line(first).1 == first.start as usize;
            Some((first.before(), format!("{written}{}", if starts_line { '\n' } else { ' ' })))
        }
        (None, part) => {
            part.and_then(|part| part.items.first()).and_then(|&(_, item)| match item {
                Item::SymbolsKeyword(keyword) => Some((keyword.after(), format!(" {written}"))),
                Item::Heading(name) | Item::Definition { name, .. } => {
                    Some((Span::new(name.file, 0, 0), format!("Multichar_Symbols {written}\n\n")))
                }
                Item::Symbol(_) => None,
            })
        }
    };
    let nearest = slip_for(name, peers, 1);
    let warning = match nearest {
        Some(nearest) => warning
            .help(format!("{} If not, {declare}", suggestion(name, nearest)))
            .respell(written, &escape(nearest)),
        None => warning.help(declare),
    };
    warning.fix(format!("Declare `{written}`"), declaration).certain_if(nearest.is_none())
}

impl Spelling<'_> {
    /// The first and last token of the tag that the token `at` gives away.
    fn tag_at(&self, at: usize) -> Option<(usize, usize)> {
        let token = self.tokens[at];
        let next = self.tokens.get(at + 1).and_then(|next| next.letter);
        let capital = next.is_some_and(char::is_uppercase);
        let last = match token.letter {
            Some('<') => self.closed_by('>', at),
            Some('{') => self.closed_by('}', at),
            Some('[') if self.styles.square || self.is_analysis && capital => {
                self.closed_by(']', at)
            }
            Some('^') if self.styles.caret && capital => self.name_after(at),
            Some('+') => return self.plus_tag(at, next),
            Some(_) => None,
            None => {
                let name = self.survey.name(token.multichar?);
                let open = name.starts_with('+') && name.ends_with(char::is_alphanumeric);
                let goes_on = self.tokens.get(at + 1).is_some_and(Token::is_alphanumeric);
                self.name_after(at).filter(|&last| open && goes_on && self.runs_on(at, last))
            }
        };
        Some((at, last?))
    }

    /// Whether the letters after a declared tag belong to it, as in `+N` and `om`, or else are a
    /// morpheme that both sides spell.
    fn runs_on(&self, tag: usize, last: usize) -> bool {
        let written =
            |from: usize| self.survey.text(self.tokens[from].span.to(self.tokens[last].span));
        self.is_analysis && !self.lower_side.contains(written(tag + 1))
    }

    fn plus_tag(&self, at: usize, next: Option<char>) -> Option<(usize, usize)> {
        let styles = self.styles;
        let before = self.tokens[..at].iter().rev().take_while(|token| in_name(token)).count();
        let is_prefix = styles.final_plus && self.is_analysis && before > 0;
        if is_prefix && (!styles.plus || next.is_none_or(char::is_lowercase)) {
            return Some((at - before, at));
        }
        let last = self.name_after(at)?;
        let has_letters = || {
            self.tokens[at + 1..=last]
                .iter()
                .any(|token| token.letter.is_some_and(char::is_alphabetic))
        };
        let previous = self.tokens[..at].last().and_then(|token| token.multichar);
        let is_tag = match next? {
            // Apertium joins a further lemma so.
            _ if previous.is_some_and(|tag| self.survey.name(tag).ends_with('>')) => false,
            next if next.is_uppercase() => {
                !self.is_lower || styles.plus && last > at + 1 && self.is_slip(at, last)
            }
            next if next.is_numeric() => {
                !self.is_lower && (has_letters() || self.is_analysis && styles.plus)
            }
            next if next.is_alphabetic() => {
                let written = self.survey.text(self.tokens[at].span.to(self.tokens[last].span));
                self.is_analysis
                    && (styles.plus || styles.none)
                    && !self.lower_side.contains(written)
            }
            _ => false,
        };
        is_tag.then_some((at, last))
    }

    /// Whether these tokens are a declared tag but for their case.
    fn is_slip(&self, first: usize, last: usize) -> bool {
        let written =
            unescape(self.survey.text(self.tokens[first].span.to(self.tokens[last].span)));
        self.survey.declared_names().any(|name| name.eq_ignore_ascii_case(&written))
    }

    /// The last token of the name that follows `at`.
    fn name_after(&self, at: usize) -> Option<usize> {
        let length = self.tokens[at + 1..].iter().take_while(|token| in_name(token)).count();
        (length > 0).then_some(at + length)
    }

    fn closed_by(&self, bracket: char, at: usize) -> Option<usize> {
        let inside =
            |token: &&Token| in_name(token) || matches!(token.letter, Some('-' | '.' | '=' | ':'));
        let end = at + 1 + self.tokens[at + 1..].iter().take_while(inside).count();
        let named = self.tokens[at + 1..end].iter().any(Token::is_alphanumeric);
        (named && self.tokens.get(end)?.letter == Some(bracket)).then_some(end)
    }
}

fn in_name(token: &Token) -> bool {
    token
        .letter
        .is_some_and(|c| c.is_alphanumeric() || matches!(c, '/' | '_') || is_combining_mark(c))
}
