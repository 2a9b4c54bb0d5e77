//! From a net to its image.

use std::cmp::Reverse;

use hashbrown::HashMap;

use super::alphabet::RESERVED;
use super::record::{self, Header, Index, Transition};
use super::{
    Alphabet, END_CLASS, FREE_CLASS, HEADER, IDENTITY, Image, MAGIC, Sections, Storage, UNKNOWN,
    VERSION, lookahead, seal,
};
use crate::fst::{Fst, StateId, Symbols};
use crate::runtime::Direction;
use crate::source::Error;

/// With fewer arcs a scan is as quick as an index, and with more an index's bytes overflow.
const INDEXED: std::ops::RangeInclusive<usize> = 6..=255;

impl Image {
    /// Linear, plus sorting each state's arcs. The two directions are built side by side.
    pub(in crate::runtime) fn build(fst: &Fst, symbols: &Symbols) -> Result<Self, Error> {
        let mut named = fst.alphabet().to_vec();
        named.sort_unstable_by_key(|&symbol| symbols.name(symbol));
        let alphabet = Alphabet::new(named.iter().map(|&symbol| symbols.name(symbol)));
        let mut numbers = vec![0; symbols.len()];
        for (number, symbol) in RESERVED.iter().chain(&named).enumerate() {
            numbers[symbol.index()] = number as u32;
        }
        let plan = |direction| Plan::new(Graph::new(fst, direction, &numbers, &alphabet));
        let plans = rayon::join(|| plan(Direction::Analyze), || plan(Direction::Generate));
        let plans = [plans.0?, plans.1?];

        let mut head = Vec::from(*MAGIC);
        head.extend(VERSION.to_le_bytes());
        head.resize(HEADER, 0);
        head.extend(u32::from(fst.is_weighted()).to_le_bytes());
        let names = || alphabet.named().map(|symbol| alphabet.name(symbol));
        section(&mut head, names().flat_map(|name| (name.len() as u32).to_le_bytes()));
        section(&mut head, names().flat_map(str::bytes));
        let mut sections = plans.each_ref().map(|Plan { graph, .. }| Sections {
            classes: section(&mut head, graph.classes.iter().copied()),
            pairs: section(&mut head, graph.pairs.iter().flatten().flat_map(|s| s.to_le_bytes())),
            records: 0..0,
        });
        let lengths = plans.each_ref().map(|plan| 4 * plan.words);
        head.extend(lengths.iter().flat_map(|&length| (length as u32).to_le_bytes()));
        let middle = head.len() + lengths[0];
        sections[0].records = head.len()..middle;
        sections[1].records = middle..middle + lengths[1];

        let mut bytes = vec![0; middle + lengths[1]];
        bytes[..head.len()].copy_from_slice(&head);
        let (first, second) = bytes[head.len()..].split_at_mut(lengths[0]);
        rayon::join(|| plans[0].write(first), || plans[1].write(second));
        seal(&mut bytes);
        Ok(Self { bytes: Storage::Owned(bytes), weighted: fst.is_weighted(), alphabet, sections })
    }
}

/// Appends a length, the content and padding to a whole word, and says where the content lies.
fn section(bytes: &mut Vec<u8>, content: impl Iterator<Item = u8>) -> std::ops::Range<usize> {
    let start = bytes.len() + 4;
    bytes.resize(start, 0);
    bytes.extend(content);
    let end = bytes.len();
    bytes[start - 4..start].copy_from_slice(&((end - start) as u32).to_le_bytes());
    bytes.resize(end.next_multiple_of(4), 0);
    start..end
}

/// The net with its arcs in one direction's order. Targets are still the net's own states.
pub(super) struct Graph<'a> {
    pub(super) fst: &'a Fst,
    classes: Vec<u8>,
    pairs: Vec<[u32; 2]>,
    pair_classes: Vec<u8>,
    bounds: Vec<u32>,
    arcs: Vec<Transition>,
}

impl<'a> Graph<'a> {
    fn new(fst: &'a Fst, direction: Direction, numbers: &[u32], alphabet: &Alphabet) -> Self {
        let side = direction.input_side();
        let (mut ids, mut pairs) = (HashMap::new(), Vec::new());
        let mut uses = vec![0; alphabet.len()];
        let mut arcs = Vec::with_capacity(fst.arc_count());
        for arc in fst.all_arcs() {
            let pair = *ids.entry(arc.label()).or_insert_with(|| {
                pairs.push([side, side.other()].map(|side| numbers[arc.on(side).index()]));
                pairs.len() as u32 - 1
            });
            uses[pairs[pair as usize][0] as usize] += 1;
            arcs.push(Transition { pair, target: arc.target, weight: arc.weight + 0.0 });
        }

        let classes = classify(uses, alphabet);
        let mut order: Vec<usize> = (0..pairs.len()).collect();
        order.sort_unstable_by_key(|&id| (classes[pairs[id][0] as usize], pairs[id]));
        let mut ranks = vec![0; pairs.len()];
        for (rank, &id) in order.iter().enumerate() {
            ranks[id] = rank as u32;
        }
        let pairs: Vec<[u32; 2]> = order.iter().map(|&id| pairs[id]).collect();
        let pair_classes = pairs.iter().map(|pair| classes[pair[0] as usize]).collect();

        let mut bounds = Vec::with_capacity(fst.state_count() + 1);
        bounds.push(0);
        for state in fst.states() {
            let start = bounds[state as usize] as usize;
            let row = &mut arcs[start..start + fst.arcs(state).len()];
            row.iter_mut().for_each(|arc| arc.pair = ranks[arc.pair as usize]);
            // Stable, so arcs with one pair stay in the order of weight and target.
            row.sort_by_key(|arc| arc.pair);
            bounds.push((start + row.len()) as u32);
        }
        Self { fst, classes, pairs, pair_classes, bounds, arcs }
    }

