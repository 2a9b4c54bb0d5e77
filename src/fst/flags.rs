//! Obeying flag diacritics in a search whose states are numbers.

use super::{Arc, Flag, FlagOp, Fst, Side, SliceInterner, Sym, Symbols, postorder};
use crate::symbols::{FlagNumbering, NumberedFlag};

/// A set of features, in which each side has its own. Those past its width always count as members.
pub(crate) type Features = u128;

fn bit(feature: usize) -> Features {
    Features::checked_shl(1, feature as u32).unwrap_or(0)
}

/// What each flag of an alphabet does.
pub(crate) struct Flags {
    /// By [`Sym::index`].
    of_symbol: Vec<Option<NumberedFlag>>,
    /// The sides of an arc whose flags are obeyed. Neither sees the other's settings.
    sides: &'static [Side],
    feature_count: usize,
}

/// The setting of every feature at once, by its number in a [`FlagStates`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FlagState(pub(super) u32);

impl FlagState {
    /// No feature is set.
    pub(crate) const NEUTRAL: Self = Self(0);
}

/// The combinations of settings met so far.
pub(crate) struct FlagStates {
    settings: SliceInterner<i32>,
    /// For each, the features that are not neutral.
    occupied: Vec<Features>,
    scratch: Vec<i32>,
}

impl Flags {
    /// For a caller that names the symbols to obey one by one.
    pub(crate) fn new(alphabet: &[Sym], symbols: &Symbols) -> Self {
        Self::among(alphabet, symbols, |_| true)
    }

