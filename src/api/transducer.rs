//! The algebra, for a program.

use super::Compiler;
use crate::fst::{Budget, FlagMode, Fst, Net, OperationError, Side, Symbols};
use crate::report::Error;
use crate::runtime::Analyzer;

/// A weighted finite-state transducer over an open alphabet.
///
/// The upper side holds analyses and the lower side written words. The result of each operation is
/// minimal. An operation fails if it outgrows the [`Budget`] that this transducer was compiled with.
///
/// ```
/// use morfa::Transducer;
///
/// let nouns = Transducer::regex("{cat} | {fox}")?.concatenate(&Transducer::regex(r#""+Pl":s"#)?)?;
/// let spelt = nouns.compose(&Transducer::regex("[..] -> e || x _ s")?)?;
/// assert_eq!(spelt.analyzer()?.generate("fox+Pl").outputs().collect::<Vec<_>>(), ["foxes"]);
/// assert!(spelt.lower()?.intersect(&Transducer::regex("{foxs}")?)?.is_empty());
/// # Ok::<(), morfa::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Transducer {
    pub(crate) net: Net,
    pub(crate) budget: Budget,
}

impl Transducer {
    /// Compiles an xfst regular expression.
    pub fn regex(expression: &str) -> Result<Self, Error> {
        Ok(Compiler::new().text("expression.regex", expression).compile()?.into_transducer())
    }

    /// Lays the net out for lookup and for saving.
    pub fn analyzer(&self) -> Result<Analyzer, Error> {
        self.budget.run(|| Analyzer::from_fst(&self.net.fst, &self.net.symbols))
    }

    /// The net that an analyzer was made from, with its alignment, flags and weights.
    pub fn from_analyzer(analyzer: &Analyzer) -> Result<Self, Error> {
        let mut symbols = Symbols::default();
        let fst = analyzer.to_fst(&mut symbols)?;
        Ok(Self { net: Net { fst, symbols }, budget: Budget::default() })
    }

    /// The limits on operations on it.
    pub fn budget(&self) -> &Budget {
        &self.budget
    }

    /// The same net under other limits.
    #[must_use]
    pub fn with_budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// Whether any arc or final state has a weight.
    pub fn is_weighted(&self) -> bool {
        self.net.fst.is_weighted()
    }

    /// The same paths in the fewest states. Only a net that was read or filtered can need it.
    pub fn minimize(&self) -> Result<Self, Error> {
        self.derive(self.net.fst.clone())
    }

    /// The sides swapped, state for state, where [`Self::invert`] also minimizes.
    #[must_use]
    pub fn swap_sides(&self) -> Self {
        self.with_fst(self.net.fst.invert())
    }

    /// Every arc turned round, where [`Self::reverse`] also minimizes, which can cost without bound.
    #[must_use]
    pub fn reverse_arcs(&self) -> Self {
        self.with_fst(self.net.fst.reverse())
    }

    /// Another net over the same symbols.
    pub(super) fn with_fst(&self, fst: Fst) -> Self {
        Self { net: Net { fst, symbols: self.net.symbols.clone() }, budget: self.budget.clone() }
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.net.fst.state_count()
    }

    /// The number of arcs.
    pub fn arc_count(&self) -> usize {
        self.net.fst.arc_count()
    }

    /// Whether there is no path at all.
    pub fn is_empty(&self) -> bool {
        self.net.fst.is_empty()
    }

    /// `self | other`
    pub fn union(&self, other: &Self) -> Result<Self, Error> {
        self.with(other, |a, b, budget| Fst::union(&[a, b], budget))
    }

    /// `self other`
    pub fn concatenate(&self, other: &Self) -> Result<Self, Error> {
        self.with(other, |a, b, budget| Fst::concatenate(&[a, b], budget))
    }

    /// `self .o. other`. As in a cascade, a flag passes by an operand that never mentions it.
    pub fn compose(&self, other: &Self) -> Result<Self, Error> {
        self.with(other, |a, b, budget| a.compose(b, FlagMode::InvisibleUnlessKnown, budget))
    }

    /// `self & other`, comparing aligned pairs. Weights add.
    pub fn intersect(&self, other: &Self) -> Result<Self, Error> {
        self.with(other, Fst::intersect)
    }

    /// `self - other`, comparing aligned pairs. The weights of `other` are ignored.
    pub fn subtract(&self, other: &Self) -> Result<Self, Error> {
        self.with(other, Fst::subtract)
    }

    /// `self .x. other`: each upper string of this with each lower string of `other`.
    pub fn cross(&self, other: &Self) -> Result<Self, Error> {
        self.with(other, Fst::cross)
    }

    /// `self*`
    pub fn star(&self) -> Result<Self, Error> {
        self.derive(self.net.fst.repeat(0, None, &self.budget)?)
    }

    /// `~self`
    pub fn complement(&self) -> Result<Self, Error> {
        self.derive(self.net.fst.complement(&self.budget)?)
    }

    /// `self.i`: the sides swapped.
    pub fn invert(&self) -> Result<Self, Error> {
        self.derive(self.net.fst.invert())
    }

    /// `self.r`: every path backwards.
    pub fn reverse(&self) -> Result<Self, Error> {
        self.derive(self.net.fst.reverse())
    }

    /// `self.u`: the analyses.
    pub fn upper(&self) -> Result<Self, Error> {
        self.derive(self.net.fst.project(Side::Upper))
    }

    /// `self.l`: the written words.
    pub fn lower(&self) -> Result<Self, Error> {
        self.derive(self.net.fst.project(Side::Lower))
    }

    /// The symbol `old`, on either side, becomes `new`; with an empty `new` it is deleted.
    pub fn substitute(&self, old: &str, new: &str) -> Result<Self, Error> {
        let mut symbols = self.net.symbols.clone();
        let (old, new) = (symbols.intern(old), symbols.intern(new));
        self.finish(self.net.fst.substitute_symbol(old, &[new], &self.budget)?, symbols)
    }

    /// The paths that obey the flag diacritics, without them.
    pub fn eliminate_flags(&self) -> Result<Self, Error> {
        self.derive(self.net.fst.eliminate_flags(None, &self.net.symbols, &self.budget)?)
    }

    fn with(
        &self,
        other: &Self,
        operation: impl FnOnce(&Fst, &Fst, &Budget) -> Result<Fst, OperationError>,
    ) -> Result<Self, Error> {
        let mut symbols = self.net.symbols.clone();
        let other = other.net.fst.translated(&other.net.symbols, &mut symbols);
        self.finish(operation(&self.net.fst, &other, &self.budget)?, symbols)
    }

    fn derive(&self, fst: Fst) -> Result<Self, Error> {
        self.finish(fst, self.net.symbols.clone())
    }

    fn finish(&self, fst: Fst, symbols: Symbols) -> Result<Self, Error> {
        Ok(Self {
            net: Net { fst: fst.minimize(&self.budget)?, symbols },
            budget: self.budget.clone(),
        })
    }
}