    #[inline]
    pub(super) fn arcs(&self, state: StateId) -> &[Transition] {
        &self.arcs[self.bounds[state as usize] as usize..self.bounds[state as usize + 1] as usize]
    }

    #[inline]
    pub(super) fn class(&self, arc: &Transition) -> u8 {
        self.pair_classes[arc.pair as usize]
    }

    #[inline]
    pub(super) fn is_free(&self, arc: &Transition) -> bool {
        self.class(arc) == FREE_CLASS
    }
}

/// Deals the input symbols out to the classes, most used first and back and forth, so that the
/// frequent ones have a class nearly to themselves.
fn classify(mut uses: Vec<usize>, alphabet: &Alphabet) -> Vec<u8> {
    const CLASSES: usize = END_CLASS as usize - 1;
    uses[UNKNOWN as usize] += uses[IDENTITY as usize];
    let mut reading: Vec<u32> = (0..alphabet.len() as u32)
        .filter(|&symbol| symbol != IDENTITY && !alphabet.is_free(symbol))
        .collect();
    reading.sort_by_key(|&symbol| Reverse(uses[symbol as usize]));
    let mut classes = vec![FREE_CLASS; alphabet.len()];
    for (rank, symbol) in reading.into_iter().enumerate() {
        // After the first round, the last classes take all: they hold the rarest symbols.
        let seat = if rank < CLASSES { rank } else { CLASSES - 1 - rank % (CLASSES * 2 / 3) };
        classes[symbol as usize] = seat as u8 + 1;
    }
    // Both wildcards match the same input, so their pairs must be neighbours.
    classes[IDENTITY as usize] = classes[UNKNOWN as usize];
    classes
}

/// Which records there are, and where.
struct Plan<'a> {
    graph: Graph<'a>,
    /// Depth first, which keeps a word's last states together and owes nothing to state numbers.
    order: Vec<StateId>,
    headers: Vec<Header>,
    offsets: Vec<u32>,
    words: usize,
}

impl<'a> Plan<'a> {
    fn new(graph: Graph<'a>) -> Result<Self, Error> {
        let too_large = || Error::new("the net is too large for a .morfa file: 4 GB a direction");
        let fst = graph.fst;
        let mut headers = vec![Header(0); fst.state_count()];
        let mut seen = vec![false; fst.state_count()];
        let (mut order, mut stack) = (Vec::with_capacity(fst.state_count()), vec![Fst::START]);
        seen[Fst::START as usize] = true;
        while let Some(state) = stack.pop() {
            order.push(state);
            let arcs = graph.arcs(state);
            let count =
                u32::try_from(arcs.len() << record::COUNT_SHIFT).map_err(|_| too_large())?;
            headers[state as usize].0 |= count
                | (u32::from(fst.is_final(state)) * record::FINAL)
                | (u32::from(INDEXED.contains(&arcs.len())) * record::HAS_INDEX);
            // A lookahead pays only where the search has a choice.
            let has_free = arcs.len() > 1 && graph.is_free(&arcs[0]);
            let input = |arc: &Transition| graph.pairs[arc.pair as usize][0];
            for rivals in arcs.chunk_by(|a, b| input(a) == input(b)).rev() {
                let is_choice = has_free || rivals.len() > 1;
                for arc in rivals.iter().rev() {
                    headers[arc.target as usize].0 |= u32::from(is_choice) * record::HAS_LOOKAHEAD;
                    if !std::mem::replace(&mut seen[arc.target as usize], true) {
                        stack.push(arc.target);
                    }
                }
            }
        }
        let mut offsets = vec![0; fst.state_count()];
        let mut words = 0;
        for &state in &order {
            offsets[state as usize] = words as u32;
            words += headers[state as usize].words(fst.is_weighted());
        }
        words += record::PADDING;
        u32::try_from(4 * words).map_err(|_| too_large())?;
        Ok(Self { graph, order, headers, offsets, words })
    }

    fn write(&self, bytes: &mut [u8]) {
        let (graph, weighted) = (&self.graph, self.graph.fst.is_weighted());
        let offers = lookahead::offers(graph);
        let mut words = bytes.as_chunks_mut().0.iter_mut();
        let mut put = |value: u32| *words.next().expect("planned for") = value.to_le_bytes();
        for &state in &self.order {
            let (header, arcs) = (self.headers[state as usize], graph.arcs(state));
            put(header.0);
            if header.0 & record::HAS_LOOKAHEAD != 0 {
                offers.iter().for_each(|place| put(place[state as usize]));
            }
            if weighted && header.is_final() {
                put(graph.fst.final_weight(state).to_bits());
            }
            if header.has_index() {
                let index = index(arcs.iter().map(|arc| graph.class(arc)));
                index.as_chunks().0.iter().for_each(|&word| put(u32::from_le_bytes(word)));
            }
            for arc in arcs {
                put(arc.pair);
                put(self.offsets[arc.target as usize]);
                if weighted {
                    put(arc.weight.to_bits());
                }
            }
        }
    }
}

fn index(sorted_classes: impl Iterator<Item = u8>) -> Index {
    let mut index = [0; _];
    for (before, class) in sorted_classes.enumerate() {
        index[class as usize] = before as u8 + 1;
    }
    let mut total = 0;
    for entry in &mut index {
        total = total.max(*entry);
        *entry = total;
    }
    index
}
