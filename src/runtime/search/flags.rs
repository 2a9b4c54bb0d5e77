//! Flag diacritics, as an automaton over the features' settings that is built as it is needed.

use hashbrown::HashMap;

use crate::symbols::{Flag, FlagNumbering, NumberedFlag};

/// The flags on one side of a net. Each has a column, and column 0 stands for no flag.
#[derive(Default)]
pub(super) struct Flags {
    by_column: Vec<NumberedFlag>,
    features: usize,
}

impl Flags {
    /// The columns follow the order of `flags`, from 1.
    pub(super) fn new<'a>(flags: impl Iterator<Item = Flag<'a>>) -> Self {
        let mut numbering = FlagNumbering::default();
        let by_column = flags.map(|flag| numbering.number(flag)).collect();
        Self { by_column, features: numbering.feature_count() }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.by_column.is_empty()
    }
}

/// The setting of every feature at once: the start of its row in [`FlagAutomaton`].
pub(super) type FlagState = u32;

pub(super) const NEUTRAL: FlagState = 0;
/// What follows a flag that fails.
pub(super) const FAILED: FlagState = u32::MAX - 1;
const UNTRIED: FlagState = u32::MAX;

pub(super) struct FlagAutomaton {
    /// For each setting, a row with what each column's flag makes of it.
    next: Vec<FlagState>,
    rows: HashMap<Box<[i32]>, FlagState>,
    values: Vec<Box<[i32]>>,
}

impl FlagAutomaton {
    pub(super) fn new(flags: &Flags) -> Self {
        let mut settings = Self { next: Vec::new(), rows: HashMap::new(), values: Vec::new() };
        if !flags.is_empty() {
            settings.row(flags, vec![0; flags.features].into());
        }
        settings
    }

    /// About how many words of memory this holds.
    pub(super) fn size(&self) -> usize {
        self.next.len()
            + self.values.len() * (16 + 2 * self.values.first().map_or(0, |values| values.len()))
    }

    /// `None` if the automaton would have to grow beyond `most`. The net has flags.
    #[inline(always)]
    pub(super) fn after(
        &mut self,
        flags: &Flags,
        setting: FlagState,
        column: u32,
        most: usize,
    ) -> Option<FlagState> {
        match self.next[(setting + column) as usize] {
            UNTRIED => (self.size() <= most).then(|| self.try_flag(flags, setting, column)),
            known => Some(known),
        }
    }

    #[cold]
    fn try_flag(&mut self, flags: &Flags, setting: FlagState, column: u32) -> FlagState {
        let flag = flags.by_column[column as usize - 1];
        let values = &self.values[setting as usize / (flags.by_column.len() + 1)];
        let next = match flag.apply(values) {
            None => FAILED,
            Some(same) if same == values[flag.feature] => setting,
            Some(other) => {
                let mut values = values.clone();
                values[flag.feature] = other;
                self.row(flags, values)
            }
        };
        self.next[(setting + column) as usize] = next;
        next
    }

    fn row(&mut self, flags: &Flags, values: Box<[i32]>) -> FlagState {
        *self.rows.entry(values).or_insert_with_key(|values| {
            let row = self.next.len() as FlagState;
            self.values.push(values.clone());
            self.next.push(row);
            self.next.extend(std::iter::repeat_n(UNTRIED, flags.by_column.len()));
            row
        })
    }
}
