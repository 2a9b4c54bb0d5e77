//! Which rules of a cascade would lead to a form, had they applied otherwise.
//!
//! The strings that arise if one rule strays are carried forward together, and then narrowed
//! backwards to those that end in the form. Both passes are linear in the number of rules.

use super::links::Fed;
use super::strings::Pair;
use super::{Stop, Tracer};
use crate::fst::{FlagMode, Fst, OperationError, Side};

/// The search gives up on a set of strings whose net has more arcs than this.
const MAX_ARCS: usize = 40_000;

/// A rule's position in the chain, and the path that it would have to take.
pub(super) type Suspect = (usize, Vec<Pair>);

impl Tracer<'_> {
    /// Each of `rules` that alone could give `wanted`; failing that, each that could with a later one.
    /// Also tells whether one is enough.
    pub(super) fn suspects(
        &mut self,
        rules: &[Fed],
        wanted: &Fst,
    ) -> Result<(Vec<Suspect>, bool), Stop> {
        let mut loose = Vec::new();
        for fed in rules {
            loose.push(self.loosened(&fed.link)?);
        }
        let stray = |this: &Self, input: &Fst, rule: usize| {
            this.feed_net(input, &loose[rule], FlagMode::InvisibleUnlessKnown)
        };
        let first_strays: Vec<Fst> = (0..rules.len())
            .map(|rule| stray(self, &rules[rule].input, rule))
            .collect::<Result<_, _>>()?;
        let Some(after_one) = self.carry(rules, &first_strays)? else {
            return Ok((Vec::new(), false));
        };
        let alone = self.narrow(&after_one, wanted, None)?;
        let suspects = self.meeting(&first_strays, &alone)?;
        if !suspects.is_empty() {
            return Ok((suspects, true));
        }

        let mut second_strays = Vec::new();
        for (rule, paths) in after_one.iter().enumerate() {
            second_strays.push(stray(self, &self.language(paths, Side::Upper)?, rule)?);
        }
        let Some(after_two) = self.carry(rules, &second_strays)? else {
            return Ok((Vec::new(), false));
        };
        let after_second = self.narrow(&after_two, wanted, None)?;
        let after_first =
            self.narrow(&after_one, &Fst::nothing(), Some((&second_strays, &after_second)))?;
        Ok((self.meeting(&first_strays, &after_first)?, false))
    }

    /// For each rule, its paths for all that the `strays` of earlier rules have become.
    fn carry(&mut self, rules: &[Fed], strays: &[Fst]) -> Result<Option<Vec<Fst>>, Stop> {
        let mut carried = Vec::new();
        let mut strings = Fst::nothing();
        for (fed, stray) in rules.iter().zip(strays) {
            let rule = self.net_of(&fed.link)?;
            let paths = self.feed_net(&strings, &rule, fed.link.flags)?;
            strings = self.joined(&paths, stray, Side::Lower)?;
            carried.push(paths);
            if strings.arc_count() > MAX_ARCS {
                return Ok(None);
            }
        }
        Ok(Some(carried))
    }

    /// For each rule, the strings after it from which `carried` leads to `wanted`, or to a `detour`:
    /// the stray paths of a later rule, and the strings in which those must end.
    fn narrow(
        &self,
        carried: &[Fst],
        wanted: &Fst,
        detour: Option<(&[Fst], &[Fst])>,
    ) -> Result<Vec<Fst>, OperationError> {
        let mut needed = vec![wanted.clone(); carried.len()];
        for rule in (1..carried.len()).rev() {
            let aside = match detour {
                Some((strays, ends)) => self.ending_in(&strays[rule], &ends[rule])?,
                None => Fst::nothing(),
            };
            needed[rule - 1] =
                self.joined(&self.ending_in(&carried[rule], &needed[rule])?, &aside, Side::Upper)?;
        }
        Ok(needed)
    }

    fn joined(&self, a: &Fst, b: &Fst, side: Side) -> Result<Fst, OperationError> {
        self.language(&Fst::union(&[a, b], &self.cx.options.budget)?, side)
    }

    fn meeting(&self, strays: &[Fst], needed: &[Fst]) -> Result<Vec<Suspect>, OperationError> {
        let mut suspects = Vec::new();
        for (rule, (stray, needed)) in strays.iter().zip(needed).enumerate() {
            suspects.extend(self.best_path(stray, needed)?.map(|path| (rule, path)));
        }
        Ok(suspects)
    }

    /// Every string from which `rules` lead to `wanted`, flags aside; `None` if they are too many.
    pub(super) fn origins(&mut self, rules: &[Fed], wanted: &Fst) -> Result<Option<Fst>, Stop> {
        let mut needed = wanted.clone();
        for fed in rules.iter().rev() {
            let rule = self.net_of(&fed.link)?;
            needed =
                self.without_flags(&self.language(&self.ending_in(&rule, &needed)?, Side::Upper)?)?;
            if needed.arc_count() > MAX_ARCS {
                return Ok(None);
            }
        }
        Ok(Some(needed))
    }
}
