//! `@D.F.A@` after `@N.F.B@`, which fails in foma's lookup and passes in HFST's.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use super::graph::{NetId, Op};
use super::{Context, Reported, lint};
use crate::fst::{self, Builder, Flag, FlagOp, Fst, Side, Sym, Symbols};
use crate::syntax::{Dialect, dialect_difference};

/// The finished net as the dialect reads it, with a warning if there is none and it matters.
pub(super) fn read_by_dialect(
    cx: &mut Context,
    net: NetId,
    fst: Arc<Fst>,
) -> Result<Arc<Fst>, Reported> {
    let dialect = cx.options.syntax.dialect;
    let disputed =
        if dialect == Dialect::Foma { Vec::new() } else { disputed_tests(&fst, &cx.symbols) };
    let Some(&(negative, test)) = disputed.first() else { return Ok(fst) };
    if dialect == Dialect::Standard {
        let [negative_name, name] = [negative, test].map(|symbol| cx.symbols.name(symbol));
        let text =
            format!("`{name}` after `{negative_name}` fails here and in foma, but passes in HFST");
        let advice = "set a value of its own with `@P…@`, in place of the negative setting";
        let warning =
            dialect_difference("negative flag", lint::place_of(cx, net, test), text, advice);
        cx.warn(warning);
        return Ok(fst);
    }
    let replacements = positive_twins(&fst, &disputed, &mut cx.symbols);
    let op = Op::custom(move |nets, _| Ok(with_replacements(nets[0], &replacements)));
    let net = cx.graph.add(op, vec![net], cx.graph.node(net).span);
    cx.force(net)
}

/// Each negative setting that some path takes to a `D` flag of another value, with that flag.
/// Linear in the net for each negative flag.
fn disputed_tests(fst: &Fst, symbols: &Symbols) -> Vec<(Sym, Sym)> {
    let flags =
        || fst.alphabet().iter().filter_map(|&symbol| Some((symbol, symbols.flag(symbol)?)));
    let mut disputed = Vec::new();
    for (negative, setting) in flags().filter(|(_, flag)| flag.op == FlagOp::Negative) {
        let of_feature: HashMap<Sym, Flag<'_>> =
            flags().filter(|(_, flag)| flag.feature == setting.feature).collect();
        let is_disputed = |flag: &Flag<'_>| {
            flag.op == FlagOp::Disallow && flag.value.is_some() && flag.value != setting.value
        };
        if !of_feature.values().any(is_disputed) {
            continue;
        }
        let test = Side::BOTH.into_iter().find_map(|side| {
            let setters = fst.all_arcs().iter().filter(|arc| arc.on(side) == negative);
            let mut pending: Vec<_> = setters.map(|arc| arc.target).collect();
            let mut seen = vec![false; fst.state_count()];
            while let Some(state) = pending.pop() {
                if std::mem::replace(&mut seen[state], true) {
                    continue;
                }
                for arc in fst.arcs(state) {
                    match arc.on(side).is_flag().then(|| of_feature.get(&arc.on(side))).flatten() {
                        Some(flag) if is_disputed(flag) => return Some(arc.on(side)),
                        Some(flag)
                            if flag.op.apply(-1, flag.value.map_or(0, |_| 1)) != Some(-1) => {}
                        _ => pending.push(arc.target),
                    }
                }
            }
            None
        });
        disputed.extend(test.map(|test| (negative, test)));
    }
    disputed
}

/// The two flags that take the place of each flag of a disputed feature. A twin feature holds its
/// positive settings alone, and the `D` flags test that one.
fn positive_twins(
    fst: &Fst,
    disputed: &[(Sym, Sym)],
    symbols: &mut Symbols,
) -> HashMap<Sym, [Sym; 2]> {
    let feature = |&(negative, _): &(Sym, Sym)| Some(symbols.flag(negative)?.feature.to_owned());
    let features: HashSet<String> = disputed.iter().filter_map(feature).collect();
    let mut replacements = HashMap::new();
    for &symbol in fst.alphabet() {
        let Some(flag) = symbols.flag(symbol).filter(|flag| features.contains(flag.feature)) else {
            continue;
        };
        let twin = format!("{}_positive", flag.feature);
        let (first, second) = match (flag.op, flag.value) {
            (FlagOp::Positive | FlagOp::Unify, Some(value)) => {
                (symbol, format!("@P.{twin}.{value}@"))
            }
            (FlagOp::Negative | FlagOp::Clear, _) => (symbol, format!("@C.{twin}@")),
            (FlagOp::Disallow, Some(value)) => (Sym::EPSILON, format!("@D.{twin}.{value}@")),
            _ => continue,
        };
        replacements.insert(symbol, [first, symbols.intern(&second)]);
    }
    replacements
}

fn with_replacements(fst: &Fst, replacements: &HashMap<Sym, [Sym; 2]>) -> Fst {
    let mut builder = Builder::with_states(fst.state_count());
    for state in fst.states() {
        builder.set_final(state, fst.final_weight(state));
        for &arc in fst.arcs(state) {
            let in_turn =
                |symbol| replacements.get(&symbol).copied().unwrap_or([symbol, Sym::EPSILON]);
            let (upper, lower, middle) =
                (in_turn(arc.upper), in_turn(arc.lower), builder.add_state());
            builder.add_arc(
                state,
                fst::Arc { upper: upper[0], lower: lower[0], target: middle, ..arc },
            );
            builder.add_arc(middle, fst::Arc::new(upper[1], lower[1], arc.target));
        }
    }
    builder.finish(fst.alphabet())
}
