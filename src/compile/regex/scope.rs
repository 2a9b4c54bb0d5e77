//! What a script has defined so far.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use super::Saved;
use crate::compile::graph::NetId;
use crate::fst::{FlagMode, Sym};
use crate::syntax::xfst::{Expr, is_compound_name};

/// The definitions, functions and variables that an expression sees.
#[derive(Clone, Default)]
pub(crate) struct Scope {
    pub(crate) nets: BTreeMap<String, NetId>,
    /// The names in `nets` and `functions` that the parser must know to read them as one word.
    pub(crate) compound_names: Vec<String>,
    /// Functions of one name differ in their number of parameters.
    pub(crate) functions: BTreeMap<String, Vec<Arc<Function>>>,
    /// The classes of symbols that a merge fills in.
    pub(crate) lists: BTreeMap<Sym, Vec<Sym>>,
    /// What the script has saved, under the name that it used.
    pub(crate) saved: BTreeMap<PathBuf, Saved>,
    /// The name for the empty string in AT&T text, if the script has set one.
    pub(crate) att_epsilon: Option<String>,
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
        self.note_name(name);
        self.nets.insert(name.to_owned(), net);
    }

    pub(crate) fn undefine(&mut self, name: &str) {
        self.nets.remove(name);
        self.functions.remove(name);
        self.compound_names.retain(|other| other != name);
    }

    fn note_name(&mut self, name: &str) {
        if is_compound_name(name) && !self.compound_names.iter().any(|other| other == name) {
            self.compound_names.push(name.to_owned());
        }
    }

    pub(crate) fn define_function(&mut self, name: &str, function: Function) {
        self.note_name(name);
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
