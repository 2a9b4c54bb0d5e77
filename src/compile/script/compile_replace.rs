//! `compile-replace`: what stands between `^[` and `^]` on one side of a path is a regular
//! expression, and is replaced by its strings.

use hashbrown::HashMap;

use super::Interpreter;
use super::interpreter::Done;
use crate::compile::graph::{NetId, Op};
use crate::compile::regex::{self};
use crate::fst::{Arc, Budget, Builder, Fst, OperationError, Side, StateId, Sym, joint_alphabet};
use crate::source::Span;

/// A stretch of a path, from an arc with `^[` to the next with `^]`.
struct Stretch {
    source: StateId,
    arcs: Vec<Arc>,
}

impl Interpreter<'_> {
    pub(super) fn compile_replace(&mut self, host: NetId, side: Side, span: Span) -> Done<NetId> {
        let fst = self.cx.force(host)?;
        let brackets = ["^[", "^]"].map(|name| self.cx.symbols.intern(name));
        let stretches = stretches(&fst, side, brackets, &self.cx.options.budget)
            .map_err(|cause| self.cx.fail(cause.at(span, "the result of `compile-replace`")))?;
        let (mut operands, mut ends) = (vec![host], Vec::new());
        let mut compiled: HashMap<String, NetId> = HashMap::new();
        for Stretch { source, arcs } in stretches {
            let text = self.expression_text(&arcs[1..arcs.len() - 1], side);
            let strings = match compiled.get(&text) {
                Some(&net) => net,
                None => {
                    let net = self.compile_text(&text, span)?;
                    *compiled.entry(text).or_insert(net)
                }
            };
            let kept = arcs.iter().map(|arc| arc.on(side.other())).filter(|&s| s != Sym::EPSILON);
            let kept = Op::Path(kept.map(|symbol| (symbol, symbol)).collect());
            let kept = self.cx.graph.add(kept, Vec::new(), span);
            let sides = if side == Side::Lower { vec![kept, strings] } else { vec![strings, kept] };
            operands.push(self.cx.graph.add(Op::Cross, sides, span));
            let weight = arcs.iter().map(|arc| arc.weight).sum();
            ends.push((source, Arc::epsilon(weight, arcs[arcs.len() - 1].target)));
        }
        let op = Op::custom(move |nets, budget| splice(nets, &ends, side, brackets[0], budget));
        Ok(self.cx.graph.add(op, operands, span))
    }

    fn expression_text(&self, arcs: &[Arc], side: Side) -> String {
        let separator = if self.session.variables.is_on("retokenize") { "" } else { " " };
        let symbols = arcs.iter().map(|arc| arc.on(side)).filter(|&symbol| symbol != Sym::EPSILON);
        symbols.map(|symbol| self.cx.symbols.name(symbol)).collect::<Vec<_>>().join(separator)
    }

    fn compile_text(&mut self, text: &str, command: Span) -> Done<NetId> {
        let file = self.cx.sources.add("<compile-replace>", text);
        regex::read(self.cx, self.cx.sources.whole(file), &self.session.scope).inspect_err(|_| {
            if let Some(error) = self.cx.diagnostics.last_mut() {
                error.related.push((command, "met on a path by this command".to_owned()));
            }
        })
    }
}

/// Every bracketed stretch, by a depth-first walk. Linear in their total length.
fn stretches(
    fst: &Fst,
    side: Side,
    [open, close]: [Sym; 2],
    budget: &Budget,
) -> Result<Vec<Stretch>, OperationError> {
    // With the nodes that each will need.
    const BYTES_PER_STRETCH: usize = 2_000;
    let (mut found, mut bytes) = (Vec::new(), 0);
    let mut on_path = vec![false; fst.state_count()];
    for source in fst.states() {
        for &first in fst.arcs(source).iter().filter(|arc| arc.on(side) == open) {
            let mut path = vec![(first, fst.arcs(first.target).iter())];
            on_path[first.target] = true;
            while let Some((last, onward)) = path.last_mut() {
                if fst.is_final(last.target) {
                    return Err(OperationError::Undefined("some `^[` has no `^]` after it"));
                }
                let Some(&arc) = onward.next() else {
                    on_path[last.target] = false;
                    path.pop();
                    continue;
                };
                if arc.on(side) == close {
                    let arcs: Vec<Arc> = path.iter().map(|step| step.0).chain([arc]).collect();
                    bytes += BYTES_PER_STRETCH + size_of_val(&*arcs);
                    budget.check(bytes)?;
                    found.push(Stretch { source, arcs });
                } else if arc.on(side) == open {
                    return Err(OperationError::Undefined(
                        "some `^[` follows another with no `^]` between",
                    ));
                } else if on_path[arc.target] || arc.upper.is_wildcard() || arc.lower.is_wildcard()
                {
                    return Err(OperationError::Undefined(
                        "a loop or a `?` stands between `^[` and `^]`",
                    ));
                } else {
                    on_path[arc.target] = true;
                    path.push((arc, fst.arcs(arc.target).iter()));
                }
            }
        }
    }
    Ok(found)
}

/// The host, `nets[0]`, without its opening brackets, and with each further net between its `ends`.
fn splice(
    nets: &[&Fst],
    ends: &[(StateId, Arc)],
    side: Side,
    open: Sym,
    budget: &Budget,
) -> Result<Fst, OperationError> {
    let alphabet = joint_alphabet(nets.iter().copied());
    let host = nets[0].extended(&alphabet, budget)?;
    let mut builder = Builder::default();
    for state in host.states() {
        if state != Fst::START {
            builder.add_state();
        }
        builder.set_final(state, host.final_weight(state));
        let outside = host.arcs(state).iter().filter(|arc| arc.on(side) != open);
        outside.for_each(|&arc| builder.add_arc(state, arc));
    }
    for (net, &(source, bridge)) in nets[1..].iter().zip(ends) {
        let start = builder.embed(&*net.extended(&alphabet, budget)?, bridge.target);
        builder.add_arc(source, Arc { target: start, ..bridge });
        budget.check(builder.bytes())?;
    }
    Ok(builder.finish(&alphabet))
}
