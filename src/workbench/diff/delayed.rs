//! The fine approximation: paths whose text the other net cannot spell even by lagging behind.
//!
//! This is a subset construction over the other net's *followers*: a state, the symbols that one
//! side of it has yet to spell, and the weight that it has spent beyond the path's. A follower that
//! lags too far is dropped, which can only leave more candidates.

use hashbrown::HashMap;

use super::search::TOLERANCE;
use crate::fst::{
    Arc, Budget, Fst, Interner, NOT_FINAL, OperationError, Rows, SliceInterner, StateId, Sym,
    Weight,
};

pub(super) struct Unmatched {
    pub(super) candidates: Fst,
    /// Whether a longer lag might leave fewer.
    pub(super) lag_was_short: bool,
}

/// The paths of `own`, less those whose strings `other` pairs at no greater weight while it is at
/// most `lag` symbols behind. `other` has no epsilon arcs, and flags count as symbols.
///
/// Exponential at worst, and so refused after `steps` moves of followers.
pub(super) fn unmatched(
    own: &Fst,
    other: &Fst,
    lag: u32,
    steps: usize,
    budget: &Budget,
) -> Result<Unmatched, OperationError> {
    let mut chase = Chase::new(other, lag);
    let mut sets = SliceInterner::<_>::default();
    let start = Follower { state: Fst::START, owed: [EMPTY; 2], excess: 0 };
    let mut places = Interner::starting_with((Fst::START, sets.intern(&[start])));
    let mut rows = Rows::with_capacity(own.state_count(), own.arc_count());
    while let Some((state, set)) = places.get(rows.state_count()) {
        for arc in own.arcs(state) {
            chase.follow(sets.get(set), arc);
            rows.push(Arc {
                target: places.intern((arc.target, sets.intern(&chase.waiting))),
                ..*arc
            });
            if chase.steps > steps {
                return Err(OperationError::Undefined("it takes too many steps"));
            }
        }
        let weight = own.final_weight(state);
        let matches = |follower: &Follower| {
            let spent = follower.excess.saturating_add(units(other.final_weight(follower.state)));
            follower.owed == [EMPTY; 2]
                && other.is_final(follower.state)
                && spent <= units(weight).saturating_add(units(TOLERANCE) / 2)
        };
        rows.end_state(if sets.get(set).iter().any(matches) { NOT_FINAL } else { weight });
        budget.check(rows.bytes() + places.bytes() + sets.bytes() + chase.queues.len() * 48)?;
    }
    let candidates = rows.finish_over(own.alphabet().to_vec()).trim();
    Ok(Unmatched { candidates, lag_was_short: chase.lag_was_short })
}

/// Weights are added as whole numbers, so that 0.1 and 0.2 cancel 0.3 each time round a loop.
fn units(weight: Weight) -> i64 {
    (f64::from(weight) * 1e5).round() as i64
}

/// Symbols yet to be spelled, by number.
type Queue = u32;
const EMPTY: Queue = 0;

#[derive(Clone, Copy)]
struct Link {
    /// Epsilon in the empty queue.
    head: Sym,
    tail: Queue,
    length: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Follower {
    state: StateId,
    /// On the upper side and the lower.
    owed: [Queue; 2],
    excess: i64,
}

struct Chase<'a> {
    net: &'a Fst,
    lag: u32,
    lag_was_short: bool,
    steps: usize,
    queues: Vec<Link>,
    longer: HashMap<(Queue, Sym), Queue>,
    pending: Vec<Follower>,
    /// The followers after the last arc, sorted.
    waiting: Vec<Follower>,
}

impl<'a> Chase<'a> {
    fn new(net: &'a Fst, lag: u32) -> Self {
        Self {
            net,
            lag,
            lag_was_short: false,
            steps: 0,
            queues: vec![Link { head: Sym::EPSILON, tail: EMPTY, length: 0 }],
            longer: HashMap::new(),
            pending: Vec::new(),
            waiting: Vec::new(),
        }
    }

    /// Recurses at most as deep as the lag.
    fn push(&mut self, queue: Queue, symbol: Sym) -> Queue {
        if symbol == Sym::EPSILON {
            return queue;
        } else if let Some(&known) = self.longer.get(&(queue, symbol)) {
            return known;
        }
        let Link { head, tail, length } = self.queues[queue as usize];
        let link = match queue {
            EMPTY => Link { head: symbol, tail: EMPTY, length: 1 },
            _ => Link { head, tail: self.push(tail, symbol), length: length + 1 },
        };
        let number = self.queues.len() as Queue;
        self.queues.push(link);
        self.longer.insert((queue, symbol), number);
        number
    }

    /// Gives each of `followers` the symbols of `arc`, and lets it go as far as it can.
    fn follow(&mut self, followers: &[Follower], arc: &Arc) {
        /// More than this many moves for each follower means a net that branches wildly.
        const MAX_MOVES: usize = 1024;
        self.waiting.clear();
        self.steps += 1;
        for &Follower { state, owed: [upper, lower], excess } in followers {
            let owed = [self.push(upper, arc.upper), self.push(lower, arc.lower)];
            let excess = excess.saturating_sub(units(arc.weight));
            self.pending.push(Follower { state, owed, excess });
            let last_step = self.steps + MAX_MOVES;
            while let Some(follower) = self.pending.pop().filter(|_| self.steps < last_step) {
                self.steps += 1;
                self.advance(follower);
            }
            self.pending.clear();
        }
        self.waiting.sort_unstable();
        self.waiting.dedup_by_key(|follower| (follower.state, follower.owed));
    }

    fn advance(&mut self, follower: Follower) {
        let arcs = self.net.arcs(follower.state);
        let reading = |upper: Sym| {
            let rest = &arcs[arcs.partition_point(|arc| arc.upper < upper)..];
            rest.iter().take_while(move |arc| arc.upper == upper)
        };
        let links = follower.owed.map(|queue| self.queues[queue as usize]);
        let [upper, lower] = links.map(|link| link.head);
        let fits = |symbol: Sym, owed: Sym| symbol == Sym::EPSILON || symbol == owed;
        // A follower waits if some arc agrees with what it owes, but spells more than that.
        let mut waits = upper == Sym::EPSILON
            && (lower == Sym::EPSILON
                || arcs.iter().any(|arc| arc.upper != Sym::EPSILON && fits(arc.lower, lower)));
        let spelling = (upper != Sym::EPSILON).then(|| reading(upper));
        for arc in reading(Sym::EPSILON).chain(spelling.into_iter().flatten()) {
            if !fits(arc.lower, lower) {
                waits |= lower == Sym::EPSILON;
                continue;
            }
            let spelt = [arc.upper, arc.lower].map(|symbol| symbol != Sym::EPSILON);
            let owed = [0, 1].map(|at| if spelt[at] { links[at].tail } else { follower.owed[at] });
            let excess = follower.excess.saturating_add(units(arc.weight));
            self.pending.push(Follower { state: arc.target, owed, excess });
        }
        if waits && links.iter().any(|link| link.length > self.lag) {
            self.lag_was_short = true;
        } else if waits {
            self.waiting.push(follower);
        }
    }
}
