//! What all lints share: the lexicon, its text, and the kinds of symbol in each entry.

use rayon::prelude::*;

use super::hidden::{self, Spelling};
use super::kinds::{self, Kinds};
use crate::compile::Context;
use crate::compile::graph::Graph;
use crate::compile::lexc::outline::Outline;
use crate::fst::{Side, Sym, Symbols};
use crate::lexicon::spread;
use crate::lexicon::{Body, Continuation, Lexicon, Pair};
use crate::source::{Sources, Span};
use crate::syntax::Dialect;
use crate::syntax::lexc::{self, Form, Part};

pub(super) const SIDES: [Side; 2] = [Side::Upper, Side::Lower];

pub(super) struct Survey<'a> {
    pub(super) outline: &'a Outline,
    pub(super) lexicon: &'a Lexicon,
    pub(super) parts: &'a [Part],
    pub(super) sources: &'a Sources,
    pub(super) symbols: &'a Symbols,
    pub(super) graph: &'a Graph,
    pub(super) dialect: Dialect,
    /// For each sub-lexicon, its distinct continuations.
    pub(super) links: Vec<Vec<Continuation>>,
    pub(super) reachable: Vec<bool>,
    pub(super) spellings: Vec<Spelling>,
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
    pub(super) fn new(cx: &'a Context, outline: &'a Outline, parts: &'a [Part]) -> Self {
        let Context { sources, symbols, graph, .. } = cx;
        let dialect = cx.options.syntax.dialect;
        let lexicon = &outline.lexicon;
        let mut declared = vec![false; symbols.len()];
        lexicon.declared.iter().for_each(|(symbol, _)| declared[symbol.index()] = true);
        let mut letters = vec![None; symbols.len()];
        for &symbol in &lexicon.used {
            letters[symbol.index()] = symbols.name(symbol).parse().ok();
        }
        let links = links(lexicon);
        let mut reachable = vec![false; links.len()];
        reachable[lexicon.root] = true;
        spread(lexicon.root, &mut reachable, |index| {
            links[index].iter().filter_map(|next| next.position())
        });
        let (firsts, spellings, kinds) = (lexc::first_numbers(parts), Vec::new(), Vec::new());
        let mut survey = Self {
            outline,
            lexicon,
            parts,
            sources,
            symbols,
            graph,
            dialect,
            links,
            reachable,
            spellings,
            firsts,
            letters,
            declared,
            kinds,
        };
        survey.spellings = hidden::spellings(&survey);
        let of_symbol = kinds::of_symbols(&survey, &survey.spellings);
        let kinds_in = |number| kinds::in_pairs(survey.pairs(number), &of_symbol);
        survey.kinds =
            (0..lexicon.entries.len()).into_par_iter().with_min_len(4096).map(kinds_in).collect();
        survey
    }

    pub(super) fn has(&self, number: usize, side: Side, kinds: Kinds) -> bool {
        self.kinds[number][side as usize] & kinds != 0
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
        let mut tokens = Vec::with_capacity(span.range().len());
        self.outline.splitter.split(self.text(span), number, |code, range| {
            let multichar = code.as_declared().map(|index| self.lexicon.declared[index].0);
            tokens.push(Token { span: span.part(range), letter: code.as_letter(), multichar });
        });
        tokens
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
        self.text(body).find(name).map_or(body, |at| body.part(at..at + name.len()))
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

    /// The single letters of the forms.
    pub(super) fn letters(&self) -> impl Iterator<Item = char> {
        self.lexicon.used.iter().filter_map(|&symbol| self.letter(symbol))
    }

    pub(super) fn is_declared(&self, name: &str) -> bool {
        self.symbols.get(name).is_some_and(|symbol| self.declared[symbol.index()])
    }

    pub(super) fn declared_names(&self) -> impl Iterator<Item = &'a str> {
        self.lexicon.declared.iter().map(|&(symbol, _)| self.name(symbol))
    }
}

/// The bytes `range` of the text at `span`.
pub(super) fn side_name(side: Side) -> &'static str {
    if side == Side::Upper { "upper" } else { "lower" }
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
