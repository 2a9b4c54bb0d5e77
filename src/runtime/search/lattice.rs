//! All the paths of the longest match in one input, with those that meet merged.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hashbrown::HashMap;

use super::Effort;
use super::flags::{FAILED, FlagAutomaton, NEUTRAL};
use super::longest::Extent;
use super::stretch::{Step, Stretch};
use super::tables::{Machine, Special};

/// The node that every path ends in.
pub(super) const GOAL: u32 = 0;
pub(super) const START: u32 = 1;

/// What an edge costs of the effort: about its share of time and memory.
const EDGE_STEPS: usize = 8;
/// Whatever the effort, edges and settings must have numbers.
const MAX_EDGES: usize = 1 << 30;

#[derive(Clone, Copy)]
pub(super) struct Edge<'a> {
    pub(super) source: u32,
    pub(super) target: u32,
    pub(super) weight: f32,
    pub(super) output: &'a [u8],
}

/// The best way from a node to the goal: the lightest, and of those the one that writes least.
#[derive(Clone, Copy)]
pub(super) struct Way {
    /// Infinite if there is none.
    pub(super) weight: f64,
    pub(super) length: usize,
    pub(super) edge: u32,
}

/// A node is a block, a place in the input and the flags' settings.
pub(super) struct Lattice<'a> {
    /// A node's edges are neighbours.
    pub(super) edges: Vec<Edge<'a>>,
    spans: Vec<(u32, u32)>,
    places: Vec<u32>,
    pub(super) ways: Vec<Way>,
    /// Some path or some weight is missing, for want of effort or because of a negative loop.
    pub(super) is_partial: bool,
    pub(super) extent: Extent,
    /// The least that an edge counts as weighing. It is 0 where a negative loop leaves no best.
    floor: f32,
}

impl<'a> Lattice<'a> {
    /// Polynomial in the input for a net without flags, and always within `effort`. `input` is
    /// complete, and `input_marks` holds what an input mark is written as at each of its places.
    pub(super) fn new(
        machine: &Machine<'a>,
        input: &Stretch<'a>,
        input_marks: &'a [String],
        effort: &mut Effort,
    ) -> Self {
        let mut lattice = Self {
            edges: Vec::new(),
            spans: vec![(0, 0); 2],
            places: vec![u32::MAX, 0],
            ways: Vec::new(),
            is_partial: false,
            extent: Extent::default(),
            floor: f32::NEG_INFINITY,
        };
        let mut accepting = Vec::new();
        effort.with_half(|effort| accepting = lattice.explore(machine, input, input_marks, effort));
        lattice.keep_longest(&accepting);
        if !lattice.find_ways() {
            (lattice.floor, lattice.is_partial) = (0.0, true);
            lattice.find_ways();
        }
        lattice
    }

    pub(super) fn node_count(&self) -> usize {
        self.spans.len()
    }

