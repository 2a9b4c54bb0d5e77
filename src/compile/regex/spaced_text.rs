//! `read spaced-text`: words with spaces between their symbols.

use super::lower::{Lowering, Path};
use super::paths::Paths;
use crate::fst::Sym;
use crate::source::Span;
use crate::syntax::xfst::excerpt;
use crate::syntax::{Dialect, dialect_difference};

impl Lowering<'_> {
    pub(super) fn spaced_words(&mut self, text: &str, span: Span) -> Paths {
        let mut lines = text.lines().map(|line| line.trim_matches([' ', '\t']));
        if self.dialect() == Dialect::Hfst {
            return Paths(
                lines
                    .filter(|line| !line.is_empty())
                    .map(|line| self.line_of_pairs(line))
                    .collect(),
            );
        }
        let (mut paths, mut disputed) = (Vec::new(), None);
        while let Some(upper) = lines.find(|line| !line.is_empty()) {
            let lower = lines.next().filter(|line| !line.is_empty());
            let is_special = |word: &str| {
                matches!(word, "0" | "%0") || (word.len() > 1 && word.contains([':', '\\']))
            };
            if lower.is_some() || upper.split_ascii_whitespace().any(is_special) {
                disputed.get_or_insert(upper);
            }
            paths.push(self.pair_of_lines(upper, lower.unwrap_or(upper)));
        }
        if let Some(line) = disputed.filter(|_| self.dialect() == Dialect::Standard) {
            let start = span.start as usize + (line.as_ptr().addr() - text.as_ptr().addr());
            let text = format!(
                "`{}` is read as in foma, where two adjacent lines are the sides of one word; to HFST each line is a word, with `a:b` for a pair",
                excerpt(line)
            );
            let place = Span::new(span.file, start, start + line.len());
            self.cx.warn(dialect_difference("spaced text", place, text, "write the words in lexc"));
        }
        Paths(paths)
    }

    /// As foma reads it.
    fn pair_of_lines(&mut self, upper: &str, lower: &str) -> Path {
        let [upper, lower] = [upper, lower].map(|line| {
            let symbol = |name| match name {
                "0" => Sym::EPSILON,
                "%0" => self.symbol("0"),
                _ => self.symbol(name),
            };
            line.split_ascii_whitespace().map(symbol).collect::<Vec<_>>()
        });
        let at = |side: &[Sym], index| side.get(index).copied().unwrap_or(Sym::EPSILON);
        (0..upper.len().max(lower.len()))
            .map(|index| (at(&upper, index), at(&lower, index)))
            .collect()
    }

    /// As HFST reads it: a colon joins the sides of a pair, and a backslash escapes.
    fn line_of_pairs(&mut self, line: &str) -> Path {
        let (mut pairs, mut sides) = (Vec::new(), vec![String::new()]);
        let mut letters = line.chars().chain([' ']);
        while let Some(letter) = letters.next() {
            let last = sides.len() - 1;
            match letter {
                ' ' | '\t' => pairs.push(std::mem::replace(&mut sides, vec![String::new()])),
                ':' if last == 0 && !sides[0].is_empty() => sides.push(String::new()),
                '\\' => sides[last].extend(letters.next()),
                _ => sides[last].push(letter),
            }
        }
        let mut symbol = |name: &str| match name {
            "@0@" | "@_EPSILON_SYMBOL_@" => Sym::EPSILON,
            _ => self.symbol(name),
        };
        let pairs = pairs.iter().map(|sides| (symbol(&sides[0]), symbol(&sides[sides.len() - 1])));
        pairs.filter(|&pair| pair != (Sym::EPSILON, Sym::EPSILON)).collect()
    }
}
