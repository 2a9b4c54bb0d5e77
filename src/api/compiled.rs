//! What compiling gives.

use std::path::PathBuf;
use std::time::Duration;

use super::Transducer;
use crate::report::{Error, Location, Message};
use crate::runtime::Analyzer;

/// What a [`Compiler`](crate::Compiler) made.
#[derive(Clone, Debug)]
pub struct Compiled {
    pub(super) loaded: Loaded<Transducer>,
    pub(super) timings: Vec<Timing>,
}

impl Compiled {
    /// The likely mistakes, in reading order.
    pub fn warnings(&self) -> &[Message] {
        &self.loaded.warnings
    }

    /// Every file that it was made from, those that scripts name included.
    pub fn files(&self) -> &[PathBuf] {
        &self.loaded.files
    }

    /// The phases in the order in which they first ended, then the rules, slowest first.
    pub fn timings(&self) -> &[Timing] {
        &self.timings
    }

    /// Lays the net out for lookup and for saving.
    pub fn analyzer(&self) -> Result<Analyzer, Error> {
        self.loaded.value.analyzer()
    }

    /// The net.
    pub fn transducer(&self) -> &Transducer {
        &self.loaded.value
    }

    /// The net, for further algebra.
    pub fn into_transducer(self) -> Transducer {
        self.loaded.value
    }
}

/// Something made from a [`Grammar`](crate::Grammar), be it compiled now or taken from the cache.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded<T> {
    /// What was asked for.
    pub value: T,
    /// The grammar's likely mistakes, in reading order.
    pub warnings: Vec<Message>,
    /// Every file that it was made from, those that scripts name included.
    pub files: Vec<PathBuf>,
}

impl<T> Loaded<T> {
    pub(super) fn map<U>(self, change: impl FnOnce(T) -> U) -> Loaded<U> {
        Loaded { value: change(self.value), warnings: self.warnings, files: self.files }
    }
}

/// The time spent on a phase of a compilation, or on one rule. Those of several threads overlap.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Timing {
    /// The phase, or the rule's name or its first words.
    pub name: String,
    /// Where the rule is written; `None` for a phase.
    pub rule: Option<Location>,
    /// How long it took.
    pub time: Duration,
}
