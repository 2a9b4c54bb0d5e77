//! A grammar's tests: snapshots, GiellaLT YAML, and the tests in the comments of its sources.

mod exact;
mod expectations;
mod junit;
mod lexc;
mod outcome;
mod pairs;
mod runner;
mod snapshot;
mod words;
mod yaml;

pub(crate) use junit::junit;
pub(crate) use outcome::{Case, Suite};
pub(crate) use runner::{Kind, Runner, Selection, TestFile};
pub(crate) use words::{Recording, snapshot_path};
