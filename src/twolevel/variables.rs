//! The instances of a rule with a `where` clause.

use crate::fst::Budget;
use crate::source::Diagnostic;
use crate::syntax::twolc::{Block, Matcher, Rule, Word};

/// Variables' names, each with its value.
pub(crate) type Bindings<'a> = Vec<(&'a str, Word<'a>)>;

/// What one instance of a rule takes once it is compiled, roughly.
const INSTANCE_BYTES: usize = 4096;

/// One set of bindings for each instance of `rule`. `members` gives a set's members by its name.
pub(crate) fn instances<'a: 's, 's>(
    rule: &Rule<'a>,
    members: impl Fn(&Word) -> Option<&'s [Word<'a>]>,
    budget: &Budget,
) -> Result<Vec<Bindings<'a>>, Diagnostic> {
    let check = |count: usize| {
        let cause = budget.check(count.saturating_mul(INSTANCE_BYTES));
        cause.map_err(|cause| {
            cause.at(rule.span, &format!("every case of the rule \"{}\"", rule.name))
        })
    };
    let mut instances = vec![Vec::new()];
    for block in &rule.blocks {
        let values = values(block, &members)?;
        let mut choices: Vec<Vec<usize>> = vec![Vec::new()];
        if let (Some(Matcher::Matched), Some(first)) = (block.matcher, values.first()) {
            choices = (0..first.len()).map(|position| vec![position; values.len()]).collect();
        } else {
            for list in &values {
                check(choices.len().saturating_mul(list.len()))?;
                let longer = |choice: &Vec<usize>| {
                    let free = |position: &usize| {
                        block.matcher != Some(Matcher::Mixed) || !choice.contains(position)
                    };
                    (0..list.len())
                        .filter(free)
                        .map(|position| [choice, &[position][..]].concat())
                        .collect::<Vec<_>>()
                };
                choices = choices.iter().flat_map(longer).collect();
            }
        }
        check(instances.len().saturating_mul(choices.len()))?;
        let bind = |bindings: &Bindings<'a>, choice: &[usize]| {
            let chosen = values.iter().zip(choice).map(|(list, &position)| list[position]);
            let names = block.variables.iter().map(|(name, _)| name.written);
            bindings.iter().copied().chain(names.zip(chosen)).collect()
        };
        instances = instances
            .iter()
            .flat_map(|old| choices.iter().map(|choice| bind(old, choice)))
            .collect();
    }
    Ok(instances)
}

/// Each variable's values. A set stands for its members, unless only whole sets can be `matched`.
fn values<'a: 's, 's>(
    block: &Block<'a>,
    members: &impl Fn(&Word) -> Option<&'s [Word<'a>]>,
) -> Result<Vec<Vec<Word<'a>>>, Diagnostic> {
    let spell_out = |list: &[Word<'a>]| -> Vec<Word<'a>> {
        list.iter()
            .flat_map(|value| members(value).map_or(vec![*value], <[Word]>::to_vec))
            .collect()
    };
    let spelt: Vec<_> = block.variables.iter().map(|(_, list)| spell_out(list)).collect();
    if let Some(empty) = spelt.iter().position(Vec::is_empty) {
        let name = block.variables[empty].0;
        return Err(Diagnostic::error(
            name.span,
            format!("the variable `{}` has no value", name.written),
        ));
    }
    let uneven = |lists: &[Vec<Word>]| lists.iter().position(|list| list.len() != lists[0].len());
    let Some(odd) = uneven(&spelt).filter(|_| block.matcher == Some(Matcher::Matched)) else {
        return Ok(spelt);
    };
    let whole: Vec<_> = block.variables.iter().map(|(_, list)| list.clone()).collect();
    if uneven(&whole).is_none() && whole[0].len() > 1 {
        return Ok(whole);
    }
    let (first, other) = (block.variables[0].0, block.variables[odd].0);
    let text = format!(
        "`matched` needs lists of one length, but `{}` has {} and `{}` has {}",
        first.written,
        spelt[0].len(),
        other.written,
        spelt[odd].len()
    );
    Err(Diagnostic::error(other.span, text)
        .related(first.span, "the first list")
        .help("repeat a value for each one that it goes with"))
}
