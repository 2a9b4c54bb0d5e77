//! A `where` clause whose lists were meant to go in step.

use super::FORGOTTEN_MATCHED;
use crate::source::Diagnostic;
use crate::syntax::twolc::{Block, Centre, File, Rule, Word};

pub(super) fn forgotten_matched(file: &File<'_>) -> Vec<Diagnostic> {
    let blocks =
        file.rules.iter().flat_map(|rule| rule.blocks.iter().map(move |block| (rule, block)));
    blocks.filter_map(|(rule, block)| check(file, rule, block)).collect()
}

/// Lists of one length, of which one chooses the surface symbol. Taken freely, they ask for every
/// surface symbol in every case.
fn check(file: &File<'_>, rule: &Rule<'_>, block: &Block<'_>) -> Option<Diagnostic> {
    let (Centre::Pairs(pairs), None, [first, second, ..]) =
        (&rule.centre, block.matcher, &block.variables[..])
    else {
        return None;
    };
    let size = |value: &Word<'_>| {
        let set = file.sets.iter().rfind(|(name, _)| name.written == value.written);
        set.map_or(1, |(_, members)| members.len())
    };
    let length = |values: &[Word<'_>]| values.iter().map(size).sum::<usize>();
    let count = length(&first.1);
    let is_surface = |name: &Word<'_>| {
        pairs
            .iter()
            .any(|pair| !pair.bare && pair.surface.is_some_and(|word| word.written == name.written))
    };
    if count < 2
        || block.variables.iter().any(|(_, values)| length(values) != count)
        || !block.variables.iter().any(|(name, _)| is_surface(name))
    {
        return None;
    }
    let text = format!(
        "the rule \"{}\" has no `matched`, so each value of `{}` goes with every value of `{}`",
        rule.name, first.0.written, second.0.written
    );
    let help =
        "add `matched` before the `;` to take the lists in step, or `freely` if this is meant";
    Some(Diagnostic::warning(FORGOTTEN_MATCHED, first.0.span.to(second.0.span), text).help(help))
}
