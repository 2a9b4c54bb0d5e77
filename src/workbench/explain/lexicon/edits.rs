//! The changes to one entry that would let a lattice go further.

use hashbrown::{HashMap, HashSet};

use super::lattice::{Edge, Hypothesis, Lattice, NodeId, Position};
use crate::algorithms::IndirectSort;
use crate::fst::{Fst, Side, Sym};
use crate::lexicon::Continuation;
use crate::source::Span;
use crate::workbench::explain::costs::{self, Precedent};
use crate::workbench::explain::strings::visible;

/// How many of a sub-lexicon's commonest continuations are tried for a stem that is only guessed.
const MAX_CLASSES: usize = 100;

#[derive(Clone)]
pub(in crate::workbench::explain) enum Edit {
    /// `is_missing` says that no entry as it stands gets as far.
    Upper {
        old: String,
        new: String,
        is_missing: bool,
    },
    Lower {
        old: String,
        new: String,
    },
    Continuation {
        old: Option<String>,
        new: String,
    },
    /// lexd's counterpart of a continuation: the name of what would have to follow, unless the word ends.
    Pattern {
        next: Option<String>,
    },
    NewStem {
        lexicon: (String, Span),
        stem: String,
        /// Empty in lexd.
        class: String,
    },
}

/// Adds hypotheses to a lattice.
pub(in crate::workbench::explain) struct Editor<'e, 'a> {
    pub(in crate::workbench::explain) lattice: &'e mut Lattice<'a>,
    /// The letters of the form, if one is asked for.
    pub(in crate::workbench::explain) form: &'e [Sym],
}

