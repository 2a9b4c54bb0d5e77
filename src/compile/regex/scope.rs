//! What a script has defined so far.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use super::Saved;
use crate::compile::graph::NetId;
use crate::fst::{FlagMode, Sym};
use crate::syntax::xfst::Expr;

/// The definitions, functions and variables that an expression sees.
#[derive(Clone, Default)]
pub(crate) struct Scope {
    pub(crate) nets: BTreeMap<String, NetId>,
    /// Functions of one name differ in their number of parameters.
    pub(crate) functions: BTreeMap<String, Vec<Arc<Function>>>,
    /// The classes of symbols that a merge fills in.
    pub(crate) lists: BTreeMap<Sym, Vec<Sym>>,
    /// What the script has saved, under the name that it used.
    pub(crate) saved: BTreeMap<PathBuf, Saved>,
    pub(crate) flag_is_epsilon: bool,
    /// `xerox-composition OFF`
    pub(crate) wildcards_skip_flags: bool,
}

pub(crate) struct Function {
    pub(crate) parameters: Vec<String>,
    /// `None` if it could not be read, which has been reported.
    pub(crate) body: Option<Expr>,
}

impl Scope {
    pub(crate) fn define(&mut self, name: &str, net: NetId) {
        self.nets.insert(name.to_owned(), net);
    }

    pub(crate) fn define_function(&mut self, name: &str, function: Function) {
        let namesakes = self.functions.entry(name.to_owned()).or_default();
        namesakes.retain(|other| other.parameters.len() != function.parameters.len());
        namesakes.push(Arc::new(function));
    }

    pub(crate) fn flag_mode(&self) -> FlagMode {
        match (self.flag_is_epsilon, self.wildcards_skip_flags) {
            (true, _) => FlagMode::Invisible,
            (false, true) => FlagMode::Unmatched,
            (false, false) => FlagMode::Ordinary,
        }
    }
}
