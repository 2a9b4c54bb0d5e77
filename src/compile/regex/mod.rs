//! Regular expressions to nodes of the graph.

use super::graph::NetId;
use super::{Context, Reported};
use crate::source::{Span, Warning};

pub(crate) const WARNINGS: &[Warning] = &[];

/// The definitions, functions and variables that an expression sees.
#[derive(Clone, Default)]
pub(crate) struct Scope {}

impl Scope {
    pub(crate) fn define(&mut self, _name: &str, _net: NetId) {
        todo!()
    }
}

/// Parses and lowers the one expression that fills `span`, which may end in a `;`.
pub(crate) fn read(_cx: &mut Context, _span: Span, _scope: &Scope) -> Result<NetId, Reported> {
    todo!()
}
