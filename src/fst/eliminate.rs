//! Building the effect of flag diacritics into the states, and copying flags to both sides.

use super::Pairs;
use super::{
    Arc, Budget, Builder, FlagOp, Fst, Interner, Refusal, Rows, Side, SliceInterner, StateId, Sym,
    Symbols,
};

/// A flag to be eliminated. For `Equal`, `value` is the other feature's number.
#[derive(Clone, Copy)]
struct Test {
    op: FlagOp,
    feature: usize,
    value: i32,
}

/// A set of slots, one for each feature and side. Slots past its width always count as members.
type Slots = u128;

fn bit(slot: usize) -> Slots {
    Slots::checked_shl(1, slot as u32).unwrap_or(0)
}

struct Tests {
    /// By [`Sym::index`].
    of_symbol: Vec<Option<Test>>,
    /// The sides whose flags are tested, each with settings of its own.
    sides: &'static [Side],
    features: usize,
}

impl Tests {
    fn new(fst: &Fst, feature: Option<&str>, symbols: &Symbols) -> Self {
        let flags =
            || fst.alphabet().iter().filter_map(|&symbol| Some((symbol, symbols.flag(symbol)?)));
        // A feature that `@E...@` compares cannot go without its partner.
        let mut chosen: Vec<&str> = feature.into_iter().collect();
        let links: Vec<_> = flags()
            .filter(|(_, flag)| flag.op == FlagOp::Equal)
            .map(|(_, flag)| [flag.feature, flag.value.unwrap_or("")])
            .collect();
        while let Some(link) = links.iter().find(|[a, b]| chosen.contains(a) != chosen.contains(b))
        {
            chosen.extend(link);
        }
        let (mut features, mut values) = (Interner::default(), Interner::starting_with(None));
        let mut of_symbol = vec![None; symbols.len()];
        for (symbol, flag) in
            flags().filter(|(_, flag)| feature.is_none() || chosen.contains(&flag.feature))
        {
            let value = match flag.value {
                Some(other) if flag.op == FlagOp::Equal => features.intern(other),
                value => values.intern(value),
            };
            let feature = features.intern(flag.feature) as usize;
            of_symbol[symbol.index()] = Some(Test { op: flag.op, feature, value: value as i32 });
        }
        let mut tests =
            Self { of_symbol, sides: &[Side::Upper, Side::Lower], features: features.len() };
        if fst.all_arcs().iter().all(|arc| arc.upper == arc.lower || tests.on(arc).next().is_none())
        {
            tests.sides = &[Side::Upper];
        }
        tests
    }

    fn covers(&self, symbol: Sym) -> bool {
        symbol.is_flag() && self.of_symbol[symbol.index()].is_some()
    }

    /// Each test of an arc, with its slot and the slot that it compares with, if any.
    #[inline]
    fn on(&self, arc: &Arc) -> impl Iterator<Item = (Test, usize, Option<usize>)> {
        let flags = self
            .sides
            .iter()
            .map(|&side| arc.on(side))
            .enumerate()
            .filter(|(_, symbol)| symbol.is_flag());
        flags.filter_map(|(side, symbol)| {
            let test = self.of_symbol[symbol.index()]?;
            let other =
                (test.op == FlagOp::Equal).then(|| test.value as usize * self.sides.len() + side);
            Some((test, test.feature * self.sides.len() + side, other))
        })
    }

    /// For each state, the slots that some path from it reads before it overwrites them.
    fn live_slots(&self, fst: &Fst) -> Vec<Slots> {
        let predecessors = super::Predecessors::of(fst);
        let mut live = vec![0; fst.state_count()];
        let mut queued = vec![true; fst.state_count()];
        let mut pending: std::collections::VecDeque<StateId> = fst.states().rev().collect();
        while let Some(state) = pending.pop_front() {
            queued[state as usize] = false;
            let mut needed = 0;
            for arc in fst.arcs(state) {
                needed |=
                    self.on(arc).fold(live[arc.target as usize], |slots, (test, slot, other)| {
                        match test.op {
                            FlagOp::Positive | FlagOp::Negative | FlagOp::Clear => {
                                slots & !bit(slot)
                            }
                            _ => slots | bit(slot) | other.map_or(0, bit),
                        }
                    });
            }
            if std::mem::replace(&mut live[state as usize], needed) != needed {
                let sources = predecessors.get(state).iter();
                pending.extend(
                    sources
                        .filter(|&&source| !std::mem::replace(&mut queued[source as usize], true)),
                );
            }
        }
        live
    }
}

