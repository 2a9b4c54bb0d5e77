//! The options that narrow a net to the paths that match patterns.

use morfa::inspect::Pattern;
use morfa::{Error, Side, Transducer};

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
        let sides = Side::BOTH.into_iter().zip([&self.match_upper, &self.match_lower]);
        let patterns = sides.filter_map(|(side, text)| {
            Some(Pattern::parse(text.as_ref()?).map(|pattern| (side, pattern)))
        });
        patterns.collect::<Result<_, _>>().map(Filter)
    }
}

impl Filter {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn apply(&self, net: Transducer) -> Result<Transducer, Error> {
        self.0.iter().try_fold(net, |net, (side, pattern)| net.matching(pattern, &[*side]))
    }
}
