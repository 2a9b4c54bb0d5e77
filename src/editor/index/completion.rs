//! The names and symbols that could be typed at a place.
//!
//! The line is as a rule half-typed, so it is judged by its text and not by a parser.

use std::collections::BTreeMap;
use std::path::Path;

use super::rename::spell;
use super::{Found, Index, Member, Position, Scope};
use crate::compile::Language;
use crate::editor::Kind;
use crate::source::Span;

/// Something that could be typed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// As it must be written here.
    pub text: String,
    /// What it is.
    pub kind: Kind,
    /// The offset in the line from which it replaces the text up to the cursor.
    pub start: usize,
}

impl Index {
    /// Each name that fits the place, whether or not it begins as the typed word does, and each
    /// symbol that does. There is none in a comment.
    pub fn completions(&self, path: &Path, position: Position) -> Vec<Completion> {
        let Some((member, cursor)) = self.place(path, position) else { return Vec::new() };
        let source = &member.source;
        let before =
            source.sources.slice(Span { start: source.sources.line(cursor).1 as u32, ..cursor });
        let highlights = self.highlights_in(member, position.line..=position.line);
        if highlights
            .iter()
            .any(|each| each.kind == Kind::Comment && each.range.start < before.len())
        {
            return Vec::new();
        }
        let word_start = |ends_word: &dyn Fn(char) -> bool| {
            before.trim_end_matches(|letter| !ends_word(letter)).len()
        };
        let word = word_start(&char::is_whitespace);
        let name = word_start(&|letter| {
            letter.is_whitespace() || "[](){}|&:;,*+?~\\$\"<>=/.".contains(letter)
        });
        let names = |scope, start| {
            self.names_in(scope).map(move |(text, kind)| Completion {
                text: text.to_owned(),
                kind,
                start,
            })
        };
        let mut all = Vec::new();
        let earlier = before[..word].split_whitespace().collect::<Vec<_>>();
        match source.language {
            Language::Lexc
                if earlier.first().is_some_and(|first| first.eq_ignore_ascii_case("LEXICON")) =>
            {
                return self.undefined_lexicons(member, word);
            }
            Language::Lexc if before.trim_start().starts_with('<') && !before.contains("> ") => {
                all.extend(names(Scope::Definitions(member.stage), name));
            }
            Language::Lexc
                if !earlier.is_empty() && source.section_before(cursor.start).is_some() =>
            {
                all.extend(names(Scope::Lexicons(member.lexicon), word));
                all.push(Completion { text: "#".to_owned(), kind: Kind::Keyword, start: word });
                return all;
            }
            Language::Lexc if before[word..].contains([':', '+', '%', '@']) => {}
            Language::Lexc => all.extend(names(Scope::Lexicons(member.lexicon), word)),
            Language::Lexd => {
                let section = source
                    .section_before(cursor.start)
                    .map(|number| source.marks.sections[number].mark.kind);
                let bracket = before.rfind('[').filter(|&at| !before[at..].contains(']'));
                // A list of tags is joined to what it belongs to, and an anonymous lexicon stands apart.
                if bracket.is_some_and(|at| {
                    before[..at]
                        .ends_with(|letter: char| !letter.is_whitespace() && !"(|".contains(letter))
                }) {
                    let start = name + usize::from(before[name..].starts_with('-'));
                    let tags = self.used(|kind| kind == Kind::FilterTag).into_iter();
                    return tags
                        .map(|(text, found)| Completion {
                            text: text.to_owned(),
                            kind: found.mark.kind,
                            start,
                        })
                        .collect();
                } else if bracket.is_none() && section == Some(Kind::Pattern) {
                    return names(Scope::Lexicons(member.lexicon), name)
                        .filter(|each| each.text != "PATTERNS")
                        .collect();
                }
            }
            _ => all.extend(names(Scope::Definitions(member.stage), name)),
        }
        let symbols = self.symbols_for(source.language, before, word);
        if symbols.first().is_some_and(|symbol| symbol.start < name) {
            all.clear();
        }
        all.extend(symbols);
        all
    }

    fn names_in(&self, scope: Scope) -> impl Iterator<Item = (&str, Kind)> + use<'_> {
        let names = self.defined.iter().filter(|((own, _), _)| *own == scope);
        BTreeMap::from_iter(names.map(|((_, name), &kind)| (name.as_str(), kind))).into_iter()
    }

    /// The first mark of each name of these kinds. Linear in the marks.
    fn used(&self, is_wanted: fn(Kind) -> bool) -> BTreeMap<&str, Found<'_>> {
        let mut all = BTreeMap::new();
        for member in &self.members {
            let mut is_seen = vec![false; member.source.marks.names.len()];
            for mark in member
                .source
                .marks
                .marks
                .iter()
                .filter(|mark| is_wanted(mark.kind) || mark.kind == Kind::Definition)
            {
                if !std::mem::replace(&mut is_seen[mark.name.index()], true) {
                    let found = self.resolve(member, mark);
                    if is_wanted(found.mark.kind) {
                        all.entry(found.name()).or_insert(found);
                    }
                }
            }
        }
        all
    }

    fn undefined_lexicons(&self, member: &Member, start: usize) -> Vec<Completion> {
        let is_undefined = |name: &&str| {
            !self.defined.contains_key(&(Scope::Lexicons(member.lexicon), (*name).to_owned()))
        };
        let names = self.used(|kind| kind == Kind::Lexicon).into_keys().filter(is_undefined);
        names.map(|name| Completion { text: name.to_owned(), kind: Kind::Lexicon, start }).collect()
    }

    /// The symbols that the longest possible end of the word begins, as they are spelt here or bare.
    fn symbols_for(&self, language: Language, before: &str, word: usize) -> Vec<Completion> {
        const MAX_SYMBOL_BYTES: usize = 100;
        let symbols = self.used(|kind| matches!(kind, Kind::Symbol | Kind::Flag));
        let starts = before
            .char_indices()
            .map(|(at, _)| at)
            .filter(|&at| at >= word && before.len() - at < MAX_SYMBOL_BYTES);
        // After a letter, the list of all symbols would be in the way.
        for start in
            starts.chain((!before.ends_with(char::is_alphanumeric)).then_some(before.len()))
        {
            let typed = &before[start..];
            let fitting = symbols.iter().filter_map(|(&name, found)| {
                // lexc has several ways to write a symbol, of which the author's is kept.
                let text = match language {
                    Language::Lexc if found.language() == language => found.written().to_owned(),
                    _ => spell(name, language, typed.starts_with('"'))?,
                };
                let kind = found.mark.kind;
                (text.starts_with(typed) || name.starts_with(typed)).then_some(Completion {
                    text,
                    kind,
                    start,
                })
            });
            let fitting = Vec::from_iter(fitting);
            if !fitting.is_empty() {
                return fitting;
            }
        }
        Vec::new()
    }
}
