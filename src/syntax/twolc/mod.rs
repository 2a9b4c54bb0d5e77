//! twolc text to a typed tree.

mod mistakes;
mod parse;
mod tree;

pub(crate) use parse::parse;
pub(crate) use tree::*;
