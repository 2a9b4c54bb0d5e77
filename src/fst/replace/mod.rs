//! Replace rules.

mod rule;

pub(crate) use rule::{Direction, Mapping, Output, Replacement, RuleGroup, Strategy};
