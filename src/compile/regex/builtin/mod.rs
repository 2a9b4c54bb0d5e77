//! The built-in functions, and the other operations that only the xfst language has.

mod ambiguity;
mod copies;
mod identity;
mod merging;
mod rewiring;
mod spelling;

use std::collections::BTreeMap;
use std::sync::Arc;

pub(crate) use ambiguity::ambiguous_domain;
pub(crate) use identity::{is_functional, is_identity};
pub(crate) use rewiring::{compact_alphabet, labels, substrings};
pub(crate) use spelling::levenshtein;

use super::lower::{Lowered, Lowering};
use crate::compile::graph::{NetId, Op};
use crate::fst::{Budget, FlagMode, Fst, HostWildcards, OperationError, Sym};
use crate::source::{Diagnostic, Span};
use crate::syntax::xfst::Builtin;

type Built = Result<Fst, OperationError>;

/// `_edit(most)`
pub(super) fn edits(most: u64) -> Op {
    Op::custom(move |_, budget| levenshtein(most, budget))
}

/// `template .<m. filler`
pub(super) fn merge(lists: BTreeMap<Sym, Vec<Sym>>) -> Op {
    Op::custom(move |nets, budget| merging::merge(nets[0], nets[1], &lists, budget))
}

impl Lowering<'_> {
    /// `arguments` are as many as the function takes.
    pub(crate) fn builtin(&mut self, builtin: Builtin, arguments: &[NetId], span: Span) -> Lowered {
        let op = match builtin {
            // These make new symbols, which only the reading thread may do.
            Builtin::LetterMachine | Builtin::LowerUnique | Builtin::LowerUniqueOrEpsilon => {
                let (fst, symbols) = (self.cx.force(arguments[0])?, &mut self.cx.symbols);
                let respelt = match builtin {
                    Builtin::LetterMachine => spelling::letter_machine(&fst, symbols),
                    _ => spelling::lower_unique(&fst, builtin != Builtin::LowerUnique, symbols),
                };
                return Ok(self.add(Op::Constant(Arc::new(respelt)), &[], span));
            }
            Builtin::SubstituteLabel => {
                let symbol = self.single_symbol(arguments[1], "_sublabel", span)?;
                let op = Op::SubstituteNet(symbol, HostWildcards::MatchNewSymbols);
                return Ok(self.add(op, &[arguments[0], arguments[2]], span));
            }
            Builtin::LeftRewrite => {
                let (edge, empty) =
                    (self.add(Op::OneOf(vec![Sym::BOUNDARY]), &[], span), self.empty_string(span));
                let left = self.add(Op::Concatenate, &[edge, arguments[0]], span);
                return Ok(self.simple_rule(arguments[1], None, (left, empty), span));
            }
            Builtin::Flatten => {
                let filler = self.single_symbol(arguments[1], "_flatten", span)?;
                Op::custom(move |nets, budget| rewiring::flatten(nets[0], filler, budget))
            }
            Builtin::AddLoop => loops(|_| true),
            Builtin::AddFinalLoop => loops(|is_final| is_final),
            Builtin::AddNonFinalLoop => loops(|is_final| !is_final),
            Builtin::AddSink => Op::custom(|nets, budget| rewiring::add_sink(nets[0], budget)),
            Builtin::AllFinal => Op::custom(|nets, _| Ok(rewiring::all_final(nets[0]))),
            Builtin::MarkTail => {
                Op::custom(|nets, budget| rewiring::mark_tail(nets[0], nets[1], budget))
            }
            Builtin::Close => {
                Op::custom(|nets, _| Ok(rewiring::without(nets[0], Sym::is_wildcard)))
            }
            Builtin::CloseUnknown => Op::custom(|nets, _| {
                Ok(rewiring::without(nets[0], |symbol| symbol == Sym::UNKNOWN))
            }),
            Builtin::AmbiguousDomain => {
                Op::custom(|nets, budget| ambiguous_domain(nets[0], budget))
            }
            Builtin::AmbiguousPart => Op::custom(|nets, budget| {
                ambiguous_domain(nets[0], budget)?.compose(nets[0], FlagMode::Ordinary, budget)
            }),
            Builtin::UnambiguousPart => Op::custom(|nets, budget| {
                let inputs = ambiguous_domain(nets[0], budget)?.complement(budget)?;
                inputs.compose(nets[0], FlagMode::Ordinary, budget)
            }),
            Builtin::NotIdentity => {
                Op::custom(|nets, budget| identity::changed_inputs(nets[0], budget))
            }
            Builtin::EqualSubstrings => Op::custom(|nets, budget| {
                copies::equal_substrings(nets[0], nets[1], nets[2], budget)
            }),
            Builtin::IsIdentity => truth(is_identity),
            Builtin::IsFunctional => truth(is_functional),
            Builtin::IsUnambiguous => {
                truth(|fst, budget| Ok(ambiguous_domain(fst, budget)?.is_empty()))
            }
        };
        Ok(self.add(op, arguments, span))
    }

    fn single_symbol(&mut self, net: NetId, function: &str, span: Span) -> Lowered<Sym> {
        match self.cx.force(net)?.all_arcs() {
            [arc] if arc.upper == arc.lower && arc.upper.is_ordinary() => Ok(arc.upper),
            _ => {
                let text = format!("the second argument of `{function}` must be one symbol");
                Err(self.cx.fail(Diagnostic::error(span, text)))
            }
        }
    }
}

fn loops(wanted: fn(bool) -> bool) -> Op {
    Op::custom(move |nets, budget| rewiring::add_loops(nets[0], nets[1], wanted, budget))
}

/// The empty string stands for true, and the empty language for false.
fn truth(test: fn(&Fst, &Budget) -> Result<bool, OperationError>) -> Op {
    Op::custom(move |nets, budget| {
        Ok(if test(nets[0], budget)? { Fst::empty_string() } else { Fst::nothing() })
    })
}

/// A symbol as an acceptor has it, where the only wildcard is the identity.
fn accepted(symbol: Sym) -> Sym {
    if symbol == Sym::UNKNOWN { Sym::IDENTITY } else { symbol }
}
