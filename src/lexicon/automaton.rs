//! The lexicon as a transducer.

use std::hash::{BuildHasher, Hasher};
use std::ops::Range;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::{Body, Continuation, Entry, Lexicon, Pair};
use crate::fst::{Arc, Budget, Fst, NOT_FINAL, OperationError, Rows, StateId, Sym, Weight, times};

impl Lexicon {
    /// `operands` are the nets of the `< >` entries.
    ///
    /// Each sub-lexicon becomes a minimal acyclic net, as in Daciuk, Mihov, Watson and Watson (2000),
    /// whose ends lead on to its continuations.
    /// An epsilon arc is left only where a state has something else besides. The time is linear in
    /// the pairs, apart from sorting the branches of each state.
    pub(crate) fn build(&self, operands: &[&Fst], budget: &Budget) -> Result<Fst, OperationError> {
        let mut alphabet = self.used.clone();
        alphabet.extend(operands.iter().flat_map(|operand| operand.alphabet()));
        if operands.iter().any(|operand| operand.has_wildcards()) {
            alphabet.extend(self.declared.iter().map(|&(symbol, _)| symbol));
        }
        alphabet.sort_unstable();
        alphabet.dedup();

        let mut construction = Construction::new(self, operands, &alphabet, budget);
        let reachable = self.reachable();
        for index in (0..self.sublexicons.len()).filter(|&index| reachable[index]) {
            construction.sublexicon(index)?;
        }
        Ok(construction.states.into_rows().finish_over(alphabet))
    }
}

/// State 0 starts the root, the states after it start the other sub-lexicons, and the next one is
/// the only final state. All others are made after the states that they lead to.
struct Construction<'a> {
    lexicon: &'a Lexicon,
    operands: &'a [&'a Fst],
    alphabet: &'a [Sym],
    budget: &'a Budget,
    states: States,
    /// The arcs so far of the states on the path from the start, one state after another.
    pending: Vec<Arc>,
}

/// An entry, and its label at the depth being sorted: 0 if it ends there.
#[derive(Clone, Copy)]
struct Key<'a> {
    label: u64,
    pairs: &'a [Pair],
    /// The weight and target of its exit, copied so that the entry is not fetched again.
    exit: (Weight, StateId),
}

impl Key<'_> {
    fn exit(&self) -> Arc {
        Arc::epsilon(self.exit.0, self.exit.1)
    }
}

/// A state on the path from the start.
struct Branch {
    /// The keys that pass through it and have no arc yet.
    keys: Range<usize>,
    first_arc: usize,
}

impl<'a> Construction<'a> {
    fn new(
        lexicon: &'a Lexicon,
        operands: &'a [&'a Fst],
        alphabet: &'a [Sym],
        budget: &'a Budget,
    ) -> Self {
        let states = States::new(lexicon.sublexicons.len());
        Self { lexicon, operands, alphabet, budget, states, pending: Vec::new() }
    }

    fn start_of(&self, sublexicon: usize) -> StateId {
        match sublexicon {
            0 => StateId::new(self.lexicon.root),
            _ if sublexicon == self.lexicon.root => Fst::START,
            _ => StateId::new(sublexicon),
        }
    }

    /// The arc by which `entry` ends.
    fn exit(&self, entry: &Entry) -> Arc {
        let target = match entry.next {
            Continuation::To(next) => self.start_of(next as usize),
            _ => self.states.end,
        };
        Arc::epsilon(entry.weight, target)
    }

    fn sublexicon(&mut self, index: usize) -> Result<(), OperationError> {
        let lexicon = self.lexicon;
        let mut keys = Vec::new();
        for entry in lexicon.entries(&lexicon.sublexicons[index]) {
            let exit = self.exit(entry);
            match lexicon.body(entry) {
                _ if entry.next == Continuation::Undefined => {}
                Body::Pairs(pairs) => {
                    keys.push(Key { label: 0, pairs, exit: (exit.weight, exit.target) })
                }
                Body::Regex(operand) => self.embed(self.operands[operand], exit)?,
            }
        }
        let all = 0..keys.len();
        let mut path = vec![Branch { first_arc: 0, ..self.branch(&mut keys, all, 0) }];
        loop {
            let depth = path.len() - 1;
            let branch = &mut path[depth];
            let rest = &keys[branch.keys.clone()];
            if let Some(first) = rest.first() {
                let start = branch.keys.start;
                branch.keys.start += rest.iter().take_while(|key| key.label == first.label).count();
                let alike = start..branch.keys.start;
                if alike.len() == 1 {
                    self.tail(&first.pairs[depth..], first.exit());
                } else {
                    path.push(self.branch(&mut keys, alike, depth + 1));
                }
            } else if depth > 0 {
                let (upper, lower) = keys[branch.keys.end - 1].pairs[depth - 1];
                let target = self.states.intern(&self.pending[branch.first_arc..]);
                self.pending.truncate(branch.first_arc);
                self.pending.push(Arc::new(upper, lower, target));
                path.pop();
                self.budget.check(self.states.bytes())?;
            } else {
                self.states.define(self.start_of(index), &self.pending);
                self.pending.clear();
                return self.budget.check(self.states.bytes());
            }
        }
    }

    /// Sorts keys that agree up to `depth` by their next pair, and links up those that have none.
    fn branch(&mut self, keys: &mut [Key<'_>], range: Range<usize>, depth: usize) -> Branch {
        let keys = &mut keys[range.clone()];
        for key in keys.iter_mut() {
            key.label = key
                .pairs
                .get(depth)
                .map_or(0, |&(upper, lower)| Arc::new(upper, lower, Fst::START).label());
        }
        keys.sort_unstable_by_key(|key| key.label);
        let first_arc = self.pending.len();
        let ended = keys.iter().take_while(|key| key.label == 0).count();
        for key in &keys[..ended] {
            self.pending.push(key.exit());
        }
        if ended > 1 {
            let mut exits = self.pending.split_off(first_arc);
            exits.sort_unstable_by(|a, b| {
                a.target.cmp(&b.target).then(a.weight.total_cmp(&b.weight))
            });
            exits.dedup_by_key(|exit| exit.target);
            self.pending.append(&mut exits);
        }
        Branch { keys: range.start + ended..range.end, first_arc }
    }

    /// Adds an arc for the last pairs of an entry, which it shares with no other.
    fn tail(&mut self, pairs: &[Pair], exit: Arc) {
        let mut arc = exit;
        for &(upper, lower) in pairs.iter().rev() {
            arc = Arc::new(upper, lower, self.states.intern(&[arc]));
        }
        self.pending.push(arc);
    }

    /// Copies in the net of a `< >` entry, and adds an arc to it.
    fn embed(&mut self, net: &Fst, exit: Arc) -> Result<(), OperationError> {
        let net = net.extended(self.alphabet, self.budget)?;
        let base = StateId::new(self.states.rows.len());
        let mut row = Vec::new();
        for state in net.states() {
            row.clear();
            if net.is_final(state) {
                row.push(Arc { weight: times(exit.weight, net.final_weight(state)), ..exit });
            }
            row.extend(
                net.arcs(state).iter().map(|arc| Arc { target: arc.target.after(base), ..*arc }),
            );
            self.states.add(&row);
        }
        self.pending.push(Arc::epsilon(0.0, base));
        self.budget.check(self.states.bytes())
    }
}

