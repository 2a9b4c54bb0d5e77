//! One input against one direction of a net: the moves that every kind of search makes.

use super::tables::{Tables, Token};
use crate::runtime::image::{
    Alphabet, FREE_CLASS, Header, IDENTITY, Records, Transition, UNKNOWN, Word,
};

/// Above this many arcs, a state with no index is bisected.
const MOST_SCANNED: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct Query<'a> {
    pub(super) records: Records<'a>,
    pub(super) alphabet: &'a Alphabet,
    pub(super) tables: &'a Tables,
    pub(super) input: &'a str,
    /// The input's symbols, and then its end.
    pub(super) tokens: &'a [Token],
    /// More may follow the input, so the only question is whether some path reads all of it.
    pub(super) is_prefix: bool,
    pub(super) unknown: &'a str,
}

impl<'a> Query<'a> {
    /// The same net, asked about another input. `None` if no arc reads one of its symbols.
    #[inline]
    pub(super) fn about(
        self,
        input: &'a str,
        is_prefix: bool,
        tokens: &'a mut Vec<Token>,
    ) -> Option<Self> {
        let is_readable = self.tables.tokenize(input, is_prefix, tokens);
        is_readable.then_some(Self { input, tokens, is_prefix, ..self })
    }

    /// Whether the input is used up at `place`.
    #[inline(always)]
    pub(super) fn is_end(&self, place: u32) -> bool {
        place as usize + 1 == self.tokens.len()
    }

    /// What `pair` writes when it is taken at `place`.
    pub(super) fn output(&self, pair: u32, place: u32) -> &'a [u8] {
        let start = |place: u32| self.tokens[place as usize].start as usize;
        match self.tables.effects[pair as usize].output {
            IDENTITY => &self.input.as_bytes()[start(place)..start(place + 1)],
            UNKNOWN => self.unknown.as_bytes(),
            symbol => self.alphabet.written(symbol).as_bytes(),
        }
    }

    /// Calls `each` with the arcs of `state` that read nothing or the symbol at `place`, with the
    /// place that they lead to, and with whether the lookahead leaves them any hope. An arc has
    /// `WORDS` words.
    #[inline(always)]
    pub(super) fn moves<const WORDS: usize>(
        &self,
        state: u32,
        header: Header,
        place: u32,
        mut each: impl FnMut(Transition, u32, bool),
    ) {
        let records = self.records.with_arc_words(WORDS);
        let free_pairs = self.tables.free_pairs;
        let readers = self.tokens[place as usize].readers;
        let arcs = records.arc_words(state, header).as_chunks::<WORDS>().0;
        let mut scan = |arcs: &[[Word; WORDS]]| {
            for arc in arcs {
                let arc = Transition::read(arc);
                let reads = readers.include(arc.pair);
                if reads | (arc.pair < free_pairs) {
                    let next = place + u32::from(reads);
                    each(arc, next, records.may_read(arc.target, self.tokens[next as usize].needs));
                }
            }
        };
        let (free, reading) = if header.has_index() {
            let index = records.index(state, header);
            let bound = |class: u8| usize::from(index[usize::from(class) % index.len()]);
            (bound(FREE_CLASS), bound(readers.class - 1)..bound(readers.class))
        } else if arcs.len() <= MOST_SCANNED {
            return scan(arcs);
        } else {
            let below = |pair| arcs.partition_point(|arc| Transition::read(arc).pair < pair);
            (below(free_pairs), below(readers.first)..below(readers.first + readers.count))
        };
        scan(&arcs[..free]);
        scan(&arcs[reading]);
    }
}
