//! The plain readings of a pattern line: one for each place that can carry the tags asked of it, and
//! each choice among alternatives that bears on agreement.

use std::rc::Rc;

use hashbrown::HashMap;

use super::expansion::{Call, Expander, Expansion, too_large};
use super::letters::Selection;
use super::{Columns, Element, Filter, PatternId, TableId, Target};
use crate::fst::Builder;
use crate::source::Diagnostic;
use crate::syntax::lexd::Line;

/// What a variant is charged, in bytes for each slot, so that countless ones soon meet the limit.
const SLOT_COST: usize = 256;

/// An element, with one of its filters and those from above.
pub(super) struct Mention<'a> {
    pub(super) element: &'a Element,
    pub(super) source: Source,
}

pub(super) enum Source {
    Rows(Selection),
    Pattern(Rc<Expansion>),
}

/// What mentions can share.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Name {
    Table(TableId),
    Pattern(PatternId),
}

fn names(element: &Element) -> Vec<Name> {
    match element.target {
        Target::Columns(columns) => columns.tables().map(Name::Table).collect(),
        Target::Pattern(pattern, _) => vec![Name::Pattern(pattern)],
    }
}

type Choice<'a> = (&'a Element, &'a Filter);

/// The names that are in several slots and agree there. A pattern's do only if one of them is one-sided.
fn agreeing<'a>(
    slots: impl Iterator<Item = impl Iterator<Item = &'a Element>>,
) -> impl Fn(&Element) -> bool {
    let mut uses: HashMap<Name, (usize, bool, bool)> = HashMap::new();
    for (position, elements) in slots.enumerate() {
        for element in elements {
            for name in names(element) {
                let (first, is_repeated, can_agree) =
                    uses.entry(name).or_insert((position, false, false));
                *is_repeated |= *first != position;
                *can_agree |= !matches!(element.target, Target::Pattern(_, [true, true]));
            }
        }
    }
    move |element| names(element).iter().any(|name| matches!(uses.get(name), Some((_, true, true))))
}

impl<'a> Expander<'a> {
    /// Adds the line's paths from the builder's start, and tells whether it has a word.
    pub(super) fn add_line(
        &mut self,
        line: &'a Line<Element>,
        call: &Call,
        builder: &mut Builder,
    ) -> Result<bool, Diagnostic> {
        let agrees = agreeing(line.slots.iter().map(|slot| slot.alternatives.iter()));
        // By slot, the sets of choices to go through. Choices that agree with nothing make one set.
        let mut options: Vec<Vec<Vec<Choice<'a>>>> = Vec::new();
        for slot in &line.slots {
            let choices = slot
                .alternatives
                .iter()
                .flat_map(|element| element.filters.iter().map(move |filter| (element, filter)));
            let (shared, free): (Vec<_>, Vec<_>) = choices.partition(|choice| agrees(choice.0));
            let has_free = !free.is_empty() || shared.is_empty();
            options.push(
                shared
                    .into_iter()
                    .map(|choice| vec![choice])
                    .chain(has_free.then_some(free))
                    .collect(),
            );
        }
        // A sieve counts as having any tag, which leaves nothing for the other places to add.
        let needs_carrier = !call.filter.positive.is_empty()
            && line.slots.iter().all(|slot| slot.sieve_before.is_none());
        let carriers =
            if needs_carrier { 0..options.len() } else { options.len()..options.len() + 1 };
        let (mut has_words, mut taken) = (false, vec![0; options.len()]);
        loop {
            let chosen =
                Vec::from_iter(options.iter().zip(&taken).map(|(sets, &set)| &sets[set][..]));
            for carrier in carriers.clone() {
                self.spent += SLOT_COST * chosen.len();
                self.budget
                    .check(self.spent + builder.bytes())
                    .map_err(|cause| too_large(cause, line.span))?;
                let slots = self.mentions(&chosen, carrier, call)?;
                has_words |= self.add_variant(line, slots, call, builder)?;
            }
            let Some(slot) = (0..taken.len()).find(|&slot| taken[slot] + 1 < options[slot].len())
            else {
                return Ok(has_words);
            };
            taken[slot] += 1;
            taken[..slot].fill(0);
        }
    }

    /// Every slot gets the negative tags of the call, and the slot `carrier` its positive ones too.
    fn mentions(
        &mut self,
        chosen: &[&[Choice<'a>]],
        carrier: usize,
        call: &Call,
    ) -> Result<Vec<Vec<Mention<'a>>>, Diagnostic> {
        let agrees = agreeing(chosen.iter().map(|choices| choices.iter().map(|choice| choice.0)));
        let negative = call.filter.without_positive();
        let filter_at =
            |slot, own: &Filter| own.and(if slot == carrier { &call.filter } else { &negative });
        let all = || {
            chosen
                .iter()
                .enumerate()
                .flat_map(|(slot, choices)| choices.iter().map(move |&choice| (slot, choice)))
        };
        let mut slots = Vec::from_iter(chosen.iter().map(|_| Vec::new()));
        for (slot, (element, own)) in all() {
            let rows = |columns: Columns, filter| {
                let weighs = [true, columns.sides[0] != columns.sides[1]];
                Source::Rows(Selection { columns, filter, kept_sides: call.kept_sides, weighs })
            };
            let source = match element.target {
                Target::Columns(columns) => rows(columns, filter_at(slot, own)),
                Target::Pattern(pattern, sides) if agrees(element) => {
                    let namesakes = all().filter(|(_, (other, _))| names(other) == names(element));
                    let filter = namesakes.fold(Filter::default(), |all, (slot, (_, own))| {
                        all.and(&filter_at(slot, own))
                    });
                    let table = self.listing(pattern, filter, element.span)?;
                    let sides = sides.map(|is_kept| is_kept.then_some((table, 0)));
                    rows(Columns { sides, has_empty_row: false }, Filter::default())
                }
                Target::Pattern(pattern, sides) => {
                    let kept_sides = [0, 1].map(|side| sides[side] && call.kept_sides[side]);
                    Source::Pattern(self.expand(Call {
                        pattern,
                        filter: filter_at(slot, own),
                        kept_sides,
                        ..*call
                    })?)
                }
            };
            slots[slot].push(Mention { element, source });
        }
        Ok(slots)
    }
}
