//! Wildcards as letters, so that the approximations need not know of them.
//!
//! Once both nets know every letter of either, a wildcard is any letter that neither knows. Three
//! stand-ins tell its uses apart. A pair of strings with stand-ins fixes the pairs that it stands
//! for, whatever its alignment, since the k-th `same` above goes with the k-th below, as does `other`.

use std::collections::BTreeSet;

use crate::fst::{Arc, Budget, Fst, OperationError, Sym, Symbols, joint_alphabet};
use crate::words::Word;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Use {
    /// On both sides, for one letter.
    Same,
    /// On both sides, for two different letters.
    Other,
    /// On one side.
    Any,
}

const USES: [Use; 3] = [Use::Same, Use::Other, Use::Any];

pub(super) struct Wildcards {
    /// Every character of every symbol.
    letters: BTreeSet<char>,
    /// The same, as sorted symbols.
    alphabet: Vec<Sym>,
    /// By use.
    stand_ins: Vec<(char, Sym)>,
    /// Whether some arc asks for two different letters. Only then can a net hold a pair in which
    /// all strange letters differ, and lack the same pair with some of them alike.
    pub(super) tell_letters_apart: bool,
}

impl Wildcards {
    /// Also gives every character of a multichar symbol a symbol of its own.
    pub(super) fn new(nets: [&Fst; 2], symbols: &mut Symbols) -> Self {
        let named = joint_alphabet(nets).into_iter().filter(|symbol| !symbol.is_flag());
        let letters: BTreeSet<char> =
            named.flat_map(|symbol| symbols.name(symbol).chars()).collect();
        let mut alphabet: Vec<Sym> =
            letters.iter().map(|&each| symbols.intern_char(each)).collect();
        alphabet.sort();
        let unused = ('\0'..=char::MAX).rev().filter(|letter| !letters.contains(letter));
        let stand_ins =
            unused.take(USES.len()).map(|each| (each, symbols.intern_char(each))).collect();
        let mut arcs = nets.into_iter().filter(|net| net.has_wildcards()).flat_map(Fst::all_arcs);
        let tell_letters_apart = arcs.any(|arc| [arc.upper, arc.lower] == [Sym::UNKNOWN; 2]);
        Self { letters, alphabet, stand_ins, tell_letters_apart }
    }

    pub(super) fn replace(&self, net: Fst, budget: &Budget) -> Result<Fst, OperationError> {
        if !net.has_wildcards() {
            return Ok(net);
        }
        // Lookup reads one letter for a wildcard, and never another net's multichar symbol.
        let net = net.extended(&self.alphabet, budget)?;
        let mut alphabet = net.alphabet().to_vec();
        alphabet.extend(self.stand_ins.iter().map(|&(_, symbol)| symbol));
        alphabet.sort();
        Ok(net.rewritten(alphabet, |arc, rows| {
            let [upper, lower] = [arc.upper, arc.lower].map(|symbol| match symbol {
                Sym::IDENTITY => self.stand_ins[Use::Same as usize].1,
                Sym::UNKNOWN if arc.upper == arc.lower => self.stand_ins[Use::Other as usize].1,
                Sym::UNKNOWN => self.stand_ins[Use::Any as usize].1,
                _ => symbol,
            });
            rows.push(Arc { upper, lower, ..arc });
        }))
    }

    pub(super) fn use_of(&self, symbol: Sym) -> Option<Use> {
        self.stand_ins.iter().position(|&(_, stand_in)| stand_in == symbol).map(|at| USES[at])
    }

    pub(super) fn is_unknown(&self, letter: char) -> bool {
        !self.letters.contains(&letter)
    }

    /// If `word` holds a stand-in, two of the pairs that it stands for: the one with the fewest
    /// different letters, and the one with the most.
    pub(super) fn instances(&self, word: &Word) -> Option<[Word; 2]> {
        let use_of = |letter| self.stand_ins.iter().position(|&(each, _)| each == letter);
        let both = word.upper.chars().chain(word.lower.chars());
        let count = both.filter(|&letter| use_of(letter).is_some()).count();
        if count == 0 {
            return None;
        }
        let candidates = ('x'..='z').chain('a'..'x').chain('À'..=char::MAX);
        let strange = candidates.filter(|&each| each.is_alphabetic() && self.is_unknown(each));
        let strange: Vec<char> = strange.take(count + 1).collect();
        Some([false, true].map(|varied| {
            let (mut taken, mut shared) = (0, std::collections::VecDeque::new());
            let mut spell = |text: &str, is_lower: bool| -> String {
                let letters = text.chars().map(|letter| {
                    let Some(kind) = use_of(letter).map(|at| USES[at]) else { return letter };
                    if kind == Use::Same && is_lower {
                        return shared.pop_front().unwrap_or(letter);
                    }
                    let at =
                        if varied { taken } else { usize::from(kind == Use::Other && is_lower) };
                    taken += 1;
                    let letter = strange.get(at).copied().unwrap_or(letter);
                    shared.extend((kind == Use::Same).then_some(letter));
                    letter
                });
                letters.collect()
            };
            Word { upper: spell(&word.upper, false), lower: spell(&word.lower, true) }
        }))
    }
}
