//! What a GRAMMAR names, with its settings merged, and what is kept of it between runs.

mod cache;
mod manifest;
mod output;
mod recorder;
mod resolve;
pub mod samples;
mod settings;
mod target;

use crate::files::MANIFEST;

pub use cache::Cache;
pub(crate) use cache::Entry;
pub use manifest::find_project;
pub use output::{Output, Product, is_source_name};
pub(crate) use recorder::Recorder;
pub(crate) use resolve::{Project, resolve};
pub(crate) use settings::{Settings, check_warning_name};
pub use target::{Target, TargetOutput};
