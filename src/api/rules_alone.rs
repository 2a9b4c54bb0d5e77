//! Two-level rules with no lexicon. Their net must allow for every string, and that of a whole
//! phonology outgrows any memory, so these do without it.

use super::{Grammar, GrammarKind};
use crate::algorithms::LongestMatch;
use crate::compile::regex::Paths;
use crate::compile::{Language, Variant, twolc};
use crate::fst::Sym;
use crate::report::{Error, Message};
use crate::runtime::{Analyzer, second_tries};
use crate::twolevel::Application;

/// The net of rules alone is built to find their conflicts only if it is this small.
const MAX_MEGABYTES: usize = 48;

impl Grammar {
    /// Whether it is one twolc file, which applies to any string.
    pub fn is_rules_alone(&self) -> bool {
        matches!(self.sources(), [only] if Language::of(only) == Some(Language::Twolc))
            && self.kind() == GrammarKind::Cascade
            && self.project.options.variant == Variant::default()
    }

    /// As [`Self::check`], with the mistakes that only a net shows. A phrase grammar's net is not
    /// needed, and that of [rules alone](Self::is_rules_alone) is given up if it grows large.
    pub fn check_fully(&self) -> Result<Vec<Message>, Error> {
        let is_too_large = || {
            let mut small = self.clone();
            small.project.options.deny_warnings = false;
            small.project.options.budget.bytes = self.budget().bytes.min(MAX_MEGABYTES << 20);
            self.budget().bytes > small.budget().bytes && small.compile().is_err()
        };
        match self.kind() {
            GrammarKind::ContextFree | GrammarKind::Categorial | GrammarKind::Pmatch => {
                self.check()
            }
            _ if self.is_rules_alone() && is_too_large() => self.check(),
            _ => Ok(self.compile()?.loaded.warnings),
        }
    }

    /// An analyzer that generates from each of `inputs` what [`Self::analyzer`] would. For
    /// [rules alone](Self::is_rules_alone) it knows only those, and takes milliseconds to make.
    ///
    /// ```
    /// let rules = morfa::Compiler::new().text("r.twolc", "Alphabet a y y:i ;\nRules\n\"i\" y:i <=> _ a ;").open()?;
    /// assert!(rules.generator_for(&["yay"])?.generate("yay").outputs().eq(["iay"]));
    /// # Ok::<(), morfa::Error>(())
    /// ```
    pub fn generator_for(&self, inputs: &[&str]) -> Result<Analyzer, Error> {
        if !self.is_rules_alone() {
            return Ok(self.analyzer()?.value);
        }
        let made = self.recorded(|mut cx| {
            let rules = cx
                .read_text(&self.sources()[0], None)
                .and_then(|file| twolc::compile(&mut cx, file));
            let (rules, _) = cx.conclude(rules)?;
            let is_lexical = |symbol: &Sym| {
                symbol.is_ordinary() && !symbol.is_flag() && !rules.surfaces(*symbol).is_empty()
            };
            let names = Vec::from_iter(
                rules
                    .symbols()
                    .into_iter()
                    .filter(is_lexical)
                    .map(|symbol| cx.symbols.name(symbol).to_owned()),
            );
            let names = names.iter().map(String::as_str);
            let (lexical, second_tries) = (LongestMatch::new(names.clone()), second_tries(names));
            let spellings = inputs
                .iter()
                .flat_map(|&input| [input.to_owned()].into_iter().chain(second_tries(input)));
            let path = |spelling: String| {
                let symbols = lexical.split(&spelling).map(|name| cx.symbols.intern(name));
                symbols.map(|symbol| (symbol, symbol)).collect()
            };
            let paths = spellings.map(path).collect();
            let budget = &cx.options.budget;
            let strings = Paths(paths).trie(budget)?.minimize(budget)?;
            let net = Application { rules, findings: Default::default() }
                .apply_unchecked(&strings, budget)?;
            Ok((Analyzer::from_fst(&net, &cx.symbols)?, Vec::new()))
        });
        Ok(made?.value)
    }
}
