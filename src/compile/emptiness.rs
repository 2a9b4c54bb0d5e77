//! Naming the step at which a composition lost its last word.

use std::sync::Arc;

use super::graph::{NetId, Op};
use super::{Context, Reported};
use crate::fst::Fst;
use crate::source::{Diagnostic, Span, Warning};

pub(crate) const EMPTY_RESULT: Warning = Warning("empty-result");

impl Context {
    /// As [`Self::force`], for a net that is handed on as it is. A mirror image stays one, since the
    /// next step of a build as a rule reverses it again.
    pub(crate) fn force_as_result(&mut self, net: NetId) -> Result<Arc<Fst>, Reported> {
        self.graph.last = Some(net);
        let (fst, _) = self.evaluate(net).map_err(|error| self.fail(error))?;
        if fst.is_deterministic() || matches!(self.graph.node(net).op, Op::Compose(_) | Op::Reverse)
        {
            return Ok(fst);
        }
        self.force(net)
    }

    /// Builds a net and whatever it needs, and warns where a composition is left with no word. The
    /// result is remembered. It is minimal, unless it is the whole cascade's and far smaller otherwise.
    pub(crate) fn force(&mut self, net: NetId) -> Result<Arc<Fst>, Reported> {
        let (fst, emptied) = self.evaluate(net).map_err(|error| self.fail(error))?;
        for composition in emptied {
            let warning = find_step(self, composition);
            self.diagnostics.extend(warning);
        }
        let budget = &self.options.budget;
        let finished = match (self.graph.last == Some(net), &self.graph.node(net).op) {
            (false, _) => fst.minimize_shared(budget),
            _ if fst.is_minimal() => Ok(fst),
            // A composition has tried already, unless it gives a mirror image.
            (_, Op::Compose(_)) if fst.arcs(Fst::START).iter().any(|arc| arc.label() != 0) => {
                Ok(fst)
            }
            _ => Fst::clone(&fst).minimal_if_small(budget).map(Arc::new),
        };
        // Kept, so that it is not minimized again.
        finished.inspect(|fst| self.graph.remember(net, fst.clone())).map_err(|cause| {
            let error = self.graph.failure(net, cause, &self.sources);
            self.fail(error)
        })
    }
}

/// Redoes an empty composition in the order written, which the chain need not have kept.
fn find_step(cx: &mut Context, mut composition: NetId) -> Option<Diagnostic> {
    'inward: loop {
        let node = cx.graph.node(composition);
        let (&Op::Compose(flags), operands) = (&node.op, node.operands.clone()) else {
            return None;
        };
        let mut so_far = None;
        for (position, &step) in operands.iter().enumerate() {
            let (next, _) = cx.evaluate(step).ok()?;
            if next.is_empty() {
                composition = step;
                continue 'inward;
            }
            let Some(before) = so_far.replace(next.clone()) else { continue };
            let after = before
                .compose(&next, flags, &cx.options.budget)
                .ok()?
                .minimize(&cx.options.budget)
                .ok()?;
            if after.is_empty() {
                return Some(describe(cx, composition, step, position));
            }
            so_far = Some(after.into());
        }
        return None;
    }
}

fn describe(cx: &Context, composition: NetId, step: NetId, position: usize) -> Diagnostic {
    let (whole, node) = (cx.graph.node(composition).span, cx.graph.node(step));
    let written_here = whole.contains(node.span);
    let mention =
        node.name.as_deref().and_then(|name| mention(cx.sources.slice(whole), whole, name));
    let place = if written_here { node.span } else { mention.unwrap_or(whole) };
    let text = format!(
        "no word is left after step {} of this composition, `{}`",
        position + 1,
        node.title(&cx.sources)
    );
    let warning = Diagnostic::warning(EMPTY_RESULT, place, text)
        .label("accepts none of the strings that reach it")
        .help("a step must accept whole words: a rule `a -> b` lets the rest of a word through, but a pair `a:b` does not");
    if written_here { warning } else { warning.related(node.span, "the step is defined here") }
}

/// Where `name` last stands as a word of its own in `text`, which is at `span`.
fn mention(text: &str, span: Span, name: &str) -> Option<Span> {
    let (start, _) = text.rmatch_indices(name).find(|&(start, _)| {
        !text[..start].ends_with(char::is_alphanumeric)
            && !text[start + name.len()..].starts_with(char::is_alphanumeric)
    })?;
    let start = span.range().start + start;
    Some(Span::new(span.file, start, start + name.len()))
}
