//! twolc: two-level rules.
