//! Two-level rules, and their intersecting composition with a lexicon.
//!
//! No rule is ever built as an automaton of its own. Each side of each context becomes a small
//! automaton (`fragment`, `machine`). A state of all rules together is the set of left contexts under
//! way and a Boolean `claim` about the right ones; the `runner` makes such states on demand, as the
//! `product` walks the lexicon, and the `lookahead` lets it forget whatever cannot matter further on.
//!
//! # Using the rules by themselves
//!
//! [`compile`] gives the [`Rules`] of a file. In a cascade, the node that [`apply`] returned is an
//! `Op::Custom` of an [`Application`], whose one operand, if any, is the net before it:
//!
//! ```text
//! let Op::Custom(operation) = &cx.graph.node(net).op else { … };
//! let rules = &(&**operation as &dyn Any).downcast_ref::<Application>()?.rules;
//! ```
//!
//! [`Rules::surfaces`] lists the feasible pairs of a lexical symbol, and [`Rules::judge`] says which
//! rules reject a string of pairs, and where.

mod alphabet;
mod bits;
mod claim;
mod fragment;
mod grammar;
mod judge;
mod letters;
mod lookahead;
mod machine;
mod pattern;
mod product;
mod rules;
mod runner;
mod specificity;
#[cfg(test)]
mod tests;
mod variables;

use std::sync::Arc;

use self::grammar::Grammar;
pub(crate) use self::judge::Rejection;
use self::letters::Letters;
use self::lookahead::Lookahead;
use self::product::Product;
pub(crate) use self::rules::{Breach, Rule, Rules};
use super::graph::{NetId, Op, Operation};
use super::{Context, Reported};
use crate::fst::{Budget, Fst, Refusal};
use crate::source::{FileId, Span, Warning};
use crate::syntax::twolc;

pub(crate) const WARNINGS: &[Warning] = &[];

/// Parses, checks and compiles a twolc file. Its symbols join `cx.symbols`.
pub(crate) fn compile(cx: &mut Context, file: FileId) -> Result<Arc<Rules>, Reported> {
    let text = cx.sources.text(file).clone();
    let tree = cx.timings.phase("parse twolc", || twolc::parse(&text, file, cx.options.syntax));
    let tree = tree.map_err(|errors| {
        cx.diagnostics.extend(errors);
        Reported
    })?;
    let rules = cx.timings.phase("compile two-level rules", || {
        let mut grammar = Grammar::resolve(&tree, &mut cx.symbols, &cx.options.budget);
        if !grammar.errors.is_empty() {
            return Err(std::mem::take(&mut grammar.errors));
        }
        Rules::compile(&tree, grammar, &cx.options, &cx.timings).map_err(|error| vec![error])
    });
    rules.map(Arc::new).map_err(|errors| {
        cx.diagnostics.extend(errors);
        Reported
    })
}

/// Parses and checks a twolc file, and applies it to `before`, or with `None` to any string.
pub(crate) fn apply(
    cx: &mut Context,
    file: FileId,
    before: Option<NetId>,
) -> Result<NetId, Reported> {
    let rules = compile(cx, file)?;
    let application = Arc::new(Application { rules });
    Ok(cx.graph.add(Op::Custom(application), before.into_iter().collect(), Span::new(file, 0, 0)))
}

/// The graph's operation that applies two-level rules to the lower side of its operand.
pub(crate) struct Application {
    pub(crate) rules: Arc<Rules>,
}

impl Operation for Application {
    fn apply(&self, operands: &[&Fst], budget: &Budget) -> Result<Fst, Refusal> {
        let anything = Fst::universal();
        let lexicon = operands.first().copied().unwrap_or(&anything);
        let lexicon = lexicon.extended(&self.rules.symbols(), budget)?;
        let letters = Letters::of(&lexicon, &self.rules);
        let lookahead = Lookahead::of(&lexicon, &self.rules, &letters, budget)?;
        Product::new(&lexicon, &self.rules, &letters, &lookahead).build(budget)
    }
}
