//! One variant of a pattern line as paths, built from left to right.
//!
//! A state stands for a slot and the rows that earlier mentions have bound and later ones still need.
//! Before a `<` there is a second, silent copy of each. It writes nothing, but binds rows and obeys
//! filters as the first does: in lexd, a mention that is left out still has its say.

use std::collections::BTreeMap;

use super::Element;
use super::bindings::{choose_flags, selection};
use super::expansion::{Agreement, Call, Expander, too_large};
use super::letters::Origin;
use super::steps::{Piece, Step};
use super::variants::Mention;
use crate::fst::{Arc, Builder, Fst, StateId, Sym};
use crate::source::Diagnostic;
use crate::syntax::lexd::{Line, Sieve};

/// The states before a slot, by whether they are silent and by the row of each binding, if it is needed.
type Frontier = BTreeMap<(bool, Vec<Option<usize>>), StateId>;

impl Expander<'_> {
    /// Tells whether the variant has a word. Linear in the slots times the combinations of bound rows.
    pub(super) fn add_variant(
        &mut self,
        line: &Line<Element>,
        mut slots: Vec<Vec<Mention<'_>>>,
        call: &Call,
        builder: &mut Builder,
    ) -> Result<bool, Diagnostic> {
        let mut bindings = self.bindings(&mut slots);
        let mut binding_at = vec![None; slots.len()];
        for (number, binding) in bindings.iter().enumerate() {
            binding.slots.iter().for_each(|&slot| binding_at[slot] = Some(number));
        }
        // A slot that is left with nothing ends the line, even if it is optional.
        let (mut free_steps, mut sizes) = (Vec::new(), Vec::new());
        for (position, mentions) in slots.iter().enumerate() {
            let (steps, size) = match binding_at[position] {
                Some(number) => (Vec::new(), bindings[number].rows_at(position).count()),
                None => self.free_steps(mentions, call),
            };
            if size == 0 {
                break;
            }
            free_steps.push(steps);
            sizes.push(size);
        }
        let sieve = |slot: usize| {
            line.slots.get(slot).and_then(|slot| slot.sieve_before).map(|sieve| sieve.0)
        };
        let length = sizes.len();
        if length < slots.len() && !(0..=length).any(|slot| sieve(slot) == Some(Sieve::Stop)) {
            return Ok(false);
        }
        sizes.resize(slots.len(), 0);
        choose_flags(&mut bindings, &sizes, call.agreement);

        let last_start = (0..slots.len()).rfind(|&slot| sieve(slot) == Some(Sieve::Start));
        let start = self.start_of(line, call, builder);
        let copies = [false].into_iter().chain(last_start.map(|_| true));
        let mut frontier = Frontier::from_iter(
            copies.map(|is_silent| ((is_silent, vec![None; bindings.len()]), start)),
        );
        for position in 0..=length {
            if sieve(position) == Some(Sieve::Start) {
                for ((_, rows), &state) in frontier.clone().iter().filter(|(key, _)| key.0) {
                    let spoken = *frontier
                        .entry((false, rows.clone()))
                        .or_insert_with(|| builder.add_state());
                    builder.add_arc(state, Arc::epsilon(0.0, spoken));
                }
                frontier.retain(|key, _| !key.0 || Some(position) != last_start);
            } else if sieve(position) == Some(Sieve::Stop) || position == slots.len() {
                frontier.values().for_each(|&state| builder.set_final(state, 0.0));
            }
            let Some(steps) = free_steps.get_mut(position) else { break };
            let (mut bound, mut steps_by_row) = (None, Vec::new());
            if let (Some(number), Some(selection)) =
                (binding_at[position], selection(&slots[position]))
            {
                let (binding, element) = (&bindings[number], slots[position][0].element);
                if binding.is_in_flags {
                    let feature = self.feature(call, &slots, binding);
                    steps.push(self.flagged_step(
                        selection,
                        element,
                        (binding, position),
                        &feature,
                        call,
                    ));
                } else {
                    bound = Some((number, binding));
                    steps_by_row = vec![None; binding.reach.len()];
                    for row in binding.rows_at(position) {
                        let morph = self.letters.morph(selection, row, &[], element.span);
                        let letter = Piece::Letter(self.letters.intern(vec![morph], None));
                        steps_by_row[row] = Some(Step::plain(letter, element.quantifier));
                    }
                }
            }
            for ((is_silent, mut rows), source) in std::mem::take(&mut frontier) {
                let mut take = |step: &Step, rows: &[Option<usize>]| {
                    let target = *frontier
                        .entry((is_silent, rows.to_vec()))
                        .or_insert_with(|| builder.add_state());
                    step.connect(source, target, is_silent, builder);
                };
                steps.iter().for_each(|step| take(step, &rows));
                if let Some((number, binding)) = bound {
                    for row in rows[number].map_or(0..steps_by_row.len(), |row| row..row + 1) {
                        rows[number] = (position < binding.last()).then_some(row);
                        steps_by_row[row].iter().for_each(|step| take(step, &rows));
                    }
                }
                let held = builder.bytes() + frontier.len() * (64 + 16 * rows.len());
                self.budget
                    .check(self.spent + held)
                    .map_err(|cause| too_large(cause, line.span))?;
            }
        }
        Ok(true)
    }

    fn start_of(&mut self, line: &Line<Element>, call: &Call, builder: &mut Builder) -> StateId {
        let (pattern, mut label) = (&self.grammar.patterns[call.pattern], Sym::EPSILON);
        if call.agreement == Agreement::ForExplaining && !pattern.header.is_empty() {
            let origin =
                Origin { name: pattern.header.clone(), header: pattern.span, mention: line.span };
            let nothing = self.letters.flags_alone(&[], line.span);
            label = self.letters.intern(vec![nothing], Some(origin));
        }
        let start = builder.add_state();
        builder.add_arc(Fst::START, Arc::new(label, label, start));
        start
    }
}
