//! Replace rules and restrictions against references that try every way to cut a string.

use std::collections::BTreeSet;
use std::ops::Range;

use super::{Shape, Word, World};
use crate::fst::replace::{Direction, Mapping, Output, Replacement, RuleGroup, Strategy};
use crate::fst::{Fst, Side, Sym};

struct Rule {
    pattern: Fst,
    output: Word,
    contexts: Vec<(Fst, Fst)>,
    sides: (Side, Side),
    strategy: Strategy,
    optional: bool,
}

/// A string cut into copied letters and replaced matches, with what each piece became.
struct Cut<'a> {
    word: &'a [Sym],
    pieces: Vec<(Range<usize>, Option<&'a Rule>)>,
}

impl Cut<'_> {
    /// The output of the pieces within `span`, which does not split one.
    fn output(&self, span: Range<usize>) -> Word {
        let within = self
            .pieces
            .iter()
            .filter(|(piece, _)| span.start <= piece.start && piece.end <= span.end);
        within
            .flat_map(|(piece, rule)| rule.map_or(&self.word[piece.clone()], |rule| &rule.output))
            .copied()
            .collect()
    }

    fn in_context(&self, world: &World, rule: &Rule, span: &Range<usize>) -> bool {
        let read = |side, span: Range<usize>| {
            if side == Side::Upper { self.word[span].to_vec() } else { self.output(span) }
        };
        let before = [vec![Sym::BOUNDARY], read(rule.sides.0, 0..span.start)].concat();
        let after = [read(rule.sides.1, span.end..self.word.len()), vec![Sym::BOUNDARY]].concat();
        rule.contexts.iter().any(|(left, right)| {
            (0..=before.len()).any(|start| world.accepts(left, &before[start..]))
                && (0..=after.len()).any(|end| world.accepts(right, &after[..end]))
        })
    }

    /// Whether the cut should have replaced this match.
    fn wrongs(&self, rule: &Rule, span: &Range<usize>) -> bool {
        let mut replaced =
            self.pieces.iter().filter(|(_, rule)| rule.is_some()).map(|(piece, _)| piece);
        if !replaced.clone().any(|piece| piece.start < span.end && span.start < piece.end) {
            return !rule.optional;
        }
        let copied = |position| {
            self.pieces.iter().any(|(piece, rule)| rule.is_none() && piece.start == position)
        };
        match rule.strategy {
            Strategy::Every => false,
            Strategy::LeftLongest => {
                copied(span.start)
                    || replaced.any(|piece| piece.start == span.start && piece.end < span.end)
            }
            Strategy::LeftShortest => {
                copied(span.start)
                    || replaced.any(|piece| piece.start == span.start && piece.end > span.end)
            }
            Strategy::RightLongest => {
                copied(span.end - 1)
                    || replaced.any(|piece| piece.end == span.end && piece.start > span.start)
            }
            Strategy::RightShortest => {
                copied(span.end - 1)
                    || replaced.any(|piece| piece.end == span.end && piece.start < span.start)
            }
        }
    }
}

fn reference(world: &World, rules: &[Rule], word: &[Sym]) -> BTreeSet<Word> {
    let spans = (1..=word.len()).flat_map(|end| (0..end).map(move |start| start..end));
    let matches: Vec<_> = spans
        .flat_map(|span| rules.iter().map(move |rule| (span.clone(), rule)))
        .filter(|(span, rule)| world.accepts(&rule.pattern, &word[span.clone()]))
        .collect();
    let mut outputs = BTreeSet::new();
    let mut pending = vec![Cut { word, pieces: Vec::new() }];
    while let Some(cut) = pending.pop() {
        let done = cut.pieces.last().map_or(0, |(piece, _)| piece.end);
        if done < word.len() {
            let here = matches
                .iter()
                .filter(|(span, _)| span.start == done)
                .map(|(span, rule)| (span.clone(), Some(*rule)));
            pending.extend(
                here.chain([(done..done + 1, None)])
                    .map(|piece| Cut { word, pieces: [&cut.pieces[..], &[piece]].concat() }),
            );
        } else if cut
            .pieces
            .iter()
            .all(|(span, rule)| rule.is_none_or(|rule| cut.in_context(world, rule, span)))
            && !matches
                .iter()
                .any(|(span, rule)| cut.wrongs(rule, span) && cut.in_context(world, rule, span))
        {
            outputs.insert(cut.output(0..word.len()));
        }
    }
    outputs
}

