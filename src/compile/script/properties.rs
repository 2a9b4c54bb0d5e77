//! The `test` family. Weights play no part in it.

use super::Interpreter;
use super::interpreter::Done;
use crate::compile::regex::builtin::{ambiguous_domain, is_functional, is_identity};
use crate::fst::{Budget, Fst, OperationError, Side, Sym};
use crate::source::{Diagnostic, Span};
use crate::syntax::xfst::{Test, Text, Verb, excerpt, verb_named};

impl Interpreter<'_> {
    pub(super) fn assert(&mut self, test: &Text) -> Done {
        let Some(Verb::Test(kind)) = verb_named(&test.text) else {
            let error =
                Diagnostic::error(test.span, format!("`{}` is not a test", excerpt(&test.text)));
            return Err(self.cx.fail(error.help("write, for example, `assert test non-null`")));
        };
        self.test(kind, true, test.span)
    }

    pub(super) fn test(&mut self, test: Test, must_hold: bool, span: Span) -> Done {
        if self.failures > 0 || (self.console.is_none() && !must_hold) {
            return Ok(());
        }
        let compares = matches!(test, Test::Equivalent | Test::Overlap | Test::Sublanguage);
        let nets = self.need(1 + usize::from(compares), span)?;
        let nets = nets.into_iter().map(|net| self.cx.force(net)).collect::<Done<Vec<_>>>()?;
        let holds = holds(test, &nets[0], &nets[nets.len() - 1], &self.cx.options.budget)
            .map_err(|cause| self.cx.fail(cause.at(span, "what this test needs")))?;
        if let Some(console) = &mut self.console {
            console.answer(self.cx, holds)?;
        }
        if must_hold && !holds {
            let text = format!("`{}` does not hold", excerpt(self.cx.sources.slice(span)));
            return Err(self.cx.fail(Diagnostic::error(span, text)));
        }
        Ok(())
    }
}

/// The nets are minimal. Only a test that compares two looks at `second`.
fn holds(test: Test, top: &Fst, second: &Fst, budget: &Budget) -> Result<bool, OperationError> {
    let within =
        |a: &Fst, b: &Fst| Ok::<_, OperationError>(a.subtract(b, budget)?.trim().is_empty());
    let plain = || top.unweighted().into_owned().minimize(budget);
    Ok(match test {
        Test::Equivalent => within(top, second)? && within(second, top)?,
        Test::Sublanguage => within(top, second)?,
        Test::Overlap => !top.intersect(second, budget)?.trim().is_empty(),
        Test::Null => top.is_empty(),
        Test::NonNull => !top.is_empty(),
        Test::Functional => is_functional(top, budget)?,
        Test::Identity => is_identity(top, budget)?,
        Test::Unambiguous => ambiguous_domain(&plain()?, budget)?.is_empty(),
        Test::Sequential => top.states().all(|state| {
            let arcs = top.arcs(state);
            let clash = |a: Sym, b: Sym| a == b || a == Sym::EPSILON || b.is_wildcard();
            !arcs.windows(2).any(|pair| clash(pair[0].upper, pair[1].upper))
        }),
        Test::InfinitelyAmbiguous => top.components(|arc| arc.upper == Sym::EPSILON).has_cycle(),
        Test::Universal(side) => within(&Fst::universal(), &top.project(side))?,
        Test::Bounded(side) => is_bounded(top, side),
    })
}

/// Whether no cycle reads a symbol on `side`.
fn is_bounded(fst: &Fst, side: Side) -> bool {
    let component = fst.components(|_| true).of_node;
    fst.states().all(|state| {
        let mut reading = fst.arcs(state).iter().filter(|arc| arc.on(side) != Sym::EPSILON);
        reading.all(|arc| component[arc.target] != component[state])
    })
}
