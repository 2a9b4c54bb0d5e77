//! The settings of flag features along a path, each combination under one number.

use hashbrown::HashMap;

use crate::fst::{Arc, FlagOp, Fst, Side, SliceInterner, Symbols};

/// A set of features. Those past the 127th share the last bit.
pub(super) type Features = u128;

fn bit(feature: u32) -> Features {
    1 << feature.min(Features::BITS - 1)
}

/// A flag on one side. The sides have different features, so that neither sees the other's.
#[derive(Clone, Copy)]
struct Operation {
    op: FlagOp,
    feature: u32,
    /// 0 for none; for `Equal`, the other feature.
    value: u32,
}

pub(super) struct Flags {
    /// For each side obeyed, the operations by symbol index.
    sides: Vec<(Side, Vec<Option<Operation>>)>,
    /// Sorted pairs of a feature and its setting, with neutral features left out.
    settings: SliceInterner<(u32, i32)>,
    scratch: Vec<(u32, i32)>,
}

impl Flags {
    pub(super) const NEUTRAL: u32 = 0;

    pub(super) fn new(fst: &Fst, symbols: &Symbols, mut obeyed: &[Side]) -> Self {
        let one_sided = |arc: &Arc| arc.upper != arc.lower && arc.upper.max(arc.lower).is_flag();
        if obeyed.len() > 1 && !fst.all_arcs().iter().any(one_sided) {
            obeyed = &obeyed[..1];
        }
        let (mut features, mut values) = (HashMap::new(), HashMap::new());
        let mut sides = Vec::new();
        for &side in obeyed {
            let mut feature = |name| {
                let next = features.len() as u32;
                *features.entry((side, name)).or_insert(next)
            };
            let mut operations = vec![None; symbols.len()];
            for &symbol in fst.alphabet() {
                let Some(flag) = symbols.flag(symbol) else { continue };
                let next = values.len() as u32 + 1;
                let value = match flag.value {
                    Some(other) if flag.op == FlagOp::Equal => feature(other),
                    Some(value) => *values.entry(value).or_insert(next),
                    None => 0,
                };
                let feature = feature(flag.feature);
                operations[symbol.index()] = Some(Operation { op: flag.op, feature, value });
            }
            sides.push((side, operations));
        }
        let mut settings = SliceInterner::default();
        settings.intern(&[]);
        Self { sides, settings, scratch: Vec::new() }
    }

    fn on<'a>(&'a self, arc: &'a Arc) -> impl Iterator<Item = Operation> + 'a {
        self.sides.iter().filter_map(|(side, operations)| operations[arc.on(*side).index()])
    }

    /// The features that `arc` tests, and those that it sets whatever they were.
    pub(super) fn effect(&self, arc: &Arc) -> (Features, Features) {
        let (mut tested, mut overwritten) = (0, 0);
        for Operation { op, feature, value } in self.on(arc) {
            match op {
                FlagOp::Positive | FlagOp::Negative | FlagOp::Clear => overwritten |= bit(feature),
                FlagOp::Equal => tested |= bit(feature) | bit(value),
                FlagOp::Require | FlagOp::Disallow | FlagOp::Unify => tested |= bit(feature),
            }
        }
        (tested, overwritten & !bit(u32::MAX))
    }

    /// The settings after `arc`, with all but the `kept` features forgotten, or `None` if it fails.
    pub(super) fn step(&mut self, settings: u32, arc: &Arc, kept: Features) -> Option<u32> {
        let mut after = std::mem::take(&mut self.scratch);
        after.clear();
        after.extend_from_slice(self.settings.get(settings));
        let passes = self.on(arc).all(|operation| operation.apply(&mut after));
        after.retain(|&(feature, setting)| setting != 0 && kept & bit(feature) != 0);
        let number = passes.then(|| self.settings.intern(&after));
        self.scratch = after;
        number
    }

    pub(super) fn bytes(&self) -> usize {
        self.settings.bytes()
    }
}

impl Operation {
    fn apply(self, settings: &mut Vec<(u32, i32)>) -> bool {
        let find = |feature| settings.binary_search_by_key(&feature, |&(known, _)| known);
        let setting = |feature| find(feature).map_or(0, |at| settings[at].1);
        let value = if self.op == FlagOp::Equal { setting(self.value) } else { self.value as i32 };
        let Some(new) = self.op.apply(setting(self.feature), value) else { return false };
        match find(self.feature) {
            Ok(at) => settings[at].1 = new,
            Err(at) => settings.insert(at, (self.feature, new)),
        }
        true
    }
}
