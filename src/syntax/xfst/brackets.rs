//! Pairing an expression's brackets, before anything recurses into them.

use super::token::{Bracket, Token};
use super::{Reader, excerpt};
use crate::source::{Diagnostic, Span};

impl Bracket {
    fn closing(self) -> &'static str {
        match self {
            Self::Square => "]",
            Self::Round => ")",
            Self::Dotted => ".]",
        }
    }
}

impl Reader<'_> {
    /// For each token that opens a bracket the index of its partner, and for any other its own.
    pub(super) fn partners(&self, tokens: &[(Token, Span)]) -> Result<Vec<usize>, Diagnostic> {
        let mut partners: Vec<usize> = (0..tokens.len()).collect();
        let mut open: Vec<(Bracket, usize)> = Vec::new();
        for (index, &(token, span)) in tokens.iter().enumerate() {
            match token {
                Token::Open(bracket) => open.push((bracket, index)),
                Token::Call => open.push((Bracket::Round, index)),
                Token::Close(bracket) => match open.pop() {
                    Some((opened, at)) if opened == bracket => partners[at] = index,
                    Some((opened, at)) => {
                        return Err(self.never_closed(opened, tokens[at].1, span));
                    }
                    None => {
                        let sign = bracket.closing();
                        return Err(Diagnostic::error(
                            span,
                            format!("this `{sign}` closes nothing"),
                        )
                        .help("remove it, or add the bracket that it should close"));
                    }
                },
                Token::End => {
                    if let Some((opened, at)) = open.pop() {
                        return Err(self.never_closed(opened, tokens[at].1, span));
                    }
                }
                _ => {}
            }
            if open.len() > self.settings.max_depth {
                return Err(self.too_deep(tokens[open[0].1].1.to(span)));
            }
        }
        Ok(partners)
    }

    fn never_closed(&self, bracket: Bracket, opening: Span, reached: Span) -> Diagnostic {
        let (open, close) = (self.slice(opening), bracket.closing());
        Diagnostic::error(opening, format!("this `{open}` is never closed"))
            .related(reached, format!("a `{close}` is needed before here"))
            .help(format!("add the missing `{close}`"))
    }

    pub(super) fn too_deep(&self, span: Span) -> Diagnostic {
        let (text, limit) = (excerpt(self.slice(span)), self.settings.max_depth);
        Diagnostic::error(span, format!("`{text}` is nested more than {limit} levels deep"))
            .help("build it in steps with `define`, or raise the limit with `max-depth = N`")
    }
}