fn contexts(world: &mut World) -> Vec<(Fst, Fst)> {
    let edge = Fst::one_of(&[Sym::BOUNDARY]);
    let count = world.rng.usize(1..3);
    let mut side = |left: bool| {
        let net =
            if world.rng.u8(..3) == 0 { Fst::empty_string() } else { world.net(Shape::LANGUAGE) };
        let anchored =
            Fst::concatenate(&if left { [&edge, &net] } else { [&net, &edge] }, &world.budget)
                .unwrap();
        let chosen = if world.rng.u8(..4) == 0 { anchored } else { net };
        world.minimal(chosen)
    };
    (0..count).map(|_| (side(true), side(false))).collect()
}

fn rule(world: &mut World, strategy: Strategy) -> Rule {
    let pattern = world.net(Shape::LANGUAGE).subtract(&Fst::empty_string(), &world.budget).unwrap();
    // A directed rule's rival may end inside a replacement, where its output has no definite place.
    let mut side = |may_be_lower: bool| {
        if may_be_lower && world.rng.u8(..3) == 0 { Side::Lower } else { Side::Upper }
    };
    let from_left = matches!(strategy, Strategy::LeftLongest | Strategy::LeftShortest);
    let sides = (side(strategy == Strategy::Every || from_left), side(!from_left));
    let optional = world.rng.u8(..4) == 0;
    Rule {
        pattern: world.minimal(pattern),
        output: world.word(2),
        contexts: contexts(world),
        sides,
        strategy,
        optional,
    }
}

#[test]
fn parallel_rules_give_the_outputs_of_the_allowed_cuts() {
    use Strategy::*;
    for seed in 0..500 {
        let mut world = World::new(seed);
        let strategy = [Every, Every, LeftLongest, LeftShortest, RightLongest, RightShortest]
            [seed as usize % 6];
        let rules: Vec<Rule> =
            (0..world.rng.usize(1..3)).map(|_| rule(&mut world, strategy)).collect();
        let outputs: Vec<Fst> = rules
            .iter()
            .map(|rule| {
                Fst::path(&rule.output.iter().map(|&letter| (letter, letter)).collect::<Vec<_>>())
            })
            .collect();
        let groups = rules.iter().zip(&outputs).map(|(rule, output)| RuleGroup {
            mappings: vec![Mapping {
                pattern: &rule.pattern,
                output: Output::Language(output),
                direction: Direction::Down,
                strategy,
                optional: rule.optional,
                dotted: false,
            }],
            contexts: rule.contexts.iter().map(|(left, right)| (left, right)).collect(),
            sides: rule.sides,
        });
        let net = Replacement::new(groups.collect()).compile(&world.budget).unwrap();
        for _ in 0..6 {
            let word = world.word(5);
            let found = world.explore(&net, |upper, _| word.starts_with(upper));
            let found: BTreeSet<Word> = found
                .into_keys()
                .filter(|(upper, _)| *upper == word)
                .map(|(_, lower)| lower)
                .collect();
            assert_eq!(found, reference(&world, &rules, &word), "seed {seed}, {word:?}");
        }
    }
}

#[test]
fn a_restriction_accepts_where_every_match_has_a_context() {
    for seed in 0..150 {
        let mut world = World::new(seed);
        let rule = Rule { sides: (Side::Upper, Side::Upper), ..rule(&mut world, Strategy::Every) };
        let contexts: Vec<_> = rule.contexts.iter().map(|(left, right)| (left, right)).collect();
        let net = world.minimal(rule.pattern.restrict(&contexts, &world.budget).unwrap());
        for _ in 0..10 {
            let word = world.word(5);
            let cut = Cut { word: &word, pieces: Vec::new() };
            let mut spans = (1..=word.len()).flat_map(|end| (0..end).map(move |start| start..end));
            let expected = spans.all(|span| {
                !world.accepts(&rule.pattern, &word[span.clone()])
                    || cut.in_context(&world, &rule, &span)
            });
            assert_eq!(world.accepts(&net, &word), expected, "seed {seed}, {word:?}");
        }
    }
}
