//! A grammar's tests: snapshots, GiellaLT YAML, and the tests in the comments of its sources.

mod exact;
mod expectations;
mod files;
mod junit;
mod lexc;
mod options;
mod outcome;
mod pairs;
mod runner;
mod snapshot;
mod words;
mod yaml;

pub(crate) use files::chosen_files;
pub use files::is_test_file;
pub use junit::junit;
pub use options::TestOptions;
pub use outcome::{Case, Suite};
pub(crate) use runner::Runner;
pub use words::Recording;
pub(crate) use words::snapshot_path;
