//! Leaving out the lines of a lexicon that are marked for another variant, as Apertium's `Dir/LR` are.

use super::{Context, Language};
use crate::source::FileId;

impl Context {
    /// Empties each line whose comment holds a mark of the variant's. The others keep their numbers.
    pub(super) fn omit_marked_lines(&mut self, file: FileId, language: Language) {
        let (sign, escape) = match language {
            _ if self.options.variant.without.is_empty() => return,
            Language::Lexc => ('!', '%'),
            Language::Lexd => ('#', '\\'),
            _ => return,
        };
        let is_marked = |line: &str| {
            let mut is_escaped = false;
            let comment = line.find(|letter| {
                let was_escaped = std::mem::replace(&mut is_escaped, letter == escape);
                is_escaped &= !was_escaped;
                letter == sign && !was_escaped
            });
            comment.is_some_and(|start| {
                self.options.variant.without.iter().any(|mark| line[start..].contains(mark))
            })
        };
        let lines =
            self.sources.text(file).split('\n').map(|line| if is_marked(line) { "" } else { line });
        let text = Vec::from_iter(lines).join("\n");
        self.sources.replace_text(file, text);
    }
}
