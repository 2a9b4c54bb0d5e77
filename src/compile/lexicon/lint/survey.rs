//! What all lints share: the lexicon, its text, and the kinds of symbol in each entry.

use rayon::prelude::*;
use unicode_normalization::{IsNormalized, is_nfc_quick, is_nfd_quick};
use unicode_script::{Script, UnicodeScript};

use super::characters::invisible_name;
use crate::compile::lexicon::outline::Outline;
use crate::compile::lexicon::{Body, Continuation, Lexicon, Pair};
use crate::fst::{Side, Sym, Symbols};
use crate::source::{Sources, Span};
use crate::syntax::Dialect;
use crate::syntax::lexc::{self, Form, Part};

/// A set of kinds of symbol.
pub(super) type Kinds = u16;

/// A declared symbol such as `+N`, which a letter cannot follow without seeming part of it.
const OPEN_TAG: Kinds = 1;
const ALPHANUMERIC: Kinds = OPEN_TAG << 1;
/// A letter or digit straight after an [`OPEN_TAG`].
pub(super) const RUN_ON: Kinds = ALPHANUMERIC << 1;
/// A letter with which tags are written.
pub(super) const TAG_MARK: Kinds = 1 << 3;
pub(super) const AT_SIGN: Kinds = 1 << 4;
pub(super) const FLAG: Kinds = 1 << 5;
pub(super) const INVISIBLE: Kinds = 1 << 6;
pub(super) const PRECOMPOSED: Kinds = 1 << 7;
/// A letter that NFC may change, alone or together with the one before.
pub(super) const COMBINING: Kinds = 1 << 8;
pub(super) const LATIN: Kinds = 1 << 9;
pub(super) const CYRILLIC: Kinds = 1 << 10;
pub(super) const GREEK: Kinds = 1 << 11;
pub(super) const SCRIPTS: Kinds = LATIN | CYRILLIC | GREEK;

pub(super) const SIDES: [Side; 2] = [Side::Upper, Side::Lower];

pub(super) struct Survey<'a> {
    pub(super) outline: &'a Outline,
    pub(super) lexicon: &'a Lexicon,
    pub(super) parts: &'a [Part],
    pub(super) sources: &'a Sources,
    pub(super) symbols: &'a Symbols,
    pub(super) dialect: Dialect,
    /// For each sub-lexicon, its distinct continuations.
    pub(super) links: Vec<Vec<Continuation>>,
    pub(super) reachable: Vec<bool>,
    /// The number of each part's first entry.
    firsts: Vec<usize>,
    /// By [`Sym::index`].
    letters: Vec<Option<char>>,
    declared: Vec<bool>,
    /// By entry and side.
    kinds: Vec<[Kinds; 2]>,
}

/// A symbol as it is written in a form. With neither a letter nor a symbol, it is an epsilon.
#[derive(Clone, Copy)]
pub(super) struct Token {
    pub(super) span: Span,
    pub(super) letter: Option<char>,
    pub(super) multichar: Option<Sym>,
}

impl Token {
    pub(super) fn is_alphanumeric(&self) -> bool {
        self.letter.is_some_and(char::is_alphanumeric)
    }
}

impl<'a> Survey<'a> {
    pub(super) fn new(
        outline: &'a Outline,
        parts: &'a [Part],
        sources: &'a Sources,
        symbols: &'a Symbols,
        dialect: Dialect,
    ) -> Self {
        let lexicon = &outline.lexicon;
        let mut declared = vec![false; symbols.len()];
        lexicon.declared.iter().for_each(|(symbol, _)| declared[symbol.index()] = true);
        let (mut letters, mut of_symbol) = (vec![None; symbols.len()], vec![0; symbols.len()]);
        for &symbol in &lexicon.used {
            let name = symbols.name(symbol);
            letters[symbol.index()] = name.parse().ok();
            of_symbol[symbol.index()] = match name.parse() {
                Ok(letter) => kinds_of(letter),
                _ if symbol.is_flag() => FLAG,
                _ if name.starts_with('+') && name.ends_with(char::is_alphanumeric) => OPEN_TAG,
                _ => 0,
            };
        }
        let kinds_in = |entry| match lexicon.body(entry) {
            Body::Pairs(pairs) => kinds_in(pairs, &of_symbol),
            Body::Regex(_) => [0; 2],
        };
        let (kinds, (links, reachable)) = rayon::join(
            || lexicon.entries.par_iter().with_min_len(4096).map(kinds_in).collect(),
            || (links(lexicon), lexicon.reachable()),
        );
        let firsts = lexc::first_numbers(parts);
        Self {
            outline,
            lexicon,
            parts,
            sources,
            symbols,
            dialect,
            links,
            reachable,
            firsts,
            letters,
            declared,
            kinds,
        }
    }

