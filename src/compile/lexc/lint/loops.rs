//! Loops that give one input endless results.

use hashbrown::HashMap;

use super::survey::{SIDES, Survey};
use super::tally::Tally;
use crate::algorithms::Components;
use crate::compile::graph::{NetId, Op};
use crate::fst::{FlagOp, Side, Sym};
use crate::lexicon::{Body, Pair};

/// How much an entry can write while it reads nothing.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Unprompted {
    /// It must read something, as far as can be told. So must a flag that can fail, since such
    /// flags are how authors bound a loop.
    Never,
    Nothing,
    Something,
    Endless,
}

/// Finds cycles of entries, and starred expressions, that write on one side and read nothing.
pub(super) fn endless(survey: &Survey<'_>, tally: &mut Tally) {
    let lexicon = survey.lexicon;
    let in_loops = sublexicons_in_loops(survey);
    for silent in SIDES {
        let effect = match silent {
            Side::Lower => "with nothing added to the word, so a word has endless analyses",
            Side::Upper => "with nothing added to the analysis, so an analysis has endless forms",
        };
        let mut judge = Judge { survey, silent, known: HashMap::new() };
        for &net in &survey.outline.operands {
            if judge.net(net, 0) == Unprompted::Endless {
                let span = survey.graph.node(net).span;
                let shown = survey.text(span).lines().next().unwrap_or("");
                tally.add(shown, |blank| {
                    blank
                        .at(span, format!("`{shown}` can repeat {effect}"))
                        .help("bound the repetition, as in `^{0,3}`")
                });
            }
        }

        let mut steps = Vec::new();
        for &from in &in_loops {
            for number in lexicon.sublexicons[from].numbers() {
                let entry = &lexicon.entries[number];
                let writes = match lexicon.body(entry) {
                    Body::Pairs(pairs) => judge.path(pairs),
                    Body::Regex(operand) => judge.net(survey.outline.operands[operand], 0),
                };
                let to = entry.next.position().filter(|_| writes != Unprompted::Never);
                steps.extend(to.map(|to| (from, to, number, writes)));
            }
        }
        let loop_of = components(survey, steps.iter().map(|&(from, to, ..)| (from, to)));
        let mut blamed = vec![false; loop_of.len()];
        for (from, to, number, writes) in steps {
            if loop_of[from] != loop_of[to]
                || writes == Unprompted::Nothing
                || std::mem::replace(&mut blamed[loop_of[from] as usize], true)
            {
                continue;
            }
            let (sublexicon, entry) = (&lexicon.sublexicons[from], survey.written(number));
            let form = entry.form.span().map_or("", |form| survey.text(form).trim());
            tally.add(form, |blank| {
                blank
                    .at(
                        entry.span,
                        format!(
                            "`{form}` can repeat in the lexicon `{}` {effect}",
                            sublexicon.name
                        ),
                    )
                    .related(sublexicon.span, "it leads back here")
                    .help("continue to another lexicon, or bound the loop with flag diacritics")
            });
        }
    }
}

fn sublexicons_in_loops(survey: &Survey<'_>) -> Vec<usize> {
    let mut links = Vec::new();
    for (from, next) in survey.links.iter().enumerate().filter(|&(from, _)| survey.reachable[from])
    {
        links.extend(next.iter().filter_map(|next| Some((from, next.position()?))));
    }
    let loop_of = components(survey, links.iter().copied());
    links.retain(|&(from, to)| loop_of[from] == loop_of[to]);
    links.dedup_by_key(|link| link.0);
    links.into_iter().map(|link| link.0).collect()
}

struct Judge<'a> {
    survey: &'a Survey<'a>,
    /// The side on which nothing is read.
    silent: Side,
    known: HashMap<NetId, Unprompted>,
}

impl Judge<'_> {
    const MAX_DEPTH: usize = 32;

    fn path(&self, pairs: &[Pair]) -> Unprompted {
        let mut writes = Unprompted::Nothing;
        for &(upper, lower) in pairs {
            let (read, written) =
                if self.silent == Side::Upper { (upper, lower) } else { (lower, upper) };
            if read != Sym::EPSILON && !always_passes(self.survey, read) {
                return Unprompted::Never;
            } else if written != Sym::EPSILON && !written.is_flag() {
                writes = Unprompted::Something;
            }
        }
        writes
    }

    /// Judges by the operators that lexicons mostly use, without building the net.
    fn net(&mut self, net: NetId, depth: usize) -> Unprompted {
        if depth > Self::MAX_DEPTH {
            return Unprompted::Never;
        } else if let Some(&known) = self.known.get(&net) {
            return known;
        }
        let node = self.survey.graph.node(net);
        let parts: Vec<_> = node.operands.iter().map(|&part| self.net(part, depth + 1)).collect();
        let most = parts.iter().copied().max().unwrap_or(Unprompted::Never);
        let writes = match node.op {
            Op::Path(ref pairs) => self.path(pairs),
            Op::Union | Op::Weigh(_) => most,
            Op::Concatenate if !parts.contains(&Unprompted::Never) => most,
            Op::Repeat { max: None, .. } if most == Unprompted::Something => Unprompted::Endless,
            Op::Repeat { max: Some(0), .. } => Unprompted::Nothing,
            Op::Repeat { min: 0, .. } => most.max(Unprompted::Nothing),
            Op::Repeat { .. } => most,
            _ => Unprompted::Never,
        };
        self.known.insert(net, writes);
        writes
    }
}

fn always_passes(survey: &Survey<'_>, symbol: Sym) -> bool {
    let op = survey.symbols.flag(symbol).map(|flag| flag.op);
    matches!(op, Some(FlagOp::Positive | FlagOp::Negative | FlagOp::Clear))
}

/// Each sub-lexicon's strongly connected component under these links.
fn components(survey: &Survey<'_>, links: impl Iterator<Item = (usize, usize)>) -> Vec<u32> {
    let edges = links.map(|(from, to)| (from as u32, to as u32));
    Components::of_edges(survey.links.len(), edges).of_node
}
