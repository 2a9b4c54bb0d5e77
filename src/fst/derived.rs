//! Operators that are formulas over the others. Each costs what its formula does.

use super::{Budget, FlagMode, Fst, OperationError, Side, Sym};

impl Fst {
    /// `$A` is `?* A ?*`.
    pub(crate) fn contains(&self, budget: &Budget) -> Result<Self, OperationError> {
        let anything = Self::universal();
        Self::concatenate(&[&anything, self, &anything], budget)
    }

    /// `$.A` is `$A - $[[?+ A ?* & A ?*] | [A ?+ & A]]`: no second match starts later or ends later.
    pub(crate) fn contains_one(&self, budget: &Budget) -> Result<Self, OperationError> {
        let (any, anything) = (Self::any(), Self::universal());
        let join = |nets: &[&Self]| Self::concatenate(nets, budget)?.minimize(budget);
        let starts_later = join(&[&any, &anything, self, &anything])?
            .intersect(&join(&[self, &anything])?, budget)?;
        let ends_later = join(&[self, &any, &anything])?.intersect(self, budget)?;
        let twice = Self::union(&[&starts_later, &ends_later], budget)?.minimize(budget)?;
        self.contains(budget)?.subtract(&twice.contains(budget)?, budget)
    }

    /// `$?A` is `$.A | ~$A`.
    pub(crate) fn contains_at_most_one(&self, budget: &Budget) -> Result<Self, OperationError> {
        Self::union(
            &[&self.contains_one(budget)?, &self.contains(budget)?.complement(budget)?],
            budget,
        )
    }

    /// `A .P. B` is `A | [~A.u .o. B]`, and `A .p. B` the same from the lower side.
    pub(crate) fn priority_union(
        &self,
        other: &Self,
        side: Side,
        budget: &Budget,
    ) -> Result<Self, OperationError> {
        let free = self.unweighted().project(side).minimize(budget)?.complement(budget)?;
        let rest = match side {
            Side::Upper => free.compose(other, FlagMode::Ordinary, budget)?,
            Side::Lower => other.compose(&free, FlagMode::Ordinary, budget)?,
        };
        Self::union(&[self, &rest], budget)
    }

    /// `A .O. B` is `[A .o. B] .P. A`.
    pub(crate) fn lenient_compose(
        &self,
        other: &Self,
        flags: FlagMode,
        budget: &Budget,
    ) -> Result<Self, OperationError> {
        self.compose(other, flags, budget)?.minimize(budget)?.priority_union(
            self,
            Side::Upper,
            budget,
        )
    }

    /// `A < B` is `~$[B ?* A]`.
    pub(crate) fn precedes(&self, other: &Self, budget: &Budget) -> Result<Self, OperationError> {
        let reversed = Self::concatenate(&[other, &Self::universal(), self], budget)?;
        reversed.minimize(budget)?.contains(budget)?.complement(budget)
    }

    /// `A \\\ B` is `[B .o. A:0 ?*].l`: what follows a string of A in a string of B.
    pub(crate) fn left_quotient(
        &self,
        other: &Self,
        budget: &Budget,
    ) -> Result<Self, OperationError> {
        let eraser = Self::concatenate(
            &[&self.cross(&Self::empty_string(), budget)?, &Self::universal()],
            budget,
        )?;
        Ok(other.compose(&eraser, FlagMode::Ordinary, budget)?.project(Side::Lower))
    }

    /// `A /// B` is `[A .o. ?* B:0].l`: what precedes a string of B in a string of A.
    pub(crate) fn right_quotient(
        &self,
        other: &Self,
        budget: &Budget,
    ) -> Result<Self, OperationError> {
        let eraser = Self::concatenate(
            &[&Self::universal(), &other.cross(&Self::empty_string(), budget)?],
            budget,
        )?;
        Ok(self.compose(&eraser, FlagMode::Ordinary, budget)?.project(Side::Lower))
    }

    /// `A => L _ R , ...`: every occurrence of A stands in one of the contexts.
    ///
    /// One occurrence at a time is put between two markers, and the strings where it has no
    /// context are taken away (Yli-Jyrä and Koskenniemi's generalized restriction).
    pub(crate) fn restrict(
        &self,
        contexts: &[(&Self, &Self)],
        budget: &Budget,
    ) -> Result<Self, OperationError> {
        let (edge, mark) = (Self::one_of(&[Sym::BOUNDARY]), Self::one_of(&[Sym::MARKER]));
        let (inside, around) = (Self::universal(), Self::loop_of(&[Sym::IDENTITY, Sym::BOUNDARY]));
        let join = |nets: &[&Self]| {
            Self::concatenate(nets, budget)?.unweighted().into_owned().minimize(budget)
        };
        let mut unlicensed = join(&[&edge, &inside, &mark, self, &mark, &inside, &edge])?;
        for &(left, right) in contexts {
            let licensed = join(&[&around, left, &mark, &inside, &mark, right, &around])?;
            unlicensed = unlicensed.subtract(&licensed, budget)?.minimize(budget)?;
        }
        let unlicensed = unlicensed.substitute_symbol(Sym::MARKER, &[Sym::EPSILON], budget)?;
        let allowed = join(&[&edge, &inside, &edge])?.subtract(&unlicensed, budget)?;
        allowed.substitute_symbol(Sym::BOUNDARY, &[Sym::EPSILON], budget)
    }
}
