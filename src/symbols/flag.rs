//! Flag diacritics, as in Beesley and Karttunen's *Finite State Morphology*, chapter 7.

use hashbrown::HashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum FlagOp {
    Positive,
    Negative,
    Require,
    Disallow,
    Clear,
    Unify,
    /// foma's `@E.F.G@`: the features F and G have the same setting.
    Equal,
}

/// `@OP.FEATURE.VALUE@`, taken apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Flag<'a> {
    pub(crate) op: FlagOp,
    pub(crate) feature: &'a str,
    pub(crate) value: Option<&'a str>,
}

impl<'a> Flag<'a> {
    pub(crate) fn parse(name: &'a str) -> Option<Self> {
        let (op, rest) = name.strip_prefix('@')?.strip_suffix('@')?.split_once('.')?;
        let (feature, value) = match rest.split_once('.') {
            Some((feature, value)) => (feature, Some(value)),
            None => (rest, None),
        };
        if feature.is_empty() || value == Some("") || rest.contains('@') {
            return None;
        }
        let op = match (op, value) {
            ("P", Some(_)) => FlagOp::Positive,
            ("N", Some(_)) => FlagOp::Negative,
            ("U", Some(_)) => FlagOp::Unify,
            ("E", Some(_)) => FlagOp::Equal,
            ("R", _) => FlagOp::Require,
            ("D", _) => FlagOp::Disallow,
            ("C", _) => FlagOp::Clear,
            _ => return None,
        };
        Some(Self { op, feature, value })
    }
}

impl FlagOp {
    /// A feature's setting after this flag, or `None` if the flag fails.
    ///
    /// A setting is 0 when neutral, a value's number when set to it, and minus that number when set
    /// against it. `value` is 0 if the flag has none; for `Equal` it is the other feature's setting.
    #[inline]
    pub(crate) fn apply(self, setting: i32, value: i32) -> Option<i32> {
        let passes = match self {
            Self::Positive => return Some(value),
            Self::Negative => return Some(-value),
            Self::Clear => return Some(0),
            Self::Unify => {
                let agrees = setting == value || (setting <= 0 && setting != -value);
                return agrees.then_some(value);
            }
            Self::Require if value == 0 => setting != 0,
            Self::Disallow if value == 0 => setting == 0,
            Self::Require | Self::Equal => setting == value,
            Self::Disallow => setting != value && (setting >= 0 || setting == -value),
        };
        passes.then_some(setting)
    }
}

/// A flag with numbers for names.
#[derive(Clone, Copy)]
pub(crate) struct NumberedFlag {
    pub(crate) op: FlagOp,
    pub(crate) feature: usize,
    /// From 1, or 0 for none. For `Equal`, the other feature.
    pub(crate) value: usize,
}

impl NumberedFlag {
    /// As [`FlagOp::apply`], given the setting of every feature.
    #[inline]
    pub(crate) fn apply(self, settings: &[i32]) -> Option<i32> {
        let value = if self.op == FlagOp::Equal { settings[self.value] } else { self.value as i32 };
        self.op.apply(settings[self.feature], value)
    }
}

/// Numbers features and values in the order first seen.
#[derive(Default)]
pub(crate) struct FlagNumbering<'a> {
    features: HashMap<&'a str, usize>,
    values: HashMap<&'a str, usize>,
}

impl<'a> FlagNumbering<'a> {
    pub(crate) fn number(&mut self, Flag { op, feature, value }: Flag<'a>) -> NumberedFlag {
        let number = |numbers: &mut HashMap<&'a str, usize>, name| {
            let next = numbers.len();
            *numbers.entry(name).or_insert(next)
        };
        let value = value.map_or(0, |value| match op {
            FlagOp::Equal => number(&mut self.features, value),
            _ => number(&mut self.values, value) + 1,
        });
        NumberedFlag { op, feature: number(&mut self.features, feature), value }
    }

    pub(crate) fn feature_count(&self) -> usize {
        self.features.len()
    }
}
