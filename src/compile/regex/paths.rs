//! A union of many strings.

use super::lower::Path;
use crate::compile::graph::Op;
use crate::fst::{Arc, Budget, Builder, Fst, OperationError};

pub(crate) struct Paths(pub(crate) Vec<Path>);

impl Paths {
    pub(super) fn into_op(self) -> Op {
        Op::custom(move |_, budget| self.trie(budget))
    }

    /// A trie. Once the paths are sorted, each shares all that it can with the one before.
    pub(crate) fn trie(&self, budget: &Budget) -> Result<Fst, OperationError> {
        let mut sorted: Vec<&Path> = self.0.iter().collect();
        sorted.sort_unstable();
        let mut builder = Builder::default();
        let (mut states, mut previous) = (vec![Fst::START], &[][..]);
        for path in sorted {
            let shared = path.iter().zip(previous).take_while(|(a, b)| a == b).count();
            states.truncate(shared + 1);
            for (depth, &(upper, lower)) in path.iter().enumerate().skip(shared) {
                states.push(builder.add_state());
                builder.add_arc(states[depth], Arc::new(upper, lower, states[depth + 1]));
            }
            builder.set_final(states[path.len()], 0.0);
            budget.check(builder.bytes())?;
            previous = path;
        }
        Ok(builder.finish(&[]))
    }
}
