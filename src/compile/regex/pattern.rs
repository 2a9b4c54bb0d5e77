//! `_pattern("...")`: a Perl-style pattern, which matches whole strings of single letters.

use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Look};

use super::lower::{Lowered, Lowering};
use crate::compile::graph::{NetId, Op};
use crate::source::{Diagnostic, Span};
use crate::syntax::xfst::{Text, excerpt};

/// A class with more letters than this is told by those that it lacks.
const HALF_OF_UNICODE: usize = 0x11_0000 / 2;

impl Lowering<'_> {
    pub(super) fn pattern(&mut self, Text { text, span }: &Text) -> Lowered {
        let hir = regex_syntax::parse(text).map_err(|error| {
            let (problem, place) = match &error {
                regex_syntax::Error::Parse(error) => (error.kind().to_string(), Some(error.span())),
                regex_syntax::Error::Translate(error) => {
                    (error.kind().to_string(), Some(error.span()))
                }
                _ => (error.to_string(), None),
            };
            let start = span.start as usize;
            let place = place.map_or(*span, |place| {
                Span::new(span.file, start + place.start.offset, start + place.end.offset)
            });
            let text = format!("cannot read the pattern `{}`: {problem}", excerpt(text));
            self.cx.fail(Diagnostic::error(place, text))
        })?;
        self.part(&hir, (true, true), *span)
    }

    /// `first` and `last` say whether nothing can come before and after this part.
    fn part(&mut self, hir: &Hir, (first, last): (bool, bool), span: Span) -> Lowered {
        Ok(match hir.kind() {
            HirKind::Empty => self.empty_string(span),
            HirKind::Look(Look::Start | Look::StartLF) if first => self.empty_string(span),
            HirKind::Look(Look::End | Look::EndLF) if last => self.empty_string(span),
            HirKind::Look(_) => {
                let text = excerpt(self.cx.sources.slice(span));
                let text = format!("the pattern `{text}` has a `^`, `$` or `\\b` inside it");
                let help = "a pattern always matches a whole string, and needs no anchor";
                return Err(self.cx.fail(Diagnostic::error(span, text).help(help)));
            }
            HirKind::Literal(literal) => {
                let letters = String::from_utf8_lossy(&literal.0);
                let symbols = letters.chars().map(|letter| self.cx.symbols.intern_char(letter));
                let path = symbols.map(|symbol| (symbol, symbol)).collect();
                self.add(Op::Path(path), &[], span)
            }
            HirKind::Class(Class::Unicode(class)) => self.class(class.clone(), span),
            HirKind::Class(Class::Bytes(class)) => {
                self.class(class.to_unicode_class().unwrap_or_else(ClassUnicode::empty), span)
            }
            HirKind::Capture(group) => self.part(&group.sub, (first, last), span)?,
            HirKind::Repetition(repeated) => {
                let part = self.part(&repeated.sub, (false, false), span)?;
                let (min, max) = (repeated.min.into(), repeated.max.map(u64::from));
                self.add(Op::Repeat { min, max }, &[part], span)
            }
            HirKind::Concat(parts) => {
                let edges = |index: usize| (first && index == 0, last && index + 1 == parts.len());
                let nets =
                    parts.iter().enumerate().map(|(at, part)| self.part(part, edges(at), span));
                let nets = nets.collect::<Lowered<Vec<_>>>()?;
                self.add(Op::Concatenate, &nets, span)
            }
            HirKind::Alternation(parts) => {
                let nets = parts.iter().map(|part| self.part(part, (first, last), span));
                let nets = nets.collect::<Lowered<Vec<_>>>()?;
                self.add(Op::Union, &nets, span)
            }
        })
    }

    fn class(&mut self, mut class: ClassUnicode, span: Span) -> NetId {
        let negated = class.iter().map(|range| range.len()).sum::<usize>() > HALF_OF_UNICODE;
        if negated {
            class.negate();
        }
        let letters = class.iter().flat_map(|range| range.start()..=range.end());
        let symbols = letters.map(|letter| self.cx.symbols.intern_char(letter)).collect();
        let members = self.add(Op::OneOf(symbols), &[], span);
        if negated { self.add(Op::TermComplement, &[members], span) } else { members }
    }
}
