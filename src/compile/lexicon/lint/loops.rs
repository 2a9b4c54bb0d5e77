//! Loops that give one input endless results.

use super::survey::{SIDES, Survey};
use super::tally::Tally;
use crate::fst::{Arc, Builder, FlagOp, Side, Sym};

/// Finds cycles of entries that read nothing on one side and write something on the other. An entry
/// with a flag that can fail is left out, since such flags are how authors bound a loop.
pub(super) fn endless(survey: &Survey<'_>, tally: &mut Tally) {
    let lexicon = survey.lexicon;
    let mut links = Vec::new();
    for (from, next) in survey.links.iter().enumerate().filter(|&(from, _)| survey.reachable[from])
    {
        links.extend(next.iter().filter_map(|next| Some((from, next.position()?))));
    }
    let loop_of = components(survey, links.iter().copied());
    let mut in_loops: Vec<usize> = links
        .iter()
        .filter(|&&(from, to)| loop_of[from] == loop_of[to])
        .map(|link| link.0)
        .collect();
    in_loops.dedup();

    for silent in SIDES {
        let mut steps = Vec::new();
        for &from in &in_loops {
            for number in lexicon.sublexicons[from].numbers() {
                let entry = &lexicon.entries[number];
                if survey.symbols_on(number, silent).all(|symbol| always_passes(survey, symbol))
                    && !entry.is_regex()
                    && let Some(to) = entry.next.position()
                {
                    steps.push((from, to, number));
                }
            }
        }
        let loop_of = components(survey, steps.iter().map(|&(from, to, _)| (from, to)));
        let mut blamed = vec![false; loop_of.len()];
        for (from, to, number) in steps {
            if loop_of[from] != loop_of[to]
                || survey.symbols_on(number, silent.other()).all(Sym::is_flag)
                || std::mem::replace(&mut blamed[loop_of[from] as usize], true)
            {
                continue;
            }
            let (sublexicon, entry) = (&lexicon.sublexicons[from], survey.written(number));
            let (name, form) =
                (&sublexicon.name, survey.text(entry.form.span().unwrap_or(entry.span)));
            let effect = match silent {
                Side::Lower => "with nothing added to the word, so a word has endless analyses",
                Side::Upper => {
                    "with nothing added to the analysis, so an analysis has endless forms"
                }
            };
            tally.add(name, |blank| {
                blank
                    .at(entry.span, format!("`{form}` can repeat in the lexicon `{name}` {effect}"))
                    .related(sublexicon.span, "it leads back here")
                    .help("continue to another lexicon, or bound the loop with flag diacritics")
            });
        }
    }
}

fn always_passes(survey: &Survey<'_>, symbol: Sym) -> bool {
    let op = survey.symbols.flag(symbol).map(|flag| flag.op);
    matches!(op, Some(FlagOp::Positive | FlagOp::Negative | FlagOp::Clear))
}

/// Each sub-lexicon's strongly connected component under these links.
fn components(survey: &Survey<'_>, links: impl Iterator<Item = (usize, usize)>) -> Vec<u32> {
    let mut graph = Builder::default();
    while graph.state_count() < survey.links.len() {
        graph.add_state();
    }
    links.for_each(|(from, to)| graph.add_arc(from as u32, Arc::epsilon(0.0, to as u32)));
    graph.finish(&[]).components(|_| true).of_state
}
