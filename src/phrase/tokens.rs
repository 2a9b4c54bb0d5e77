//! Which of a grammar's terminals a word, or a morph, may be.

use hashbrown::{HashMap, HashSet};
use unicode_normalization::UnicodeNormalization;

use super::Tree;
use super::tree::without_brackets;
use crate::runtime::{Analyzer, Direction, LookupOptions};
use crate::source::{Error, nearest_name};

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

pub(crate) struct Tokenizer<'a> {
    terminals: &'a Terminals,
    analyzer: Option<&'a Analyzer>,
    tags: Tags,
    /// The terminals that hold a tag, in pieces.
    patterns: Vec<(u32, Vec<&'a str>)>,
}

impl<'a> Tokenizer<'a> {
    pub(super) fn new(terminals: &'a Terminals, analyzer: Option<&'a Analyzer>) -> Self {
        let (mut tags, mut patterns) = (Tags::default(), Vec::new());
        if let Some(analyzer) = analyzer {
            tags = Tags::of(analyzer);
            patterns.extend((0..).zip(terminals.names.iter().map(|name| tags.split(name))));
            patterns.retain(|(_, pieces)| pieces.iter().any(|piece| tags.is_tag(piece)));
        }
        Self { terminals, analyzer, tags, patterns }
    }

    fn analyses(&self, word: &str) -> Result<Vec<String>, Error> {
        let Some(analyzer) = self.analyzer else { return Ok(Vec::new()) };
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
        let pieces: Vec<_> = analyses.iter().map(|analysis| self.tags.split(analysis)).collect();
        let mut matches = Vec::new();
        for (terminal, pattern) in &self.patterns {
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
            if !self.tags.is_tag(piece) {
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
        let tokens = |analysis: &String| self.tags.split(analysis).into_iter().map(token).collect();
        Ok(analyses.iter().map(tokens).collect())
    }
}

/// Splits analyses into stems and tags. A tag is one of the analyzer's multichar symbols that is
/// no mere letter, or else is written `+tag` or `<tag>`.
#[derive(Default)]
struct Tags {
    declared: HashSet<String>,
    longest: usize,
}

impl Tags {
    fn of(analyzer: &Analyzer) -> Self {
        let marked = |letter: char| letter.is_ascii_punctuation() && !"'-".contains(letter);
        let names = analyzer.symbol_names();
        let tags = names.filter(|name| name.chars().count() > 1 && name.contains(marked));
        let declared: HashSet<String> = tags.map(str::to_owned).collect();
        Self { longest: declared.iter().map(String::len).max().unwrap_or(0), declared }
    }

    fn is_tag(&self, piece: &str) -> bool {
        self.declared.contains(piece) || (piece.len() > 1 && piece.starts_with(['+', '<']))
    }

    /// The length of the tag that `text` begins with, where that tag has a definite end.
    fn closed_tag(&self, text: &str) -> Option<usize> {
        let declared =
            |&end: &usize| text.get(..end).is_some_and(|tag| self.declared.contains(tag));
        let longest = (2..=self.longest.min(text.len())).rev().find(declared);
        longest.or_else(|| Some(text.strip_prefix('<')?.find('>')? + 2))
    }

    fn split<'t>(&self, mut text: &'t str) -> Vec<&'t str> {
        let mut pieces = Vec::new();
        while !text.is_empty() {
            let length = self.closed_tag(text).unwrap_or_else(|| {
                let mut starts = text.char_indices().skip(1);
                let next = starts
                    .find(|&(at, first)| first == '+' || self.closed_tag(&text[at..]).is_some());
                next.map_or(text.len(), |(at, _)| at)
            });
            let (piece, rest) = text.split_at(length);
            // A plus before a declared tag only parts it from what precedes.
            if piece != "+" || pieces.is_empty() {
                pieces.push(piece);
            }
            text = rest;
        }
        pieces
    }
}