impl Fst {
    /// The paths that obey the flags of `feature`, or of all features, on each side, without them.
    ///
    /// Linear in the product of states and settings. A setting is forgotten as soon as no test can
    /// read it, which keeps that product near the size of the result.
    pub(crate) fn eliminate_flags(
        &self,
        feature: Option<&str>,
        symbols: &Symbols,
        budget: &Budget,
    ) -> Result<Self, Refusal> {
        self.passing(&Tests::new(self, feature, symbols), true, budget)
    }

    /// The paths whose flags on `side` pass, with the flags left in. Costs as eliminating them does.
    pub(crate) fn obeying_flags(
        &self,
        side: Side,
        symbols: &Symbols,
        budget: &Budget,
    ) -> Result<Self, Refusal> {
        let sides = if side == Side::Upper { &[Side::Upper] } else { &[Side::Lower] };
        self.passing(&Tests { sides, ..Tests::new(self, None, symbols) }, false, budget)
    }

    fn passing(&self, tests: &Tests, remove: bool, budget: &Budget) -> Result<Self, Refusal> {
        let removed = |symbol| remove && tests.covers(symbol);
        if tests.features == 0 {
            return Ok(self.clone());
        }
        let live = tests.live_slots(self);
        let mut scratch = vec![0; tests.features * tests.sides.len()];
        let mut settings = SliceInterner::default();
        let mut pairs = Pairs::new(self);
        pairs.number(Self::START, settings.intern(&scratch));
        // For each setting, the slots that are not neutral.
        let mut occupied: Vec<Slots> = vec![0];
        let mut rows = Rows::with_capacity(self.state_count(), self.arc_count());
        while let Some((state, setting)) = pairs.get(rows.state_count()) {
            'arcs: for arc in self.arcs(state) {
                let needed = live[arc.target as usize];
                if !tests.covers(arc.upper)
                    && !tests.covers(arc.lower)
                    && occupied[setting as usize] & !needed == 0
                {
                    rows.push(Arc { target: pairs.number(arc.target, setting), ..*arc });
                    continue;
                }
                scratch.copy_from_slice(settings.get(setting));
                for (test, slot, other) in tests.on(arc) {
                    let value = other.map_or(test.value, |other| scratch[other]);
                    let Some(after) = test.op.apply(scratch[slot], value) else { continue 'arcs };
                    scratch[slot] = after;
                }
                let mut set = 0;
                for (slot, value) in
                    scratch.iter_mut().enumerate().filter(|(_, value)| **value != 0)
                {
                    if bit(slot) & !needed == 0 {
                        set |= bit(slot);
                    } else {
                        *value = 0;
                    }
                }
                let target = pairs.number(arc.target, settings.intern(&scratch));
                occupied.resize(settings.len(), set);
                let hidden = |symbol| if removed(symbol) { Sym::EPSILON } else { symbol };
                rows.push(Arc {
                    upper: hidden(arc.upper),
                    lower: hidden(arc.lower),
                    weight: arc.weight,
                    target,
                });
            }
            rows.end_state(self.final_weight(state));
            budget.check(rows.bytes() + pairs.bytes() + settings.bytes())?;
        }
        Ok(rows.finish_over(
            self.alphabet().iter().copied().filter(|&symbol| !removed(symbol)).collect(),
        ))
    }

    /// Erases the flags on the side `erased`, and then copies each flag that faces epsilon. Linear.
    pub(crate) fn mirror_flags(&self, erased: Option<Side>) -> Self {
        self.rewritten(self.alphabet().to_vec(), |arc, rows| {
            let kept = |side| Some(arc.on(side)).filter(|s| !(s.is_flag() && erased == Some(side)));
            let (upper, lower) = match Side::BOTH.map(|side| kept(side).unwrap_or(Sym::EPSILON)) {
                [flag, Sym::EPSILON] | [Sym::EPSILON, flag] if flag.is_flag() => (flag, flag),
                [upper, lower] => (upper, lower),
            };
            rows.push(Arc { upper, lower, ..arc });
        })
    }

    /// Gives each flag an arc of its own with the flag on both sides. Linear.
    pub(crate) fn two_sided_flags(&self) -> Self {
        let mut builder = Builder::with_states(self.state_count());
        for state in self.states() {
            builder.set_final(state, self.final_weight(state));
            for &arc in self.arcs(state) {
                let (mut source, mut rest) = (state, arc);
                for symbol in [&mut rest.upper, &mut rest.lower] {
                    if symbol.is_flag() && arc.upper != arc.lower {
                        let (flag, middle) = (std::mem::take(symbol), builder.add_state());
                        builder.add_arc(
                            std::mem::replace(&mut source, middle),
                            Arc::new(flag, flag, middle),
                        );
                    }
                }
                builder.add_arc(source, rest);
            }
        }
        builder.finish(self.alphabet())
    }
}