    /// For obeying the `chosen` flags on the `sides` of arcs. Linear in the net.
    pub(crate) fn on_arcs(
        fst: &Fst,
        symbols: &Symbols,
        sides: &'static [Side],
        chosen: impl Fn(&Flag<'_>) -> bool,
    ) -> Self {
        let flags = Self::among(fst.alphabet(), symbols, chosen);
        let is_one_sided = |arc: &Arc| {
            arc.upper != arc.lower && (flags.covers(arc.upper) || flags.covers(arc.lower))
        };
        let sides_agree = sides.len() > 1 && !fst.all_arcs().iter().any(is_one_sided);
        Self { sides: if sides_agree { &sides[..1] } else { sides }, ..flags }
    }

    fn among(alphabet: &[Sym], symbols: &Symbols, chosen: impl Fn(&Flag<'_>) -> bool) -> Self {
        let (mut numbering, mut of_symbol) = (FlagNumbering::default(), vec![None; symbols.len()]);
        for &symbol in alphabet {
            let flag = symbols.flag(symbol).filter(&chosen);
            of_symbol[symbol.index()] = flag.map(|flag| numbering.number(flag));
        }
        Self { of_symbol, sides: &[Side::Upper], feature_count: numbering.feature_count() }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.feature_count == 0
    }

    #[inline]
    pub(super) fn covers(&self, symbol: Sym) -> bool {
        symbol.is_flag() && self.of_symbol[symbol.index()].is_some()
    }

    /// A table that holds [`FlagState::NEUTRAL`].
    pub(crate) fn states(&self) -> FlagStates {
        let scratch = vec![0; self.feature_count * self.sides.len()];
        let mut settings = SliceInterner::default();
        settings.intern(&scratch);
        FlagStates { settings, occupied: vec![0], scratch }
    }

    /// Whether the flags among a whole path's `symbols` let it through.
    pub(crate) fn all_pass(&self, symbols: impl IntoIterator<Item = Sym>) -> bool {
        let mut states = self.states();
        let pass = |before, symbol| self.pass(symbol, before, &mut states);
        symbols.into_iter().try_fold(FlagState::NEUTRAL, pass).is_some()
    }

    /// The state after reading `symbol`, or `None` if it is a flag that fails.
    #[inline]
    pub(crate) fn pass(
        &self,
        symbol: Sym,
        before: FlagState,
        states: &mut FlagStates,
    ) -> Option<FlagState> {
        if !symbol.is_flag() {
            return Some(before);
        }
        let (flag, settings) = (self.of_symbol[symbol.index()]?, states.settings.get(before.0));
        if flag.apply(settings)? == settings[flag.feature] {
            return Some(before);
        }
        states.after(before, [flag].into_iter(), Features::MAX)
    }

    /// As [`Self::pass`] for an arc, after which all but the `live` features are forgotten.
    #[inline]
    pub(crate) fn pass_arc(
        &self,
        arc: &Arc,
        before: FlagState,
        live: Features,
        states: &mut FlagStates,
    ) -> Option<FlagState> {
        let is_plain = !self.covers(arc.upper) && !self.covers(arc.lower);
        if is_plain && states.occupied[before.0 as usize] & !live == 0 {
            return Some(before);
        }
        states.after(before, self.on(arc), live)
    }

    /// Whether a flag on `arc` can fail.
    pub(crate) fn can_fail(&self, arc: &Arc) -> bool {
        self.on(arc).any(|flag| !overwrites(flag))
    }

    /// For each state, the features that some path from it tests before it overwrites them.
    ///
    /// Live-variable analysis in postorder, which takes two passes more than loops are nested (Kam and
    /// Ullman 1976). A state that the start does not lead to gets no features.
    pub(crate) fn live_features(&self, fst: &Fst) -> Vec<Features> {
        let mut live = vec![0; fst.state_count()];
        if self.is_empty() {
            return live;
        }
        let order =
            postorder(fst.state_count(), |state| fst.arcs(state).iter().map(|arc| arc.target));
        let before = |after: Features, flag: NumberedFlag| match flag.op {
            _ if overwrites(flag) => after & !bit(flag.feature),
            FlagOp::Equal => after | bit(flag.feature) | bit(flag.value),
            _ => after | bit(flag.feature),
        };
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for &state in &order {
                let along = |arc: &Arc| match arc.upper.is_flag() || arc.lower.is_flag() {
                    true => self.on(arc).fold(live[arc.target], before),
                    false => live[arc.target],
                };
                let needed = fst.arcs(state).iter().fold(0, |all, arc| all | along(arc));
                has_grown |= std::mem::replace(&mut live[state], needed) != needed;
            }
        }
        live
    }

    /// The flags that are obeyed on `arc`, with the features of their own side.
    #[inline]
    fn on(&self, arc: &Arc) -> impl Iterator<Item = NumberedFlag> {
        self.sides.iter().enumerate().filter_map(|(position, &side)| {
            let flag = arc.on(side).is_flag().then(|| self.of_symbol[arc.on(side).index()])??;
            let own = |feature| feature * self.sides.len() + position;
            let value = if flag.op == FlagOp::Equal { own(flag.value) } else { flag.value };
            Some(NumberedFlag { feature: own(flag.feature), value, ..flag })
        })
    }
}

fn overwrites(flag: NumberedFlag) -> bool {
    matches!(flag.op, FlagOp::Positive | FlagOp::Negative | FlagOp::Clear)
}

impl FlagStates {
    pub(crate) fn bytes(&self) -> usize {
        self.settings.bytes() + size_of_val(&*self.occupied)
    }

    fn after(
        &mut self,
        before: FlagState,
        flags: impl Iterator<Item = NumberedFlag>,
        live: Features,
    ) -> Option<FlagState> {
        self.scratch.copy_from_slice(self.settings.get(before.0));
        for flag in flags {
            self.scratch[flag.feature] = flag.apply(&self.scratch)?;
        }
        let mut occupied = 0;
        for (feature, setting) in self.scratch.iter_mut().enumerate().filter(|each| *each.1 != 0) {
            match bit(feature) & !live {
                0 => occupied |= bit(feature),
                _ => *setting = 0,
            }
        }
        let state = FlagState(self.settings.intern(&self.scratch));
        self.occupied.resize(self.settings.len(), occupied);
        Some(state)
    }
}
