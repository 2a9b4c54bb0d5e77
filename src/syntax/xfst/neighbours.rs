//! Where a word ends: the characters that are letters to one of foma and HFST, and operators to the
//! other.

use super::token::{Token, is_word};
use super::{GLUED_WILDCARD, Reader, Rule, excerpt};
use crate::source::{Diagnostic, Span};
use crate::syntax::{Dialect, dialect_difference};

impl Reader<'_> {
    /// Makes one word of the pieces that touch and together spell a defined name.
    pub(super) fn join_compound_names(&self, mut pieces: &[(Rule, Span)]) -> Vec<(Rule, Span)> {
        let may_join = |&(rule, span): &(Rule, Span)| {
            matches!(rule, Rule::word | Rule::any | Rule::nothing)
                || (rule == Rule::operator && !self.slice(span).is_ascii())
        };
        let mut joined = Vec::with_capacity(pieces.len());
        while !pieces.is_empty() {
            let touch =
                |two: &&[(Rule, Span)]| two[0].1.end == two[1].1.start && two.iter().all(may_join);
            let (run, rest) = pieces.split_at(1 + pieces.windows(2).take_while(touch).count());
            let whole = run[0].1.to(run[run.len() - 1].1);
            if self.compound_names.iter().any(|name| name == self.slice(whole)) {
                joined.push((Rule::hfst_word, whole));
            } else {
                joined.extend(run);
            }
            pieces = rest;
        }
        joined
    }

    /// To HFST, foma's signs beyond ASCII are letters, as in `[ × | ÷ ]`. So they are here, wherever
    /// they lack an operand.
    pub(super) fn read_idle_signs_as_letters(&self, tokens: &mut Vec<(Token, Span)>) {
        let mut read: Vec<(Token, Span)> = Vec::with_capacity(tokens.len());
        for (at, &(token, span)) in tokens.iter().enumerate() {
            let left = read.last().is_some_and(|last| last.0.ends_operand());
            let right = tokens.get(at + 1).is_some_and(|next| next.0.begins_operand());
            let lacks_operand = match token {
                Token::Prefix(_) => !right,
                Token::Postfix(_) => !left,
                Token::Infix(..) | Token::In | Token::Differs => !(left && right),
                _ => false,
            };
            let is_letter = lacks_operand && !self.slice(span).is_ascii();
            let token = if is_letter { Token::Leaf(Rule::hfst_word) } else { token };
            match (read.last_mut(), token) {
                (Some((Token::Leaf(before), word)), Token::Leaf(rule))
                    if is_word(*before) && is_word(rule) && word.end == span.start =>
                {
                    (*before, *word) = (Rule::hfst_word, word.to(span));
                }
                _ => read.push((token, span)),
            }
        }
        *tokens = read;
    }

    /// With no dialect: warns of the tokens that one of the two tools would read otherwise.
    pub(super) fn point_out_differences(&mut self, tokens: &[(Token, Span)]) {
        // Only foma has formulas, so their signs leave no doubt.
        let is_formula = tokens.iter().any(|token| token.0 == Token::Quantifier);
        for &(token, span) in tokens {
            let text = self.slice(span);
            let (construct, problem, advice) = match token {
                Token::Leaf(Rule::word) if text.contains(['₁', '₂']) && !text.contains('%') => {
                    (
                        "subscript",
                        "is one symbol here and in HFST, but foma takes its subscript for `.u` or `.l`",
                        format!("write `\"{text}\"`"),
                    )
                }
                Token::Leaf(Rule::word) if self.text[span.end as usize..].starts_with('#') => (
                    "glued comment",
                    "is followed by a comment here and in foma, but HFST reads that `#` as part of the word",
                    "put a space before the `#`, or write `%#` for the letter".into(),
                ),
                Token::Leaf(Rule::quoted) if has_disputed_escape(text) => (
                    "backslash",
                    "has a backslash, which is a letter in foma and begins an escape in HFST",
                    "write the character by its code, as in `\"\\u0009\"`, or a backslash as `%\\`"
                        .into(),
                ),
                Token::Postfix(_) if text.starts_with("^ ") || text.starts_with("^\t") => (
                    "spaced power",
                    "repeats here and in HFST, but foma skips the `^`",
                    "remove the space".into(),
                ),
                Token::Leaf(rule) if rule != Rule::nothing => continue,
                Token::Call => continue,
                _ if is_formula || text.is_ascii() => continue,
                _ => (
                    text,
                    "is an operator here and in foma, but a letter in HFST",
                    format!(
                        "write `{}` for the operator, or `%{text}` for the letter",
                        in_ascii(text)
                    ),
                ),
            };
            let text = format!("`{}` {problem}", excerpt(text));
            self.warnings.push(dialect_difference(construct, span, text, &advice));
        }
    }

    /// Points out a special character that touches a word.
    pub(super) fn check_neighbours(
        &mut self,
        pieces: &[(Rule, Span)],
        at: usize,
    ) -> Result<(), Diagnostic> {
        let (rule, span) = pieces[at];
        let text = self.slice(span);
        let before = pieces[..at].last().filter(|piece| piece.1.end == span.start);
        let after = pieces.get(at + 1).filter(|piece| piece.1.start == span.end);
        let word = |piece: Option<&(Rule, Span)>| {
            piece.filter(|piece| is_word(piece.0)).map(|piece| piece.1)
        };
        match (rule, word(before)) {
            (Rule::any, Some(word)) if !self.text[span.end as usize..].starts_with('*') => {
                let (both, word) = (word.to(span), self.slice(word));
                let text = format!("`{word}?` means `{word}` and then any one symbol");
                let help = format!("write `({word})` to make it optional, or else `{word} ?`");
                self.warnings.push(Diagnostic::warning(GLUED_WILDCARD, both, text).help(help));
            }
            (Rule::any, word) if self.settings.dialect == Dialect::Standard => {
                let next = after.filter(|piece| is_word(piece.0) || piece.0 == Rule::any);
                if let Some(both) = word.or(next.map(|piece| piece.1)).map(|other| other.to(span)) {
                    let text = format!(
                        "`{}` has a wildcard here and in HFST, but is one symbol in foma",
                        self.slice(both)
                    );
                    let advice = "put spaces around the `?`";
                    self.warnings.push(dialect_difference("glued wildcard", both, text, advice));
                }
            }
            (Rule::foma_word, _)
                if text.contains('?')
                    && !text.contains("%?")
                    && !self.compound_names.iter().any(|name| name == text) =>
            {
                let mistake =
                    Diagnostic::error(span, format!("the `?` in `{text}` is no wildcard"));
                let mistake = mistake.help("put spaces around it");
                self.sloppy(mistake, "reads the whole word as one symbol")?;
            }
            (Rule::epsilon | Rule::sigma, before) if before.or(word(after)).is_some() => {
                let mistake = Diagnostic::error(span, format!("`{text}` is no letter here"));
                let meaning = if rule == Rule::sigma { "`?`" } else { "the empty string" };
                let mistake = mistake.help(format!("write `%{text}` for the letter"));
                self.sloppy(mistake, &format!("reads it as {meaning}"))?;
            }
            _ => {}
        }
        Ok(())
    }
}

/// Both tools decode `\uXXXX`, and only foma can read a backslash before the closing quote.
fn has_disputed_escape(quoted: &str) -> bool {
    quoted.split('\\').skip(1).any(|rest| !rest.starts_with(['u', '"']))
}

fn in_ascii(sign: &str) -> &'static str {
    match sign {
        "∅" => "~[?*]",
        "¬" => "~",
        "×" => ".x.",
        "∘" => ".o.",
        "∪" | "∨" => "|",
        "∩" | "∧" => "&",
        "≺" => "<",
        "≻" => ">",
        "∥" => "<>",
        "⁻¹" => ".i",
        "₁" => ".u",
        "₂" => ".l",
        "↔" => "[~A | B] & [~B | A]",
        _ => "~A | B",
    }
}
