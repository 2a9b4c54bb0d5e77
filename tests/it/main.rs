//! The binary and the public library, as their users meet them.
#![cfg(feature = "cli")]

mod cascade;
mod diff;
mod explain;
mod formats;
mod inspect;
mod lexc;
mod limits;
mod lookup;
mod models;
mod phrase;
mod samples;
mod shell;
mod support;
mod testing;
mod twolc;
mod xfst;
