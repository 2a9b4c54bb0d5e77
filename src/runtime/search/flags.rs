//! Flag diacritics, as an automaton over the features' settings that is built as it is needed.

use hashbrown::HashMap;

use crate::fst::{Flag, FlagOp};

/// A flag with numbers for names.
#[derive(Clone, Copy)]
struct Numbered {
    op: FlagOp,
    feature: usize,
    /// For `Equal`, the other feature.
    value: usize,
}

/// The flags on one side of a net. Each has a column, and column 0 stands for no flag.
#[derive(Default)]
pub(super) struct Flags {
    by_column: Vec<Numbered>,
    features: usize,
}

impl Flags {
    /// The columns follow the order of `flags`, from 1.
    pub(super) fn new<'a>(flags: impl Iterator<Item = Flag<'a>>) -> Self {
        let (mut features, mut values) = (HashMap::new(), HashMap::new());
        let numbered = |Flag { op, feature, value }| Numbered {
            op,
            feature: number(&mut features, feature),
            value: value.map_or(0, |value| match op {
                FlagOp::Equal => number(&mut features, value),
                _ => number(&mut values, value) + 1,
            }),
        };
        Self { by_column: flags.map(numbered).collect(), features: features.len() }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.by_column.is_empty()
    }
}

fn number<'a>(numbers: &mut HashMap<&'a str, usize>, name: &'a str) -> usize {
    let next = numbers.len();
    *numbers.entry(name).or_insert(next)
}

/// The setting of every feature at once: the start of its row in [`Settings`].
pub(super) type Setting = u32;

pub(super) const NEUTRAL: Setting = 0;
/// What follows a flag that fails.
pub(super) const FAILED: Setting = u32::MAX - 1;
const UNTRIED: Setting = u32::MAX;

pub(super) struct Settings {
    /// For each setting, a row with what each column's flag makes of it.
    next: Vec<Setting>,
    rows: HashMap<Box<[i32]>, Setting>,
    values: Vec<Box<[i32]>>,
}

impl Settings {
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
        setting: Setting,
        column: u32,
        most: usize,
    ) -> Option<Setting> {
        match self.next[(setting + column) as usize] {
            UNTRIED => (self.size() <= most).then(|| self.try_flag(flags, setting, column)),
            known => Some(known),
        }
    }

    #[cold]
    fn try_flag(&mut self, flags: &Flags, setting: Setting, column: u32) -> Setting {
        let Numbered { op, feature, value } = flags.by_column[column as usize - 1];
        let values = &self.values[setting as usize / (flags.by_column.len() + 1)];
        let value = if op == FlagOp::Equal { values[value] } else { value as i32 };
        let next = match op.apply(values[feature], value) {
            None => FAILED,
            Some(same) if same == values[feature] => setting,
            Some(other) => {
                let mut values = values.clone();
                values[feature] = other;
                self.row(flags, values)
            }
        };
        self.next[(setting + column) as usize] = next;
        next
    }

    fn row(&mut self, flags: &Flags, values: Box<[i32]>) -> Setting {
        *self.rows.entry(values).or_insert_with_key(|values| {
            let row = self.next.len() as Setting;
            self.values.push(values.clone());
            self.next.push(row);
            self.next.extend(std::iter::repeat_n(UNTRIED, flags.by_column.len()));
            row
        })
    }
}
