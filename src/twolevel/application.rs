//! Intersecting composition (Karttunen 1994): all the rules at once, on a lexicon's lower side.

use std::sync::{Arc, OnceLock};

use super::Rules;
use super::conflicts::{self, Conflict};
use super::letters::Letters;
use super::lookahead::Lookahead;
use super::product::Product;
use crate::fst::{Budget, Fst, OperationError, Sym};

/// Rules at their place in a cascade.
pub(crate) struct Application {
    pub(crate) rules: Arc<Rules>,
    /// Known once they have been applied.
    pub(crate) findings: OnceLock<Findings>,
}

impl Application {
    /// With `None`, the rules are applied to any string. The result is minimal.
    pub(crate) fn apply(
        &self,
        lexicon: Option<&Fst>,
        budget: &Budget,
    ) -> Result<Fst, OperationError> {
        let anything = Fst::universal();
        let given = lexicon.unwrap_or(&anything);
        self.with_product(given, budget, &mut |net, product| {
            let check = || Findings::of(given, &self.rules, product, budget);
            let (net, findings) = rayon::join(|| net.minimize(budget), check);
            self.findings.get_or_init(|| findings);
            net
        })
    }

    /// As [`Self::apply`] to a few strings, which say nothing of the rules' conflicts.
    pub(crate) fn apply_unchecked(
        &self,
        strings: &Fst,
        budget: &Budget,
    ) -> Result<Fst, OperationError> {
        self.with_product(strings, budget, &mut |net, _| net.minimize(budget))
    }

    fn with_product(
        &self,
        lexicon: &Fst,
        budget: &Budget,
        finish: &mut dyn FnMut(Fst, Product) -> Result<Fst, OperationError>,
    ) -> Result<Fst, OperationError> {
        let lexicon = lexicon.extended(&self.rules.symbols(), budget)?;
        let letters = Letters::of(&lexicon, &self.rules);
        let lookahead = Lookahead::of(&lexicon, &self.rules, &letters, budget)?;
        let mut product = Product::new(&lexicon, &self.rules, &letters, &lookahead);
        finish(product.build(budget)?, product)
    }
}

/// What applying the rules showed, not yet put into words.
pub(crate) struct Findings {
    /// The symbols of the lexicon's lower side that have no declared pair.
    pub(crate) unpaired: Vec<Sym>,
    pub(crate) conflicts: Vec<Conflict>,
}

impl Findings {
    fn of(lexicon: &Fst, rules: &Rules, product: Product, budget: &Budget) -> Self {
        let mut below =
            vec![
                false;
                lexicon.alphabet().iter().map(|symbol| symbol.index() + 1).max().unwrap_or(0)
            ];
        for arc in lexicon.all_arcs().iter().filter(|arc| arc.lower.is_ordinary()) {
            below[arc.lower.index()] = true;
        }
        let is_unpaired = |symbol: &Sym| {
            below[symbol.index()]
                && !symbol.is_flag()
                && rules.alphabet.declared(*symbol).is_empty()
        };
        let unpaired = lexicon.alphabet().iter().copied().filter(is_unpaired).collect();
        Self { unpaired, conflicts: conflicts::find(rules, product, budget) }
    }
}
