//! Flag diacritics by their definition, for the tests' oracles. It shares no code with the product.

use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Setting<'a> {
    Is(&'a str),
    IsNot(&'a str),
}

/// The features that are set.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Features<'a>(BTreeMap<&'a str, Setting<'a>>);

impl<'a> Features<'a> {
    /// After the flag of this name, or `None` if it fails.
    pub(crate) fn after(mut self, flag: &'a str) -> Option<Self> {
        let parts: Vec<&str> = flag.trim_matches('@').split('.').collect();
        let now = self.0.get(parts[1]).copied();
        let may_be = |value| match now {
            None => true,
            Some(Setting::Is(own)) => own == value,
            Some(Setting::IsNot(own)) => own != value,
        };
        let passes = match parts[..] {
            ["R", _] => now.is_some(),
            ["R", _, value] => now == Some(Setting::Is(value)),
            ["D", _] => now.is_none(),
            ["D", _, value] => now.is_none() || !may_be(value),
            ["U", _, value] => may_be(value),
            ["E", _, other] => now == self.0.get(other).copied(),
            _ => true,
        };
        match parts[..] {
            ["P" | "U", feature, value] => self.0.insert(feature, Setting::Is(value)),
            ["N", feature, value] => self.0.insert(feature, Setting::IsNot(value)),
            ["C", feature, ..] => self.0.remove(feature),
            _ => None,
        };
        passes.then_some(self)
    }
}
