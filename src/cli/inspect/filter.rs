//! The options that narrow a net to the paths that match patterns.

use crate::fst::{Budget, Net, Side};
use crate::source::Error;
use crate::workbench::inspect::Pattern;

#[derive(clap::Args)]
pub(super) struct FilterArgs {
    /// Keep only the paths whose analysis matches a Perl-style pattern
    #[arg(long, value_name = "PATTERN", allow_hyphen_values = true)]
    match_upper: Option<String>,
    /// Keep only the paths whose written word matches a Perl-style pattern
    #[arg(long, value_name = "PATTERN", allow_hyphen_values = true)]
    match_lower: Option<String>,
}

/// Read apart from its use, so that a mistake shows before a long compilation.
pub(super) struct Filter(Vec<(Side, Pattern)>);

impl FilterArgs {
    pub(super) fn parse(&self) -> Result<Filter, Error> {
        let mut patterns = Vec::new();
        for (side, text) in [(Side::Upper, &self.match_upper), (Side::Lower, &self.match_lower)] {
            if let Some(text) = text {
                patterns.push((side, Pattern::parse(text)?));
            }
        }
        Ok(Filter(patterns))
    }
}

impl Filter {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn apply(&self, mut net: Net, budget: &Budget) -> Result<Net, Error> {
        for (side, pattern) in &self.0 {
            net.fst = pattern.restrict(&net.fst, *side, &net.symbols, budget)?;
        }
        Ok(net)
    }
}
