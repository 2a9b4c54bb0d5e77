//! Which of a grammar's terminals a word, or a morph, may be.

use hashbrown::HashMap;
use unicode_normalization::UnicodeNormalization;

use super::Tree;
use super::tree::without_brackets;
use crate::report::Error;
use crate::runtime::{Analyzer, Direction, LookupOptions};
use crate::source::nearest_name;
use crate::symbols::{Segment, TagSet};

/// The terminal that stands for any word which no other terminal matches.
pub(super) const UNKNOWN: &str = "<unk>";

/// A grammar's terminals, numbered. Spellings that differ only in Unicode normal form are one.
#[derive(Default)]
pub(super) struct Terminals {
    pub(super) names: Vec<String>,
    by_key: HashMap<String, u32>,
}

impl Terminals {
    fn key(word: &str) -> String {
        without_brackets(word).nfc().collect()
    }

    pub(super) fn intern(&mut self, word: &str) -> u32 {
        *self.by_key.entry(Self::key(word)).or_insert_with(|| {
            self.names.push(word.to_owned());
            self.names.len() as u32 - 1
        })
    }

    fn get(&self, word: &str) -> Option<u32> {
        self.by_key.get(&Self::key(word)).copied()
    }

    pub(super) fn nearest(&self, word: &str) -> Option<&str> {
        nearest_name(word, self.names.iter().map(String::as_str))
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Token {
    pub(super) text: String,
    /// Whether this is a piece of an analysis, rather than a written word.
    pub(super) is_morph: bool,
    pub(super) analyses: Vec<String>,
    /// The distinct terminals that it may be, each with the indices of the analyses that say so.
    pub(super) matches: Vec<(u32, Vec<usize>)>,
}

impl Token {
    pub(super) fn terminals(&self) -> impl Iterator<Item = u32> {
        self.matches.iter().map(|each| each.0)
    }

    pub(super) fn leaf(&self, terminal: u32) -> Tree {
        let matched = self.matches.iter().filter(|each| each.0 == terminal);
        let analyses = matched.flat_map(|each| &each.1).map(|&at| self.analyses[at].clone());
        Tree::Word { text: self.text.clone(), analyses: analyses.collect() }
    }
}

/// An analyzer, and the terminals that hold one of its tags, in pieces.
pub(super) struct TagMatcher {
    analyzer: Analyzer,
    patterns: Vec<(u32, Vec<String>)>,
}

impl TagMatcher {
    pub(super) fn new(terminals: &Terminals, analyzer: Analyzer) -> Self {
        let pattern = |(terminal, name): (u32, &String)| {
            let pieces = pieces(name, analyzer.tags());
            let has_tag = pieces.iter().any(|piece| is_tag(piece, analyzer.tags()));
            has_tag.then(|| (terminal, pieces.into_iter().map(str::to_owned).collect()))
        };
        Self { patterns: (0..).zip(&terminals.names).filter_map(pattern).collect(), analyzer }
    }
}

pub(super) struct Tokenizer<'a> {
    pub(super) terminals: &'a Terminals,
    pub(super) matcher: Option<&'a TagMatcher>,
}

impl Tokenizer<'_> {
    fn pieces<'t>(&self, analysis: &'t str) -> Vec<&'t str> {
        self.matcher.map(|matcher| pieces(analysis, matcher.analyzer.tags())).unwrap_or_default()
    }

    fn analyses(&self, word: &str) -> Result<Vec<String>, Error> {
        let Some(TagMatcher { analyzer, .. }) = self.matcher else { return Ok(Vec::new()) };
        let options = LookupOptions::default().ignore_case(true);
        let mut searcher = analyzer.searcher(Direction::Analyze, options);
        let results = searcher.look_up(word);
        if results.is_truncated() {
            return Err(Error::new(format!("`{word}` has too many analyses to parse them all")));
        }
        Ok(results.outputs().map(str::to_owned).collect())
    }

    /// A word is the terminal of the same spelling, and each terminal whose pieces all occur, in
    /// order, in one of its analyses.
    pub(super) fn word(&self, word: &str) -> Result<Token, Error> {
        let analyses = self.analyses(word)?;
        let pieces: Vec<_> = analyses.iter().map(|analysis| self.pieces(analysis)).collect();
        let mut matches = Vec::new();
        for (terminal, pattern) in self.matcher.iter().flat_map(|matcher| &matcher.patterns) {
            let fits = |&index: &usize| {
                let mut rest = pieces[index].iter();
                pattern.iter().all(|wanted| rest.any(|piece| piece.nfc().eq(wanted.nfc())))
            };
            let fitting: Vec<usize> = (0..analyses.len()).filter(fits).collect();
            if !fitting.is_empty() {
                matches.push((*terminal, fitting));
            }
        }
        let literal = self.terminals.get(word);
        let literal = literal.filter(|&literal| matches.iter().all(|each| each.0 != literal));
        matches.extend(literal.map(|terminal| (terminal, Vec::new())));
        if matches.is_empty() {
            matches.extend(self.terminals.get(UNKNOWN).map(|terminal| (terminal, Vec::new())));
        }
        Ok(Token { text: word.to_owned(), is_morph: false, analyses, matches })
    }

    /// Each analysis of `word` as a sentence of its pieces. With no analysis, the word itself as
    /// one token that matches nothing.
    pub(super) fn morphs(&self, word: &str) -> Result<Vec<Vec<Token>>, Error> {
        let token = |piece: &str| {
            // In `un+lock+able` the plus only parts the morphs, so a terminal may leave it out.
            let mut terminal = self.terminals.get(piece);
            terminal = terminal.or_else(|| self.terminals.get(piece.trim_matches('+')));
            if self.matcher.is_none_or(|matcher| !is_tag(piece, matcher.analyzer.tags())) {
                terminal = terminal.or_else(|| self.terminals.get(UNKNOWN));
            }
            let matches = terminal.map(|terminal| (terminal, Vec::new())).into_iter().collect();
            let text = terminal.map(|terminal| self.terminals.names[terminal as usize].as_str());
            let text = text.filter(|&name| name != UNKNOWN).unwrap_or(piece).to_owned();
            Token { text, is_morph: true, analyses: Vec::new(), matches }
        };
        let analyses = self.analyses(word)?;
        if analyses.is_empty() {
            return Ok(vec![vec![Token { text: word.to_owned(), ..Token::default() }]]);
        }
        let tokens = |analysis: &String| self.pieces(analysis).into_iter().map(token).collect();
        Ok(analyses.iter().map(tokens).collect())
    }
}

/// Whether a piece is a tag or an affix, and so no stem.
fn is_tag(piece: &str, tags: &TagSet) -> bool {
    tags.contains(piece) || (piece.len() > 1 && piece.starts_with(['+', '<', '[']))
}

/// The tags of an analysis, and the morphs of its text: a plus begins one, as in `un+lock+able`.
fn pieces<'t>(analysis: &'t str, tags: &TagSet) -> Vec<&'t str> {
    let mut pieces = Vec::new();
    for &segment in tags.split(analysis).segments() {
        match segment {
            Segment::Tag(tag) => pieces.push(tag),
            Segment::Text(mut text) => {
                while let Some(first) = text.chars().next() {
                    let end = text[first.len_utf8()..]
                        .find('+')
                        .map_or(text.len(), |at| at + first.len_utf8());
                    // A plus before a tag only parts it from what precedes.
                    pieces.extend((&text[..end] != "+" || pieces.is_empty()).then(|| &text[..end]));
                    text = &text[end..];
                }
            }
        }
    }
    pieces
}
