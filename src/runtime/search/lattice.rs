//! All the paths for one input, with those that meet merged.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hashbrown::HashMap;

use super::Effort;
use super::query::Query;
use crate::runtime::image::Transition;

/// The node that every path ends in.
pub(super) const GOAL: u32 = 0;
pub(super) const START: u32 = 1;

/// What an edge costs of the effort: about its share of time and memory.
const EDGE_STEPS: usize = 8;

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

/// A node is a state, a place in the input and the flags' settings.
pub(super) struct Lattice<'a> {
    /// A node's edges are neighbours.
    pub(super) edges: Vec<Edge<'a>>,
    spans: Vec<(u32, u32)>,
    places: Vec<u32>,
    pub(super) ways: Vec<Way>,
    /// Some path or some weight is missing, for want of effort or because of a negative loop.
    pub(super) is_partial: bool,
    /// The least that an edge counts as weighing. It is 0 where a negative loop leaves no best.
    floor: f32,
}

impl<'a> Lattice<'a> {
    /// Polynomial in the input for a net without flags, and always within `effort`.
    pub(super) fn new(query: &Query<'a>, effort: &mut Effort) -> Self {
        let mut lattice = Self {
            edges: Vec::new(),
            spans: vec![(0, 0); 2],
            places: vec![u32::MAX, 0],
            ways: Vec::new(),
            is_partial: false,
            floor: f32::NEG_INFINITY,
        };
        effort.with_half(|effort| lattice.explore(query, effort));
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

    /// Depth first, so that a lattice left unfinished still tends to hold whole paths.
    fn explore(&mut self, query: &Query<'a>, effort: &mut Effort) {
        let mut settings = Settings::new(query.tables.features);
        let mut nodes: HashMap<_, _> = HashMap::from([((0, 0, 0), START)]);
        let mut stack = vec![(START, (0, 0, 0))];
        let mut moves: Vec<(Transition, u32)> = Vec::new();
        while let Some((source, (state, place, setting))) = stack.pop() {
            let header = query.records.header(state);
            let keep = |arc, next, has_hope: bool| moves.extend(has_hope.then_some((arc, next)));
            match query.records.weighted {
                true => query.moves::<3>(state, header, place, keep),
                false => query.moves::<2>(state, header, place, keep),
            }
            let first = self.edges.len() as u32;
            if header.is_final() && query.is_end(place) {
                let weight = query.records.final_weight(state, header);
                self.edges.push(Edge { source, target: GOAL, weight, output: &[] });
            }
            let mut steps = EDGE_STEPS * (1 + moves.len());
            for (arc, next) in moves.drain(..) {
                let mut setting = setting;
                if let Some(flag) = query.tables.effects[arc.pair as usize].flag {
                    let Some(value) = flag.apply(settings.get(setting)) else { continue };
                    setting = settings.with(setting, flag.feature, value, &mut steps);
                }
                let key = (arc.target, next, setting);
                let target = *nodes.entry(key).or_insert_with(|| {
                    stack.push((self.spans.len() as u32, key));
                    self.spans.push((0, 0));
                    self.places.push(next);
                    self.spans.len() as u32 - 1
                });
                let output = query.output(arc.pair, place);
                self.edges.push(Edge { source, target, weight: arc.weight, output });
            }
            self.spans[source as usize] = (first, self.edges.len() as u32);
            if !effort.spend(steps) || self.edges.len() > u32::MAX as usize / 2 {
                self.is_partial = true;
                return;
            }
        }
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

/// A number for each distinct setting of all the features. The neutral one is 0.
struct Settings {
    numbers: HashMap<Box<[i32]>, u32>,
    all: Vec<Box<[i32]>>,
}

impl Settings {
    fn new(features: usize) -> Self {
        let neutral: Box<[i32]> = vec![0; features].into();
        Self { numbers: HashMap::from([(neutral.clone(), 0)]), all: vec![neutral] }
    }

    fn get(&self, number: u32) -> &[i32] {
        &self.all[number as usize]
    }

    /// Adds what it costs to `steps`.
    fn with(&mut self, number: u32, feature: u32, value: i32, steps: &mut usize) -> u32 {
        if self.get(number)[feature as usize] == value {
            return number;
        }
        let mut changed = self.all[number as usize].clone();
        changed[feature as usize] = value;
        *steps += changed.len();
        *self.numbers.entry(changed).or_insert_with_key(|changed| {
            self.all.push(changed.clone());
            self.all.len() as u32 - 1
        })
    }
}
