//! The two ways in which insertions go wrong: everywhere, or never enough.

use super::*;
use crate::syntax::twolc::escape;
use crate::twolevel::machine::{BEGIN, Condition, MATCHED};
use crate::twolevel::rules::{Breach, Rules};

pub(in super::super) fn insertions(rules: &Rules, symbols: &Symbols) -> Vec<Diagnostic> {
    let mut findings: Vec<Diagnostic> = Vec::new();
    for constraint in rules.gaps.iter().map(|&gap| &rules.constraints[gap as usize]) {
        let (Some(pair), &[(rule, condition)]) = (constraint.pair, &constraint.conditions[..])
        else {
            continue;
        };
        let (rule, shown) = (&rules.rules[rule], show(rules.alphabet.pair(pair), symbols));
        let limits = |other: &u32| rules.constraints[*other as usize].breach != Breach::NotApplied;
        let machine = &rules.machine;
        let open_side = match &machine.conditions[condition] {
            Condition::Anywhere(contexts) => {
                contexts.iter().find_map(|context| match (context.left, context.right) {
                    (_, MATCHED) => Some("right"),
                    (BEGIN, _) => Some("left"),
                    _ => None,
                })
            }
            Condition::Except(..) => None,
        };
        let finding = if let Some(side) = open_side {
            let text = format!(
                "the rule \"{}\" rejects every word that it applies to: with nothing on the {side}, `{shown}` is called for again beside itself",
                rule.name
            );
            let written = rules.alphabet.pair(pair).1;
            let guard = format!("\\0:{}", escape(symbols.name(written)));
            Diagnostic::warning(ONE_SIDED_INSERTION, rule.span, text)
                .help(format!("put `{guard}` on the {side} of `_`"))
        } else if !rules.triggered[pair].iter().any(limits) {
            let text = format!(
                "the rule \"{}\" calls for `{shown}`, but no rule keeps it from being inserted everywhere",
                rule.name
            );
            Diagnostic::warning(FREE_INSERTION, rule.span, text)
                .help("write `<=>` in place of `<=`")
        } else {
            continue;
        };
        if findings.last().is_none_or(|last| last.span != finding.span) {
            findings.push(finding);
        }
    }
    findings
}
