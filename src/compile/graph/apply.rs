//! What each operation does.

use std::sync::Arc;

use super::{Op, chain};
use crate::compile::options::Options;
use crate::fst::{Budget, Fst, OperationError, Sym, Symbols, joint_alphabet};
use crate::syntax::Dialect;

/// The minimal net for `op`. There are as many operands as [`Op`] says. A stored net, a reversal
/// and some compositions are left short of minimal, until an operation needs more.
pub(super) fn apply(
    op: &Op,
    operands: Vec<Arc<Fst>>,
    symbols: &Symbols,
    options: &Options,
    is_last: bool,
) -> Result<Arc<Fst>, OperationError> {
    let budget = &options.budget;
    let prepared = |fst: Arc<Fst>| match op {
        Op::Compose(_) | Op::Reverse | Op::Invert | Op::Union | Op::Concatenate => Ok(fst),
        _ if fst.is_deterministic() && needs_no_minimal_operand(op) => Ok(fst),
        _ => fst.minimize_shared(budget),
    };
    let operands = operands.into_iter().map(prepared).collect::<Result<Vec<_>, _>>()?;
    let flags_stay_apart = options.syntax.dialect == Dialect::Hfst
        && matches!(
            op,
            Op::Union | Op::Concatenate | Op::Intersect | Op::Subtract | Op::Complement
        );
    let operands = if flags_stay_apart { knowing_all_flags(operands) } else { operands };
    let nets: Vec<&Fst> = operands.iter().map(|fst| &**fst).collect();
    let plain = match op {
        Op::Compose(flags) => return chain::compose_all(operands, *flags, is_last, budget),
        Op::Constant(fst) => return Ok(fst.clone()),
        Op::Path(pairs) => Fst::path(pairs),
        Op::OneOf(symbols) => Fst::one_of(symbols),
        Op::Any => Fst::any(),
        Op::Union => union(&nets, budget)?,
        Op::Concatenate => Fst::concatenate(&nets, budget)?,
        Op::Intersect => nets[1..]
            .iter()
            .try_fold(nets[0].clone(), |all, next| all.intersect(next, budget)?.minimize(budget))?,
        Op::Repeat { min, max } => nets[0].repeat(*min, *max, budget)?,
        Op::Complement if flags_stay_apart => {
            Fst::universal().knowing(&flags_of(&nets)).subtract(nets[0], budget)?
        }
        Op::Complement => nets[0].complement(budget)?,
        Op::TermComplement => Fst::any().subtract(nets[0], budget)?,
        Op::Contains if !nets[0].is_acceptor() => nets[0].contains(budget)?,
        Op::Contains => nets[0].unweighted().contains(budget)?,
        Op::ContainsOne => nets[0].contains_one(budget)?,
        Op::ContainsAtMostOne => nets[0].contains_at_most_one(budget)?,
        Op::Invert => return Ok(Arc::new(nets[0].invert())),
        Op::Reverse => return Ok(Arc::new(nets[0].reverse())),
        Op::Project(side) => nets[0].project(*side),
        Op::Weigh(weight) => nets[0].weighed(*weight),
        Op::SubstituteSymbol { old, new } => nets[0].substitute_symbol(*old, new, budget)?,
        Op::EliminateFlags(feature) => {
            nets[0].eliminate_flags(feature.as_deref(), symbols, budget)?
        }
        Op::TwoSidedFlags => nets[0].two_sided_flags(),
        Op::MirrorFlags(erased) => nets[0].mirror_flags(*erased),
        Op::PruneAlphabet => nets[0].clone().prune_alphabet(),
        Op::Subtract => nets[0].subtract(nets[1], budget)?,
        Op::Cross => nets[0].cross(nets[1], budget)?,
        Op::PriorityUnion(side) => nets[0].priority_union(nets[1], *side, budget)?,
        Op::LenientCompose(flags) => nets[0].lenient_compose(nets[1], *flags, budget)?,
        Op::Ignore => nets[0].ignore(nets[1], true, budget)?,
        Op::IgnoreInside => nets[0].ignore(nets[1], false, budget)?,
        Op::Shuffle => nets[0].shuffle(nets[1], budget)?,
        Op::Precedes => nets[0].precedes(nets[1], budget)?,
        Op::LeftQuotient => nets[0].left_quotient(nets[1], budget)?,
        Op::RightQuotient => nets[0].right_quotient(nets[1], budget)?,
        Op::SubstituteNet(old, wildcards) => {
            nets[0].substitute_net(*old, nets[1], *wildcards, budget)?
        }
        Op::Restrict => {
            let contexts: Vec<_> =
                nets[1..].chunks_exact(2).map(|pair| (pair[0], pair[1])).collect();
            nets[0].restrict(&contexts, budget)?
        }
        Op::Replace(rules) => rules.map(|&operand| nets[operand]).compile(budget)?,
        Op::Lexicon(lexicon) => lexicon.build(&nets, budget)?,
        Op::TwoLevel(rules) => rules.apply(nets.first().copied(), budget)?,
        Op::Custom(function) => function(&nets, budget)?,
    };
    // Many a step on flags finds nothing to do.
    if let [only] = &operands[..]
        && only.is_identical_to(&plain)
    {
        return Ok(only.clone());
    }
    drop(operands);
    let minimal = plain.minimize(budget)?;
    // As in foma and HFST, the symbols of an empty intersection or difference split no input.
    let is_void = minimal.is_empty() && matches!(op, Op::Intersect | Op::Subtract);
    Ok(Arc::new(if is_void { minimal.prune_alphabet() } else { minimal }))
}

fn needs_no_minimal_operand(op: &Op) -> bool {
    matches!(
        op,
        Op::Project(_)
            | Op::MirrorFlags(_)
            | Op::TwoSidedFlags
            | Op::PruneAlphabet
            | Op::TwoLevel(_)
            | Op::Intersect
            | Op::Subtract
            | Op::Repeat { .. }
            | Op::SubstituteSymbol { .. }
    )
}

fn flags_of(nets: &[&Fst]) -> Vec<Sym> {
    let mut flags = joint_alphabet(nets.iter().copied().filter(|net| net.has_flags()));
    flags.retain(|symbol| symbol.is_flag());
    flags
}

/// In HFST, the wildcards of one operand do not come to match the flags of another.
fn knowing_all_flags(operands: Vec<Arc<Fst>>) -> Vec<Arc<Fst>> {
    let flags = flags_of(&Vec::from_iter(operands.iter().map(|fst| &**fst)));
    let knowing = |fst: Arc<Fst>| match fst.has_wildcards() && !flags.is_empty() {
        true => Arc::new(Arc::unwrap_or_clone(fst).knowing(&flags)),
        false => fst,
    };
    operands.into_iter().map(knowing).collect()
}

/// Nets with wildcards are joined two at a time: all at once, their subsets can be exponentially many
/// where the minimal net is small. Word lists are quickest joined all at once.
fn union(nets: &[&Fst], budget: &Budget) -> Result<Fst, OperationError> {
    if nets.iter().filter(|net| net.has_wildcards()).count() <= 2 {
        return Fst::union(nets, budget);
    }
    let (first, second) = nets.split_at(nets.len() / 2);
    let half = |nets| union(nets, budget)?.minimize(budget);
    Fst::union(&[&half(first)?, &half(second)?], budget)
}