    /// The numbers of the entries, and their sides, whose kinds of symbol `suspect` picks. A form
    /// that is written once counts as an upper side only.
    pub(super) fn sides_where(&self, suspect: impl Fn(Kinds) -> bool) -> Vec<(usize, Side)> {
        let mut found = Vec::new();
        for (number, &[upper, lower]) in self.kinds.iter().enumerate() {
            if suspect(upper) {
                found.push((number, Side::Upper));
            }
            if suspect(lower) && self.is_pair(number) {
                found.push((number, Side::Lower));
            }
        }
        found
    }

    /// The numbers of the entries with one of these kinds of symbol on one of `sides`.
    pub(super) fn entries_with(&self, kinds: Kinds, sides: &[Side]) -> impl Iterator<Item = usize> {
        let [upper, lower] = SIDES.map(|side| if sides.contains(&side) { kinds } else { 0 });
        let numbered = self.kinds.iter().enumerate();
        numbered
            .filter(move |(_, has)| has[0] & upper | has[1] & lower != 0)
            .map(|(number, _)| number)
    }

    /// The entries as they are written, with the number of each part's first.
    pub(super) fn numbered_parts(&self) -> impl Iterator<Item = (usize, &'a Part)> {
        self.firsts.iter().copied().zip(self.parts)
    }

    pub(super) fn written(&self, number: usize) -> &'a lexc::Entry {
        let part = self.firsts.partition_point(|&first| first <= number) - 1;
        &self.parts[part].entries[number - self.firsts[part]]
    }

    pub(super) fn is_pair(&self, number: usize) -> bool {
        matches!(self.written(number).form, Form::Pair { .. })
    }

    /// Empty for a `< >` entry.
    pub(super) fn pairs(&self, number: usize) -> &'a [Pair] {
        match self.lexicon.body(&self.lexicon.entries[number]) {
            Body::Pairs(pairs) => pairs,
            Body::Regex(_) => &[],
        }
    }

    /// One side's symbols, without epsilons.
    pub(super) fn symbols_on(
        &self,
        number: usize,
        side: Side,
    ) -> impl Iterator<Item = Sym> + Clone + use<'a> {
        let on_side = move |pair: &Pair| if side == Side::Upper { pair.0 } else { pair.1 };
        self.pairs(number).iter().map(on_side).filter(|&symbol| symbol != Sym::EPSILON)
    }

    /// Where one side is written; the whole entry if it has no spelled-out form.
    pub(super) fn side_span(&self, number: usize, side: Side) -> Span {
        let entry = self.written(number);
        match (entry.form, side) {
            (Form::Same(span), _)
            | (Form::Pair { upper: span, .. }, Side::Upper)
            | (Form::Pair { lower: span, .. }, Side::Lower) => span,
            _ => entry.span,
        }
    }

    pub(super) fn tokens(&self, number: usize, side: Side) -> Vec<Token> {
        if matches!(self.written(number).form, Form::Absent | Form::Regex(_)) {
            return Vec::new();
        }
        let span = self.side_span(number, side);
        let codes = self.outline.splitter.split(self.text(span), number);
        codes
            .map(|(code, range)| Token {
                span: within(span, range),
                letter: code.as_letter(),
                multichar: code.as_declared().map(|index| self.lexicon.declared[index].0),
            })
            .collect()
    }

    /// Where `symbol` first stands on one side of an entry.
    pub(super) fn place_of(&self, symbol: Sym, number: usize, side: Side) -> Span {
        let letter = self.letter(symbol);
        let is_it = |token: &Token| {
            token.multichar == Some(symbol) || letter.is_some() && token.letter == letter
        };
        let token = self.tokens(number, side).into_iter().find(is_it);
        token.map_or(self.side_span(number, side), |token| token.span)
    }

    /// Where the expression at `body` names `symbol`, as near as its text shows.
    pub(super) fn place_in_expression(&self, symbol: Sym, body: Span) -> Span {
        let name = self.name(symbol);
        self.text(body).find(name).map_or(body, |at| within(body, at..at + name.len()))
    }

    pub(super) fn text(&self, span: Span) -> &'a str {
        self.sources.slice(span)
    }

    pub(super) fn name(&self, symbol: Sym) -> &'a str {
        self.symbols.name(symbol)
    }

    /// The character that `symbol` is, if forms use it as a single letter.
    pub(super) fn letter(&self, symbol: Sym) -> Option<char> {
        self.letters[symbol.index()]
    }

    /// Each single letter of the forms, and how often it is used.
    pub(super) fn letter_counts(&self) -> impl Iterator<Item = (char, usize)> {
        let count = |symbol| self.uses(symbol, Side::Upper) + self.uses(symbol, Side::Lower);
        self.lexicon
            .used
            .iter()
            .filter_map(move |&symbol| Some((self.letter(symbol)?, count(symbol))))
    }

    pub(super) fn uses(&self, symbol: Sym, side: Side) -> usize {
        self.lexicon.usage[symbol.index()].count[side as usize] as usize
    }

    pub(super) fn is_declared(&self, name: &str) -> bool {
        self.symbols.get(name).is_some_and(|symbol| self.declared[symbol.index()])
    }

    pub(super) fn declared_names(&self) -> impl Iterator<Item = &'a str> {
        self.lexicon.declared.iter().map(|&(symbol, _)| self.name(symbol))
    }
}

