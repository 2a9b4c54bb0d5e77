//! Obeying flag diacritics in a search whose states are numbers.

use super::{FlagOp, Interner, SliceInterner, Sym, Symbols};

/// What each flag of an alphabet does, with numbers for names.
pub(crate) struct Flags {
    /// By symbol: the operation, its feature, and its value or, for `Equal`, the other feature.
    tests: Vec<Option<(FlagOp, usize, u32)>>,
    features: usize,
}

/// The combinations of settings met so far.
pub(crate) struct Settings {
    known: SliceInterner<i32>,
    scratch: Vec<i32>,
}

impl Flags {
    pub(crate) fn new(alphabet: &[Sym], symbols: &Symbols) -> Self {
        let (mut features, mut values) = (Interner::default(), Interner::default());
        let mut tests = vec![None; symbols.len()];
        for &symbol in alphabet {
            let Some(flag) = symbols.flag(symbol) else { continue };
            let value = flag.value.map_or(0, |value| match flag.op {
                FlagOp::Equal => features.intern(value),
                _ => values.intern(value) + 1,
            });
            tests[symbol.index()] = Some((flag.op, features.intern(flag.feature) as usize, value));
        }
        Self { tests, features: features.len() }
    }

    /// A table in which number 0 has every feature neutral.
    pub(crate) fn settings(&self) -> Settings {
        let (mut known, scratch) = (SliceInterner::default(), vec![0; self.features]);
        known.intern(&scratch);
        Settings { known, scratch }
    }

    /// Whether the flags among a whole path's `symbols` let it through.
    pub(crate) fn all_pass(&self, symbols: impl IntoIterator<Item = Sym>) -> bool {
        let mut settings = self.settings();
        symbols
            .into_iter()
            .try_fold(0, |before, symbol| self.pass(symbol, before, &mut settings))
            .is_some()
    }

    /// The settings after reading `symbol`, or `None` if it is a flag that fails.
    #[inline]
    pub(crate) fn pass(&self, symbol: Sym, before: u32, settings: &mut Settings) -> Option<u32> {
        if !symbol.is_flag() {
            return Some(before);
        }
        let (op, feature, value) = self.tests[symbol.index()]?;
        let old = settings.known.get(before);
        let value = if op == FlagOp::Equal { old[value as usize] } else { value as i32 };
        let setting = op.apply(old[feature], value)?;
        if setting == old[feature] {
            return Some(before);
        }
        settings.scratch.copy_from_slice(old);
        settings.scratch[feature] = setting;
        Some(settings.known.intern(&settings.scratch))
    }
}

impl Settings {
    pub(crate) fn bytes(&self) -> usize {
        self.known.bytes()
    }
}
