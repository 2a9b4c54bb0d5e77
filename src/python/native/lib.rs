//! `morfa._native`: what the Python package in `../morfa` needs of the library.
//!
//! Lookup is here whole, as its speed counts. All else crosses as plain data, for Python to shape.
//!
//! A fork copies one thread, so a lock that another holds would stay locked in the child. Hence what
//! threads share is locked only by the holder of the GIL, and a [job] owns what it works on.

mod algebra;
mod analyzer;
mod answers;
mod arguments;
mod inputs;
mod inspect;
mod job;
mod lookup;
mod messages;
mod net;
mod objects;
mod page;
mod pickling;
mod reading;
mod recent;
mod side;
mod sources;
mod text;
mod token;
mod words;

#[pyo3::pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    use crate::{
        algebra::{combine, substitute, transform},
        analyzer::Analyzer,
        inspect::{coverage, diff, paradigm, suggest},
        net::Net,
        reading::{Reading, restore_reading},
        sources::Sources,
        token::{Token, restore_token},
        words::Words,
    };

    #[pymodule_export]
    const PICKLE_VERSION: u32 = crate::pickling::VERSION;
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