impl<'a> Editor<'_, 'a> {
    /// Every kind of edit. `upper_only` is the lattice of the same analysis and any lower string.
    pub(in crate::workbench::explain) fn for_analysis(mut self, upper_only: &Lattice<'_>) {
        let shortest_rest = upper_only.shortest_rest().len();
        let live = upper_only.nodes.keys().iter().zip(&upper_only.is_live).filter(|node| *node.1);
        let live = HashSet::from_iter(live.map(|(&(next, [upper, _]), _)| (next, upper)));
        let (mut near, letters) = (HashMap::new(), self.lower_symbols());
        for (node, sublexicon, at) in self.lattice.reached_sublexicons() {
            let rest = self.lattice.rest(at[0]);
            let matches = near.entry((sublexicon, at[0]));
            for found in &*matches.or_insert_with(|| self.near_matches(sublexicon, &rest)) {
                self.change_upper(node, found, rest.len() - found.1.len(), shortest_rest);
            }
            if !self.form.is_empty() {
                for number in self.lattice.beginning(sublexicon, Side::Upper, at) {
                    self.change_lower(node, number, &live, &letters);
                }
            }
            let stem = rest.split(|&symbol| self.lattice.names.is_tag(symbol)).next();
            let is_missing =
                |stem: &&[Sym]| !stem.is_empty() && rest.len() - stem.len() < shortest_rest;
            self.add_stems(node, sublexicon, stem.filter(is_missing).as_slice());
        }
        self.change_continuations(
            &self.lattice.reached_sublexicons(),
            false,
            !upper_only.has_word(),
        );
        self.lattice.queue_hypotheses();
    }

    /// With any analysis allowed: another class for a stem, or a new stem that begins the form.
    pub(in crate::workbench::explain) fn for_form(mut self) {
        let stems = Vec::from_iter((2..=self.form.len()).map(|length| &self.form[..length]));
        let mut heads = self.lattice.reached_sublexicons();
        heads.retain(|head| head.2[1] == Fst::START);
        heads.iter().for_each(|&(node, sublexicon, _)| self.add_stems(node, sublexicon, &stems));
        self.change_continuations(&heads, true, false);
        self.lattice.queue_hypotheses();
    }

    /// Sends each entry that fits at `heads` to every other sub-lexicon, or with `only_stems` each stem
    /// to the classes of the stems beside it. `is_dead_end` says that no path spells the analysis.
    fn change_continuations(
        &mut self,
        heads: &[(NodeId, u32, Position)],
        only_stems: bool,
        is_dead_end: bool,
    ) {
        let Lattice { entries, names, .. } = *self.lattice;
        if only_stems && entries.is_lexd() {
            return;
        }
        // A pattern line is changed by naming a lexicon, and so only by going on to one that has entries.
        let is_named = |&next: &u32| !entries.is_lexd() || entries.is_lexd_lexicon(next);
        let all =
            (0..entries.lexicon.sublexicons().len() as u32).filter(is_named).map(Continuation::To);
        let all = Vec::from_iter(all.chain([Continuation::End]));
        let mut edges = Vec::new();
        for &(source, sublexicon, _) in heads {
            for (position, edge) in self.lattice.edges[source].iter().enumerate() {
                // A short stem begins too many words by chance.
                let is_long_stem = |&number: &u32| {
                    entries.is_stem(number, names) && visible(&edge.pairs, Side::Lower).count() >= 3
                };
                let number = edge.entry.filter(|number| !only_stems || is_long_stem(number));
                let number = number.filter(|&number| !entries.is_lexd() || entries.writes(number));
                edges.extend(number.map(|number| {
                    (source, sublexicon, position, number, self.lattice.node(edge.target))
                }));
            }
        }
        let mut targets: HashMap<Position, Vec<NodeId>> = HashMap::new();
        for &(.., (_, after)) in &edges {
            targets.entry(after).or_insert_with(|| {
                all.iter().map(|&next| self.lattice.nodes.intern((next, after))).collect()
            });
        }
        self.lattice.explore();
        targets
            .values_mut()
            .for_each(|targets| targets.retain(|&target| self.lattice.is_live[target]));
        let name = |next| match next {
            Continuation::To(number) => Some(entries.name(number).to_owned()),
            Continuation::End => Some("#".to_owned()),
            Continuation::Undefined => None,
        };
        for (source, sublexicon, position, number, (old, after)) in edges {
            let (siblings, namesakes) = (
                &entries.usage(names).continuations[sublexicon as usize],
                entries.namesakes(number, names),
            );
            let support = |next| {
                siblings.get(&next).unwrap_or(&0)
                    + namesakes.iter().filter(|&&other| entries.entry(other).next == next).count()
            };
            let edge = &self.lattice.edges[source][position];
            for &target in &targets[&after] {
                let (new, is_link) = (self.lattice.node(target).0, edge.pairs.is_empty());
                if new == old || only_stems && support(new) == 0 {
                    continue;
                }
                let precedent = Precedent {
                    for_old: is_link || support(old) > 1,
                    for_new: !is_link && support(new) > 0
                        || !entries.usage(names).continued_to.contains(&new),
                };
                let points = match old {
                    Continuation::Undefined if is_dead_end => costs::UNDEFINED_CONTINUATION,
                    _ => costs::continuation(precedent, old == Continuation::End),
                };
                let edit = match entries.is_lexd() {
                    true => Edit::Pattern { next: new.position().and(name(new)) },
                    false => {
                        Edit::Continuation { old: name(old), new: name(new).unwrap_or_default() }
                    }
                };
                let (edge, cost) = (
                    Edge { entry: edge.entry, pairs: edge.pairs.clone(), target },
                    (points, u32::MAX - support(new) as u32),
                );
                self.lattice.hypotheses.push(Hypothesis { source, edge, edit, cost });
            }
        }
    }

    /// Each of `stems`, the same on both sides, in each class that the sub-lexicon's stems have.
    fn add_stems(&mut self, source: NodeId, sublexicon: u32, stems: &[&[Sym]]) {
        let Lattice { entries, names, .. } = *self.lattice;
        if stems.is_empty() || !entries.usage(names).holds_stems[sublexicon as usize] {
            return;
        }
        let counts = &entries.usage(names).continuations[sublexicon as usize];
        let mut classes = Vec::from_iter(counts.iter().map(|(&class, &count)| (class, count)));
        classes.retain(|&(class, _)| class != Continuation::Undefined);
        classes.indirect_sort_by_key(|&(class, count)| (usize::MAX - count, class.position()));
        let is_guess = self.lattice.languages[0].has_wildcards();
        if is_guess {
            classes.truncate(MAX_CLASSES);
        } else if !entries.is_lexd() {
            // The missing stem may have been the only one of its class.
            let all = (0..entries.lexicon.sublexicons().len() as u32).map(Continuation::To);
            classes.extend(all.filter(|class| !counts.contains_key(class)).map(|class| (class, 0)));
        }
        for stem in stems {
            let pairs = Vec::from_iter(stem.iter().map(|&symbol| (symbol, symbol)));
            let Some(after) = self.lattice.cross(self.lattice.node(source).1, &pairs) else {
                continue;
            };
            // Any word can be a stem with no ending, so that explains least.
            let points = costs::NEW_STEM + u32::from(is_guess && *stem == self.form);
            for &(next, count) in &classes {
                let class = next.position().map_or("#", |number| entries.name(number as u32));
                let class = if entries.is_lexd() { "" } else { class }.to_owned();
                let edit = Edit::NewStem {
                    lexicon: entries.heading(sublexicon),
                    stem: names.text(stem),
                    class,
                };
                let target = self.lattice.nodes.intern((next, after));
                let edge = Edge { entry: None, pairs: pairs.clone().into(), target };
                let cost =
                    (points + costs::UNUSED_CLASS * u32::from(count == 0), u32::MAX - count as u32);
                self.lattice.hypotheses.push(Hypothesis { source, edge, edit, cost });
            }
        }
    }
}
