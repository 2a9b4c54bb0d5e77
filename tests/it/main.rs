//! The binary and the public library, as their users meet them.
#![cfg(feature = "cli")]

mod cache;
mod cascade;
mod diff;
mod explain;
mod formats;
mod inspect;
mod lexc;
mod lexd;
mod library;
mod limits;
mod lookup;
mod lsp;
mod manual;
mod models;
mod outputs;
mod phrase;
mod projects;
mod samples;
mod shell;
mod stand_ins;
mod support;
mod testing;
mod text;
mod twolc;
mod xfst;
