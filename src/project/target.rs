//! The variants of a grammar that a manifest names.

use std::path::PathBuf;

use crate::compile::Variant;
use crate::formats::Format;
use crate::report::Error;
use crate::source::nearest_name;

/// A variant of a project's grammar, from `[targets.NAME]` in its `morfa.toml`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Target {
    /// What the manifest calls it.
    pub name: String,
    /// The files that it is shipped as.
    pub outputs: Vec<TargetOutput>,
    pub(crate) variant: Variant,
}

/// A file that a [`Target`] is shipped as.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TargetOutput {
    /// Where it goes.
    pub path: PathBuf,
    /// What its extension names.
    pub format: Format,
    /// Whether the sides are to be swapped, for the format's lookup program to go the way that was asked for.
    pub is_inverted: bool,
}

impl Target {
    pub(crate) fn named<'a>(name: &str, all: &'a [Self]) -> Result<&'a Self, Error> {
        let names = || all.iter().map(|target| &*target.name);
        all.iter().find(|target| target.name == name).ok_or_else(|| {
            Error::new(format!("there is no target `{name}`")).with_help(
                match nearest_name(name, names()) {
                    Some(nearest) => format!("did you mean `{nearest}`?"),
                    None if all.is_empty() => {
                        "targets are defined in a project's morfa.toml, under `[targets.NAME]`"
                            .to_owned()
                    }
                    None => format!("the targets are {}", Vec::from_iter(names()).join(", ")),
                },
            )
        })
    }
}
