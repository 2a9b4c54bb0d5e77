//! The feasible pairs.

use hashbrown::{HashMap, HashSet};

use crate::algorithms::{id_type, ids};
use crate::fst::Sym;
use crate::source::Span;

id_type! {
    /// A feasible pair's place in its [`Alphabet`].
    pub(crate) PairId
}

/// The edge of the word. One stands before every pair string, and one after it.
pub(super) const EDGE: PairId = PairId::new(0);

/// Any symbol that the rules never mention, paired with itself.
pub(super) const OTHER: PairId = PairId::new(1);

#[derive(Debug)]
pub(crate) struct Alphabet {
    pairs: Vec<(Sym, Sym)>,
    by_lexical: HashMap<Sym, Vec<PairId>>,
    mentioned: HashSet<Sym>,
    /// The pairs that a rule overlooks unless it names them.
    pub(crate) diacritics: Vec<PairId>,
    /// Where each pair is first written, if the rules have a source.
    pub(super) declarations: HashMap<PairId, Span>,
}

impl Default for Alphabet {
    fn default() -> Self {
        Self {
            pairs: vec![(Sym::BOUNDARY, Sym::BOUNDARY), (Sym::IDENTITY, Sym::IDENTITY)],
            by_lexical: HashMap::new(),
            mentioned: HashSet::new(),
            diacritics: Vec::new(),
            declarations: HashMap::new(),
        }
    }
}

impl Alphabet {
    /// Makes a pair feasible, and says whether it is new. `0:0` is no pair.
    pub(super) fn declare(&mut self, lexical: Sym, surface: Sym) -> bool {
        if self.find(lexical, surface).is_some()
            || (lexical, surface) == (Sym::EPSILON, Sym::EPSILON)
        {
            return false;
        }
        self.by_lexical.entry(lexical).or_default().push(PairId::new(self.pairs.len()));
        self.pairs.push((lexical, surface));
        self.mentioned.extend([lexical, surface].into_iter().filter(|side| side.is_ordinary()));
        true
    }

    /// As [`Self::declare`], for a pair that is written at `span`.
    pub(super) fn declare_at(&mut self, lexical: Sym, surface: Sym, span: Span) -> bool {
        let is_new = self.declare(lexical, surface);
        self.declarations.extend(is_new.then(|| (PairId::new(self.pairs.len() - 1), span)));
        is_new
    }

    pub(crate) fn len(&self) -> usize {
        self.pairs.len()
    }

    pub(super) fn ids(&self) -> impl DoubleEndedIterator<Item = PairId> + Clone + use<> {
        ids::<PairId>(self.pairs.len())
    }

    /// The lexical and the surface symbol.
    pub(crate) fn pair(&self, pair: PairId) -> (Sym, Sym) {
        self.pairs[pair]
    }

    pub(crate) fn find(&self, lexical: Sym, surface: Sym) -> Option<PairId> {
        self.declared(lexical).iter().copied().find(|&pair| self.pair(pair).1 == surface)
    }

    /// The declared pairs of a lexical symbol; for epsilon, the insertions.
    pub(crate) fn declared(&self, lexical: Sym) -> &[PairId] {
        self.by_lexical.get(&lexical).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn mentions(&self, symbol: Sym) -> bool {
        self.mentioned.contains(&symbol)
    }

    /// Every symbol on either side of a pair, sorted.
    pub(crate) fn symbols(&self) -> Vec<Sym> {
        let mut symbols: Vec<Sym> = self.mentioned.iter().copied().collect();
        symbols.sort_unstable();
        symbols
    }

    /// The pairs as which the rules may see a symbol of the lexicon, or `None` if they skip it.
    pub(crate) fn readings(&self, symbol: Sym) -> Option<&[PairId]> {
        if self.mentions(symbol) {
            Some(self.declared(symbol))
        } else {
            (symbol != Sym::EPSILON && !symbol.is_flag()).then_some(&[OTHER])
        }
    }

    /// The pairs that share this one's lexical symbol, itself included.
    pub(crate) fn same_lexical(&self, pair: PairId) -> &[PairId] {
        match pair {
            EDGE => &[EDGE],
            OTHER => &[OTHER],
            _ => self.declared(self.pair(pair).0),
        }
    }
}
