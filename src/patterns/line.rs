//! One variant of a pattern line as paths, built from left to right.
//!
//! A state stands for a slot and the rows that earlier mentions have bound and later ones still need.
//! Before a `<` there is a second, silent copy of each. It writes nothing, but binds rows and obeys
//! filters as the first does: in lexd, a mention that is left out still has its say.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::Element;
use super::bindings::{Binding, choose_flags, selection};
use super::expansion::{Agreement, Call, Expander, Expansion, too_large};
use super::letters::{Morph, Origin, Selection};
use super::variants::{Mention, Source};
use crate::fst::{AGREEMENT, Arc, Builder, Fst, StateId, Sym};
use crate::lexicon::FlagMeaning;
use crate::source::{Diagnostic, Span};
use crate::syntax::lexd::{Line, Quantifier, Sieve};

/// What an arc, or a copy of a net, stands for.
#[derive(Clone)]
enum Piece {
    Letter(Sym),
    Pattern(Rc<Expansion>),
}

/// The ways through one mention.
#[derive(Clone)]
struct Step {
    quantifier: Quantifier,
    first: Piece,
    /// Each further time, if it repeats.
    again: Piece,
    /// In its place if it is left out.
    omitted: Sym,
}

impl Step {
    fn plain(piece: Piece, quantifier: Quantifier) -> Self {
        Self { quantifier, first: piece.clone(), again: piece, omitted: Sym::EPSILON }
    }

    fn connect(&self, source: StateId, target: StateId, is_silent: bool, builder: &mut Builder) {
        if is_silent || self.quantifier.is_optional {
            builder.add_arc(source, Arc::new(self.omitted, self.omitted, target));
        }
        if is_silent {
            return;
        } else if !self.quantifier.repeats {
            return self.first.connect(source, target, builder);
        }
        let between = builder.add_state();
        self.first.connect(source, between, builder);
        self.again.connect(between, between, builder);
        builder.add_arc(between, Arc::epsilon(0.0, target));
    }
}

impl Piece {
    fn connect(&self, source: StateId, target: StateId, builder: &mut Builder) {
        let arc = match self {
            &Self::Letter(label) => Arc::new(label, label, target),
            Self::Pattern(expansion) => Arc::epsilon(0.0, builder.embed(&expansion.net, target)),
        };
        builder.add_arc(source, arc);
    }
}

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

    /// For the mentions that have a word, and how many entries they come to.
    fn free_steps(&mut self, mentions: &[Mention<'_>], call: &Call) -> (Vec<Step>, usize) {
        let (mut steps, mut size) = (Vec::new(), 0);
        for Mention { element, source } in mentions {
            let (piece, entries) = match source {
                Source::Pattern(expansion) if !expansion.has_words => continue,
                Source::Pattern(expansion) => {
                    (Piece::Pattern(expansion.clone()), expansion.size.max(1))
                }
                Source::Rows(selection) => {
                    let key = (
                        selection.clone(),
                        (call.agreement == Agreement::ForExplaining).then_some(element.span),
                    );
                    let known = self.selections.get(&key).copied();
                    let (label, has_words) = known.unwrap_or_else(|| {
                        let label = self.letter(selection, element.span, None, call);
                        *self
                            .selections
                            .entry(key)
                            .or_insert((label, !self.letters.passing_rows(selection).is_empty()))
                    });
                    if !has_words {
                        continue;
                    }
                    (Piece::Letter(label), self.letters.get(label).morphs.len())
                }
            };
            steps.push(Step::plain(piece, element.quantifier));
            size += entries;
        }
        (steps, size)
    }

    /// The rows that pass, each behind its flag if `flags` has one for each row.
    fn letter(
        &mut self,
        selection: &Selection,
        mention: Span,
        flags: Option<&[Sym]>,
        call: &Call,
    ) -> Sym {
        let mut morphs: Vec<Morph> = Vec::new();
        let mut refusal = None;
        for row in 0..self.letters.row_count(selection.columns) {
            let mut before = Vec::from_iter(flags.map(|flags| flags[row]));
            if !self.letters.passes(selection, row) {
                if call.agreement != Agreement::ForExplaining {
                    continue;
                }
                before.push(*refusal.get_or_insert_with(|| self.failing_flag(selection, mention)));
            }
            let errors = self.letters.errors.len();
            morphs.push(self.letters.morph(selection, row, &before, mention));
            if before.last().is_some_and(|&flag| Some(flag) == refusal) {
                self.letters.errors.truncate(errors);
            }
        }
        self.spent += size_of_val(&*morphs);
        let origin = self.origin(selection, mention, call);
        self.letters.intern(morphs, origin)
    }

    fn origin(&self, selection: &Selection, mention: Span, call: &Call) -> Option<Origin> {
        let table = self.letters.table(selection.columns.table());
        (call.agreement == Agreement::ForExplaining).then(|| Origin {
            name: table.name.clone(),
            header: table.span,
            mention,
        })
    }

    fn failing_flag(&mut self, selection: &Selection, mention: Span) -> Sym {
        let flag = self.symbols.intern(&format!("@R.filter{}.met@", self.flag_meanings.len()));
        let filter = selection.filter.show(&self.grammar.tags);
        self.flag_meanings.insert(flag, FlagMeaning::Filter { filter, mention });
        flag
    }

    /// A pattern is never within itself, so its lines can share features. Those of two lexd sources in
    /// one cascade differ by the file.
    fn feature(&self, call: &Call, slots: &[Vec<Mention<'_>>], binding: &Binding) -> String {
        let table =
            selection(&slots[binding.first()]).map_or(0, |first| first.columns.table().index());
        let file = self.grammar.patterns[call.pattern].span.file.index();
        format!("{AGREEMENT}{file}-{}-{table}", call.pattern.index())
    }

    /// The first mention sets the feature to its row, and the others require that.
    fn flagged_step(
        &mut self,
        selection: &Selection,
        element: &Element,
        (binding, position): (&Binding, usize),
        feature: &str,
        call: &Call,
    ) -> Step {
        let name = self.letters.table(selection.columns.table()).name.clone();
        let mut flags = |operation: char| {
            let flag = |row| self.symbols.intern(&format!("@{operation}.{feature}.{row}@"));
            Vec::from_iter((1..=binding.reach.len()).map(flag))
        };
        let later = flags('R');
        let own = if position == binding.first() { flags('P') } else { later.clone() };
        if call.agreement == Agreement::ForExplaining {
            self.flag_meanings
                .extend(later.iter().map(|&flag| (flag, FlagMeaning::Agreement(name.clone()))));
        }
        let first = Piece::Letter(self.letter(selection, element.span, Some(&own), call));
        let again = match element.quantifier.repeats {
            true => Piece::Letter(self.letter(selection, element.span, Some(&later), call)),
            false => first.clone(),
        };
        let unwritten = Span { end: element.span.start, ..element.span };
        let omitted = binding
            .rows_at(position)
            .map(|row| self.letters.flags_alone(&own[row..=row], unwritten))
            .collect();
        let origin = self.origin(selection, element.span, call);
        Step {
            quantifier: element.quantifier,
            first,
            again,
            omitted: self.letters.intern(omitted, origin),
        }
    }
}
