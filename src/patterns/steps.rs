//! The ways through one mention of a line, with any flags that it needs.

use std::rc::Rc;

use super::Element;
use super::bindings::{Binding, selection};
use super::expansion::{Agreement, Call, Expander, Expansion};
use super::letters::{Morph, Origin, Selection};
use super::variants::{Mention, Source};
use crate::fst::{AGREEMENT, Arc, Builder, StateId, Sym};
use crate::lexicon::FlagMeaning;
use crate::source::Span;
use crate::syntax::lexd::Quantifier;

/// What an arc, or a copy of a net, stands for.
#[derive(Clone)]
pub(super) enum Piece {
    Letter(Sym),
    Pattern(Rc<Expansion>),
}

/// The ways through one mention.
#[derive(Clone)]
pub(super) struct Step {
    quantifier: Quantifier,
    first: Piece,
    /// Each further time, if it repeats.
    again: Piece,
    /// In its place if it is left out.
    omitted: Sym,
}

impl Step {
    pub(super) fn plain(piece: Piece, quantifier: Quantifier) -> Self {
        Self { quantifier, first: piece.clone(), again: piece, omitted: Sym::EPSILON }
    }

    pub(super) fn connect(
        &self,
        source: StateId,
        target: StateId,
        is_silent: bool,
        builder: &mut Builder,
    ) {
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

impl Expander<'_> {
    /// For the mentions that have a word, and how many entries they come to.
    pub(super) fn free_steps(
        &mut self,
        mentions: &[Mention<'_>],
        call: &Call,
    ) -> (Vec<Step>, usize) {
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
            name: if table.name.is_empty() { "the line" } else { &table.name }.to_owned(),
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
    pub(super) fn feature(
        &self,
        call: &Call,
        slots: &[Vec<Mention<'_>>],
        binding: &Binding,
    ) -> String {
        let table =
            selection(&slots[binding.first()]).map_or(0, |first| first.columns.table().index());
        let file = self.grammar.patterns[call.pattern].span.file.index();
        format!("{AGREEMENT}{file}-{}-{table}", call.pattern.index())
    }

    /// The first mention sets the feature to its row, and the others require that.
    pub(super) fn flagged_step(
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
        let unwritten = element.span.before();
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
