//! Replace rules, built directly rather than by the formulas over brackets of Karttunen's "The
//! replace operator" (1995) and "Directed replacement" (1996), which define what they mean.
//!
//! A path of the result cuts the input into copied symbols and replaced matches. The construction
//! guesses such a cut from left to right and watches it: each replacement must stand in a context,
//! and no match may be left that the arrow says should have won.

mod classes;
mod competition;
mod construct;
mod contexts;
mod rule;

pub(crate) use rule::{Direction, Mapping, Output, Replacement, RuleGroup, Strategy};

use super::{Budget, Fst, OperationError, Side, joint_alphabet};

/// Mappings of one group that share an arrow, joined.
struct Rule {
    /// What may be written in the place of what.
    centre: Fst,
    /// The strings that compete for the input, as a minimal unweighted acceptor.
    pattern: Fst,
    strategy: Strategy,
    optional: bool,
    dotted: bool,
    /// It matches the empty string just once at a position.
    inserts_once: bool,
    /// Its matches compete only with its own.
    is_separate: bool,
    /// A match that has its lower context inside a replacement does not compete by length.
    overlaps_yield: bool,
    /// The rule's entry in the list of context sets.
    contexts: usize,
}

/// Minimal unweighted acceptors, left and right, and the side on which each is read.
struct ContextSet {
    contexts: Vec<(Fst, Fst)>,
    sides: (Side, Side),
}

fn language(fst: &Fst, side: Side, budget: &Budget) -> Result<Fst, OperationError> {
    fst.unweighted().project(side).minimize(budget)
}

impl Replacement<&Fst> {
    /// The rules as one minimal net.
    ///
    /// Linear in the number of reachable combinations of partial matches, times the number of
    /// classes of symbols that the rules tell apart; the alphabet is spelt out only at the end.
    pub(crate) fn compile(&self, budget: &Budget) -> Result<Fst, OperationError> {
        let inverted = self.mappings().all(|mapping| mapping.direction == Direction::Up);
        let points_up = |mapping: &Mapping<_>| !inverted && mapping.direction == Direction::Up;
        if self.mappings().any(|mapping| {
            points_up(mapping) && (mapping.dotted || mapping.strategy != Strategy::Every)
        }) {
            return Err(OperationError::Undefined(
                "a directed or dotted rule that points left cannot be parallel with one that points right",
            ));
        }
        let (mut rules, mut sets) = (Vec::new(), Vec::new());
        for group in &self.groups {
            for up in [false, true] {
                let mut rest: Vec<_> =
                    group.mappings.iter().filter(|mapping| points_up(mapping) == up).collect();
                if rest.is_empty() {
                    continue;
                }
                while let Some(&first) = rest.first() {
                    let arrow =
                        |mapping: &Mapping<_>| (mapping.strategy, mapping.optional, mapping.dotted);
                    let is_separate = self.competes_separately && first.strategy != Strategy::Every;
                    let alike: Vec<_> = match is_separate {
                        true => vec![rest.remove(0)],
                        false => {
                            rest.extract_if(.., |mapping| arrow(mapping) == arrow(first)).collect()
                        }
                    };
                    let rule = Rule::joining(&alike, up, sets.len(), budget)?;
                    let inserts_once = rule.dotted || self.inserts_once;
                    rules.push(Rule { inserts_once, is_separate, ..rule });
                }
                sets.push(ContextSet::of(group, up, budget)?);
            }
        }
        let contexts =
            sets.iter().flat_map(|set| &set.contexts).flat_map(|(left, right)| [left, right]);
        let alphabet = joint_alphabet(
            rules.iter().flat_map(|rule| [&rule.centre, &rule.pattern]).chain(contexts),
        );
        for rule in &mut rules {
            rule.centre = rule.centre.extended(&alphabet, budget)?.into_owned();
        }
        let mut net = construct::build(&rules, &sets, alphabet.clone(), budget)?;
        // A match that stops inside a replacement has no definite place on the lower side. It may
        // still beat that replacement, but not so that an input is left with no output at all.
        for rule in &mut rules {
            let (left, right) = sets[rule.contexts].sides;
            rule.overlaps_yield = match rule.strategy {
                Strategy::Every | Strategy::LeftShortest => false,
                Strategy::LeftLongest => right == Side::Lower,
                Strategy::RightLongest | Strategy::RightShortest => left == Side::Lower,
            };
        }
        if rules.iter().any(|rule| rule.overlaps_yield) {
            let lenient = construct::build(&rules, &sets, alphabet, budget)?;
            net = net.priority_union(&lenient, Side::Upper, budget)?.minimize(budget)?;
        }
        Ok(if inverted { net.invert() } else { net })
    }
}

impl Rule {
    /// Whether the rule has this longest-match `strategy`, and can match the empty string, which
    /// then loses to any longer match. Only a dotted pattern always has its turn.
    fn empty_match_yields(&self, strategy: Strategy) -> bool {
        self.strategy == strategy && !self.dotted && self.pattern.is_final(Fst::START)
    }

    fn joining(
        mappings: &[&Mapping<&Fst>],
        up: bool,
        contexts: usize,
        budget: &Budget,
    ) -> Result<Self, OperationError> {
        let (mut centres, mut patterns) = (Vec::new(), Vec::new());
        for mapping in mappings {
            let inserted = |net| Fst::empty_string().cross(net, budget);
            let centre = match mapping.output {
                Output::Language(output) => mapping.pattern.cross(output, budget)?,
                Output::Markup(before, after) => Fst::concatenate(
                    &[&inserted(before)?, mapping.pattern, &inserted(after)?],
                    budget,
                )?,
                Output::Pattern => mapping.pattern.clone(),
            };
            patterns.push(mapping.pattern.project(Side::Upper));
            if mapping.direction == Direction::Both {
                patterns.push(centre.project(Side::Lower));
            }
            centres.push(if up { centre.invert() } else { centre });
        }
        let union = |mut nets: Vec<Fst>| match nets.len() {
            1 => Ok(nets.remove(0)),
            _ => Fst::union(&nets.iter().collect::<Vec<_>>(), budget),
        };
        let Mapping { strategy, optional, dotted, .. } = *mappings[0];
        let (centre, pattern) =
            (union(centres)?.minimize(budget)?, language(&union(patterns)?, Side::Upper, budget)?);
        let (inserts_once, is_separate, overlaps_yield) = (dotted, false, false);
        Ok(Self {
            centre,
            pattern,
            strategy,
            optional,
            dotted,
            inserts_once,
            is_separate,
            overlaps_yield,
            contexts,
        })
    }
}

impl ContextSet {
    fn of(group: &RuleGroup<&Fst>, up: bool, budget: &Budget) -> Result<Self, OperationError> {
        let (left_side, right_side) = group.sides;
        let mut contexts = Vec::new();
        for (left, right) in &group.contexts {
            contexts
                .push((language(left, left_side, budget)?, language(right, right_side, budget)?));
        }
        if contexts.is_empty() {
            contexts.push((Fst::empty_string(), Fst::empty_string()));
        }
        Ok(Self {
            contexts,
            sides: if up { (left_side.other(), right_side.other()) } else { group.sides },
        })
    }
}
