//! The net with its flags worked into its states, as far as a listing needs it.

use hashbrown::HashMap;

use super::Listing;
use super::spelling::{Label, SILENT, Spelling};
use super::survey::{Survey, UNREACHABLE};
use crate::fst::{
    Arc, Budget, FlagState, FlagStates, Flags, Fst, OperationError, StateId, Symbols,
};

/// A state, and the settings of the flags on arriving there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Configuration {
    pub(super) state: StateId,
    flags: FlagState,
}

#[derive(Clone, Copy)]
enum Fate {
    Ends,
    Dead,
    /// Being explored, at this position among the undecided places.
    Undecided(u32),
}

pub(super) struct Space<'a> {
    fst: &'a Fst,
    spelling: Spelling<'a>,
    flags: Flags,
    flag_states: FlagStates,
    survey: Survey,
    fates: HashMap<Configuration, Fate>,
    budget: Budget,
}

impl<'a> Space<'a> {
    pub(super) fn new(fst: &'a Fst, symbols: &'a Symbols, what: Listing, budget: &Budget) -> Self {
        let spelling = Spelling::new(fst, symbols, what);
        let flags = Flags::on_arcs(fst, symbols, what.obeyed, |_| true);
        let survey = Survey::new(fst, &flags, |arc| spelling.length(spelling.label(arc)));
        let flag_states = flags.states();
        Self {
            fst,
            spelling,
            flags,
            flag_states,
            survey,
            fates: HashMap::new(),
            budget: budget.clone(),
        }
    }

    pub(super) fn spelling(&self) -> &Spelling<'a> {
        &self.spelling
    }

    /// Whether two different runs of labels might spell the same word.
    pub(super) fn may_repeat(&self) -> bool {
        let mut labels = self.fst.all_arcs().iter().map(|arc| self.spelling.label(arc));
        labels.any(|label| label != SILENT && !self.spelling.is_plain(label))
    }

    /// `None` if the net has no words.
    pub(super) fn start(&mut self) -> Result<Option<Configuration>, OperationError> {
        let start = Configuration { state: Fst::START, flags: FlagState::NEUTRAL };
        Ok(self.leads_to_end(start)?.then_some(start))
    }

    pub(super) fn is_final(&self, place: Configuration) -> bool {
        self.fst.is_final(place.state)
    }

    /// No word is finished from here in fewer characters.
    pub(super) fn distance(&self, place: Configuration) -> u64 {
        self.survey.distance[place.state]
    }

    /// Appends the steps from `place` that pass the flags and can be continued to a word's end.
    pub(super) fn steps(
        &mut self,
        place: Configuration,
        steps: &mut Vec<(Label, Configuration)>,
    ) -> Result<(), OperationError> {
        for arc in self.fst.arcs(place.state) {
            if let Some(next) = self.follow(place, arc)
                && self.leads_to_end(next)?
            {
                steps.push((self.spelling.label(arc), next));
            }
        }
        Ok(())
    }

    /// Refuses if interrupted, or if these tables and `other_bytes` outgrow the budget.
    pub(super) fn check(&self, other_bytes: usize) -> Result<(), OperationError> {
        let fates = self.fates.capacity() * size_of::<(Configuration, Fate)>();
        self.budget.check(fates + self.flag_states.bytes() + other_bytes)
    }

    pub(super) fn allowed_bytes(&self) -> usize {
        self.budget.bytes
    }

    fn follow(&mut self, place: Configuration, arc: &Arc) -> Option<Configuration> {
        let live = self.survey.live[arc.target];
        let flags = self.flags.pass_arc(arc, place.flags, live, &mut self.flag_states)?;
        Some(Configuration { state: arc.target, flags })
    }

    fn fate(&self, place: Configuration) -> Option<Fate> {
        if self.survey.open[place.state] {
            Some(Fate::Ends)
        } else if self.distance(place) == UNREACHABLE {
            Some(Fate::Dead)
        } else {
            self.fates.get(&place).copied()
        }
    }

    /// Whether the flags let some path go on from `from` to a final state.
    ///
    /// Gabow's search for components decides every place that it meets, so all calls together are
    /// linear: a finished component is dead, and on success the unfinished ones lead to the path.
    fn leads_to_end(&mut self, from: Configuration) -> Result<bool, OperationError> {
        let mut undecided: Vec<Configuration> = Vec::new();
        let mut roots: Vec<u32> = Vec::new();
        let mut path: Vec<(u32, std::slice::Iter<Arc>)> = Vec::new();
        let mut next = Some(from);
        loop {
            match next.map(|place| (place, self.fate(place))) {
                Some((_, Some(Fate::Ends))) => {
                    self.fates.extend(undecided.into_iter().map(|place| (place, Fate::Ends)));
                    return Ok(true);
                }
                Some((_, Some(Fate::Undecided(position)))) => {
                    roots.truncate(roots.partition_point(|&root| root <= position));
                }
                Some((place, None)) => {
                    self.check(0)?;
                    let position = undecided.len() as u32;
                    self.fates.insert(place, Fate::Undecided(position));
                    undecided.push(place);
                    roots.push(position);
                    path.push((position, self.fst.arcs(place.state).iter()));
                }
                Some((_, Some(Fate::Dead))) | None => {}
            }
            let Some((position, arcs)) = path.last_mut() else { return Ok(false) };
            let position = *position;
            if let Some(arc) = arcs.next() {
                next = self.follow(undecided[position as usize], arc);
                continue;
            }
            path.pop();
            next = None;
            if roots.pop_if(|root| *root == position).is_some() {
                let component = undecided.drain(position as usize..);
                self.fates.extend(component.map(|place| (place, Fate::Dead)));
            }
        }
    }
}