    /// The edges from `node` that can reach the goal.
    pub(super) fn edges_from(&self, node: u32) -> impl Iterator<Item = &Edge<'a>> {
        let (start, end) = self.spans[node as usize];
        self.edges[start as usize..end as usize].iter().filter(|edge| self.is_live(edge.target))
    }

    pub(super) fn is_live(&self, node: u32) -> bool {
        self.ways[node as usize].weight.is_finite()
    }

    /// The weight by which paths are ranked.
    pub(super) fn cost(&self, edge: &Edge<'_>) -> f64 {
        f64::from(edge.weight.max(self.floor))
    }

    /// Leads the edges that accept less than the most to a node that goes nowhere.
    fn keep_longest(&mut self, accepting: &[(usize, usize)]) {
        self.extent.length = accepting.iter().map(|&(_, length)| length).max();
        for &(edge, _) in accepting.iter().filter(|&&(_, length)| Some(length) < self.extent.length)
        {
            self.edges[edge].target = self.spans.len() as u32;
        }
        self.spans.push((0, 0));
        self.places.push(0);
    }

    /// Depth first, so that a lattice left unfinished still tends to hold whole paths. Gives each edge
    /// that accepts, with the length of its match.
    fn explore(
        &mut self,
        machine: &Machine<'a>,
        input: &Stretch<'a>,
        input_marks: &'a [String],
        effort: &mut Effort,
    ) -> Vec<(usize, usize)> {
        let (Machine { program, tables, .. }, mut accepting) = (machine, Vec::new());
        let mut settings = FlagAutomaton::new(&tables.flags);
        let mut nodes: HashMap<_, _> = HashMap::from([((program.start(), 0, NEUTRAL), START)]);
        let mut stack = vec![(START, (program.start(), 0, NEUTRAL))];
        while let Some((source, (block, place, setting))) = stack.pop() {
            let place = place as usize;
            // Only a damaged program reads on past the end.
            if !input.has_room_after(place) {
                continue;
            }
            let candidates = input.candidates(machine, block, place);
            let (first, settings_size) = (self.edges.len() as u32, settings.size());
            let arcs = (0..u32::BITS - candidates.leading_zeros())
                .filter(|bit| candidates >> bit & 1 != 0);
            for arc in arcs.map(|bit| block.first() + bit as usize) {
                let (number, target) = program.arc(arc);
                let taken = program.numbered_move(number);
                let Special { column, output, .. } = tables.specials[taken.writing.special()];
                let setting = if column == 0 {
                    Some(setting)
                } else {
                    settings.after(&tables.flags, setting, column, MAX_EDGES)
                };
                self.is_partial |= setting.is_none();
                let setting = setting.unwrap_or(FAILED);
                let after = match input.step(taken, target, place) {
                    _ if setting == FAILED => continue,
                    Step::Reaches(after) => after,
                    Step::Accepts(length) => {
                        accepting.push((self.edges.len(), length));
                        place
                    }
                    failure => {
                        self.extent.needs_more |= matches!(failure, Step::NeedsMore);
                        continue;
                    }
                };
                let key = (target, after as u32, setting);
                let output = match output {
                    Some(_) if output == tables.input_mark => input_marks[place].as_bytes(),
                    Some(symbol) => machine.spell(symbol, input.symbol(place)),
                    None => &program.padded_text(taken.writing)[..taken.writing.length()],
                };
                let new_node = || {
                    stack.push((self.spans.len() as u32, key));
                    self.spans.push((0, 0));
                    self.places.push(key.1);
                    self.spans.len() as u32 - 1
                };
                let target = if target.accepts() {
                    GOAL
                } else {
                    *nodes.entry(key).or_insert_with(new_node)
                };
                self.edges.push(Edge { source, target, weight: program.weight(arc), output });
            }
            self.spans[source as usize] = (first, self.edges.len() as u32);
            let steps = EDGE_STEPS * (1 + candidates.count_ones() as usize) + settings.size()
                - settings_size;
            if !effort.spend(steps) || self.edges.len() > MAX_EDGES {
                self.is_partial = true;
                break;
            }
        }
        accepting
    }

    /// Dijkstra's search back from the goal, one place of the input after another. A negative
    /// weight can reopen a node; false if that goes on so long that a negative loop must be to blame.
    fn find_ways(&mut self) -> bool {
        const NONE: u32 = u32::MAX;
        let mut last_into = vec![NONE; self.node_count()];
        let before: Vec<u32> = (0..)
            .zip(&self.edges)
            .map(|(id, edge)| std::mem::replace(&mut last_into[edge.target as usize], id))
            .collect();
        self.ways = vec![Way { weight: f64::INFINITY, length: 0, edge: NONE }; self.node_count()];
        self.ways[GOAL as usize].weight = 0.0;
        let rank = |way: &Way| Reverse((ordered(way.weight), way.length));
        let mut queue = BinaryHeap::from([(u32::MAX, rank(&self.ways[GOAL as usize]), GOAL)]);
        let mut allowance = 4 * self.edges.len() + (1 << 16);
        while let Some((_, queued, node)) = queue.pop() {
            let way = self.ways[node as usize];
            let mut id = if queued == rank(&way) { last_into[node as usize] } else { NONE };
            while let Some(edge) = self.edges.get(id as usize) {
                let Some(left) = allowance.checked_sub(1) else { return false };
                allowance = left;
                let weight = way.weight + self.cost(edge);
                let offer = Way { weight, length: way.length + edge.output.len(), edge: id };
                if rank(&offer) > rank(&self.ways[edge.source as usize]) {
                    self.ways[edge.source as usize] = offer;
                    queue.push((self.places[edge.source as usize], rank(&offer), edge.source));
                }
                id = before[id as usize];
            }
        }
        true
    }
}

/// An integer that sorts as `weight` does.
pub(super) fn ordered(weight: f64) -> i64 {
    let bits = (weight + 0.0).to_bits() as i64;
    bits ^ ((bits >> 63) & i64::MAX)
}