/// States by number and by their arcs.
struct States {
    /// Each state's range of `arcs`.
    rows: Vec<Range<u32>>,
    arcs: Vec<Arc>,
    /// With their hashes, so that growing the table reads nothing else.
    register: HashTable<(u32, StateId)>,
    hasher: DefaultHashBuilder,
    /// The final state.
    end: StateId,
}

impl States {
    fn new(start_count: usize) -> Self {
        let (register, hasher) = (HashTable::new(), DefaultHashBuilder::default());
        let rows = vec![0..0; start_count + 1];
        Self { rows, arcs: Vec::new(), register, hasher, end: StateId::new(start_count) }
    }

    fn row(&self, state: StateId) -> &[Arc] {
        let row = &self.rows[state];
        &self.arcs[row.start as usize..row.end as usize]
    }

    fn define(&mut self, state: StateId, arcs: &[Arc]) {
        let start = self.arcs.len() as u32;
        self.arcs.extend_from_slice(arcs);
        self.rows[state] = start..self.arcs.len() as u32;
    }

    fn add(&mut self, arcs: &[Arc]) -> StateId {
        let state = StateId::new(self.rows.len());
        self.rows.push(0..0);
        self.define(state, arcs);
        state
    }

    /// A state that does what one with these arcs would, new only if need be.
    #[inline]
    fn intern(&mut self, arcs: &[Arc]) -> StateId {
        if let [only] = arcs
            && only.label() == 0
            && only.weight == 0.0
        {
            return only.target;
        }
        // Most states are made straight after the last of their targets. They are found there, and
        // need no place in the register.
        let after_targets = arcs.iter().map(|arc| arc.target + 1).max().unwrap_or(Fst::START);
        if after_targets.index() == self.rows.len() {
            return self.add(arcs);
        } else if after_targets > self.end && self.row(after_targets) == arcs {
            return after_targets;
        }
        let mut hasher = self.hasher.build_hasher();
        arcs.iter().for_each(|arc| hasher.write_u128(arc.key()));
        let hash = hasher.finish() as u32;
        let widen = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let same = |&(other, state): &(u32, StateId)| other == hash && self.row(state) == arcs;
        if let Some(&(_, state)) = self.register.find(widen(hash), same) {
            return state;
        }
        let state = self.add(arcs);
        self.register.insert_unique(widen(hash), (hash, state), |&(hash, _)| widen(hash));
        state
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.arcs) + 2 * size_of_val(&*self.rows)
    }

    fn into_rows(mut self) -> Rows {
        self.register = HashTable::new();
        let mut rows = Rows::with_capacity(self.rows.len(), self.arcs.len());
        for state in crate::algorithms::ids::<StateId>(self.rows.len()) {
            self.row(state).iter().for_each(|&arc| rows.push(arc));
            rows.end_state(if state == self.end { 0.0 } else { NOT_FINAL });
        }
        rows
    }
}