/// The bytes `range` of the text at `span`.
pub(super) fn within(span: Span, range: std::ops::Range<usize>) -> Span {
    Span::new(span.file, span.start as usize + range.start, span.start as usize + range.end)
}

pub(super) fn side_name(side: Side) -> &'static str {
    if side == Side::Upper { "upper" } else { "lower" }
}

pub(super) fn script_of(letter: char) -> Kinds {
    match if letter.is_ascii_alphabetic() { Script::Latin } else { letter.script() } {
        Script::Latin => LATIN,
        Script::Cyrillic => CYRILLIC,
        Script::Greek => GREEK,
        _ => 0,
    }
}

pub(super) fn kinds_of(letter: char) -> Kinds {
    let alone = || std::iter::once(letter);
    let composed = is_nfc_quick(alone()) == IsNormalized::Yes;
    let tests = [
        (ALPHANUMERIC, letter.is_alphanumeric()),
        (TAG_MARK, matches!(letter, '+' | '<' | '{' | '[' | '^')),
        (AT_SIGN, letter == '@'),
        (INVISIBLE, invisible_name(letter).is_some()),
        (PRECOMPOSED, composed && is_nfd_quick(alone()) == IsNormalized::No),
        (COMBINING, !composed),
    ];
    tests.iter().filter(|test| test.1).fold(script_of(letter), |kinds, test| kinds | test.0)
}

#[inline]
fn kinds_in(pairs: &[Pair], of_symbol: &[Kinds]) -> [Kinds; 2] {
    // Both sides at once, in the halves of one word.
    const RUN_ONS: u32 = (RUN_ON as u32) << 16 | RUN_ON as u32;
    let (mut seen, mut previous) = (0, 0);
    for (upper, lower) in pairs {
        let kinds = u32::from(of_symbol[upper.index()]) | u32::from(of_symbol[lower.index()]) << 16;
        seen |= kinds | (previous << 2 & kinds << 1 & RUN_ONS);
        previous = kinds;
    }
    [seen as Kinds, (seen >> 16) as Kinds]
}

fn links(lexicon: &Lexicon) -> Vec<Vec<Continuation>> {
    let count = lexicon.sublexicons.len();
    let mut last_seen_in = vec![usize::MAX; count + 2];
    let mut links = Vec::with_capacity(count);
    for (index, sublexicon) in lexicon.sublexicons.iter().enumerate() {
        let is_new = |next: &Continuation| {
            let slot = match *next {
                Continuation::To(next) => next as usize,
                Continuation::End => count,
                Continuation::Undefined => count + 1,
            };
            std::mem::replace(&mut last_seen_in[slot], index) != index
        };
        links.push(lexicon.entries(sublexicon).map(|entry| entry.next).filter(is_new).collect());
    }
    links
}
