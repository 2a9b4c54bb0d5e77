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
mod lint;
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

use std::sync::{Arc, OnceLock};

use self::grammar::Grammar;
pub(crate) use self::judge::Rejection;
use self::letters::Letters;
use self::lookahead::Lookahead;
use self::product::Product;
pub(crate) use self::rules::{Breach, Rule, Rules};
use super::graph::{NetId, Op, Operation};
use super::{Context, Reported};
use crate::fst::{Budget, Fst, Refusal};
use crate::source::{Diagnostic, FileId, Span, Warning};
use crate::syntax::twolc;

pub(crate) const WARNINGS: &[Warning] = lint::WARNINGS;

/// Parses, checks and compiles a twolc file. Its symbols join `cx.symbols`.
pub(crate) fn compile(cx: &mut Context, file: FileId) -> Result<Arc<Rules>, Reported> {
    let Context { sources, symbols, options, timings, diagnostics, .. } = cx;
    let text = sources.text(file);
    let tree = timings.phase("parse twolc", || twolc::parse(text, file, options.syntax));
    let tree = tree.map_err(|errors| {
        diagnostics.extend(errors);
        Reported
    })?;
    timings.phase("compile two-level rules", || {
        let known_before = symbols.len();
        let mut grammar = Grammar::resolve(&tree, symbols, &options.budget);
        let mut findings = std::mem::take(&mut grammar.errors);
        if findings.is_empty() {
            findings = lint::check(text, &tree, &grammar, symbols, known_before);
        }
        let failed = findings.iter().any(Diagnostic::is_error);
        diagnostics.extend(findings);
        if failed {
            return Err(Reported);
        }
        let rules = Rules::compile(&tree, grammar, options, timings).map_err(|error| {
            diagnostics.push(error);
            Reported
        })?;
        diagnostics.extend(lint::insertions(&rules, symbols));
        Ok(Arc::new(rules))
    })
}

/// Compiles a twolc file and applies it to `before`, or with `None` to any string.
///
/// The result is built at once, because what the rules do to the lexicon is checked as well.
pub(crate) fn apply(
    cx: &mut Context,
    file: FileId,
    before: Option<NetId>,
) -> Result<NetId, Reported> {
    let rules = compile(cx, file)?;
    let application = Arc::new(Application { rules, findings: OnceLock::new() });
    let start = Span::new(file, 0, 0);
    let net = cx.graph.add(Op::Custom(application.clone()), before.into_iter().collect(), start);
    cx.force(net)?;
    if let Some(findings) = application.findings.get() {
        let warnings = lint::report(cx, &application.rules, findings, before, start);
        cx.diagnostics.extend(warnings);
    }
    Ok(net)
}

/// The graph's operation that applies two-level rules to the lower side of its operand.
pub(crate) struct Application {
    pub(crate) rules: Arc<Rules>,
    findings: OnceLock<lint::Findings>,
}

impl Operation for Application {
    fn apply(&self, operands: &[&Fst], budget: &Budget) -> Result<Fst, Refusal> {
        let anything = Fst::universal();
        let given = operands.first().copied().unwrap_or(&anything);
        let lexicon = given.extended(&self.rules.symbols(), budget)?;
        let letters = Letters::of(&lexicon, &self.rules);
        let lookahead = Lookahead::of(&lexicon, &self.rules, &letters, budget)?;
        let mut product = Product::new(&lexicon, &self.rules, &letters, &lookahead);
        let net = product.build(budget)?;
        let check = || lint::Findings::of(given, &self.rules, product, budget);
        let (net, findings) = rayon::join(|| net.minimize(budget), check);
        self.findings.get_or_init(|| findings);
        net
    }

    fn phase(&self) -> &'static str {
        "apply two-level rules"
    }
}
