//! Mistakes that leave a grammar usable.

use super::{Category, Cfg};
use crate::phrase::chart::{Term, masses, productive};
use crate::source::{Diagnostic, Warning};

pub(super) const REPEATED_RULE: Warning = Warning("repeated-production");
const UNREACHABLE: Warning = Warning("unreachable-symbol");
const UNPRODUCTIVE: Warning = Warning("unproductive-symbol");
const PROBABILITY_SUM: Warning = Warning("probability-sum");
const INCONSISTENT: Warning = Warning("inconsistent-grammar");

pub(crate) const WARNINGS: &[Warning] =
    &[REPEATED_RULE, UNREACHABLE, UNPRODUCTIVE, PROBABILITY_SUM, INCONSISTENT];

/// As in NLTK, so that thirds may be written 0.333.
const TOLERANCE: f64 = 0.01 - 1e-9;

impl Cfg {
    pub(crate) fn lint(&self) -> Vec<Diagnostic> {
        let factors: Vec<Vec<u32>> = (self.productions.iter())
            .map(|each| each.children.iter().filter_map(|child| child.category()).collect())
            .collect();
        let terms: Vec<Term<'_>> = (self.productions.iter().zip(&factors))
            .map(|(each, factors)| Term { parent: each.parent, factors, weight: each.weight })
            .collect();
        let productive = productive(self.categories.len(), &terms);
        let reachable = self.reachable(&terms);
        let starts: Vec<&str> = self.starts.iter().map(|&start| self.name(start)).collect();
        let mut warnings = Vec::new();
        for (id, category) in self.categories.iter().enumerate() {
            let Category { name, span, defined } = category;
            if !defined {
                let text = format!("`{name}` is unproductive: it has no rule");
                let help = match name.as_str() {
                    "ε" | "epsilon" => "an empty rule has nothing after its arrow".to_owned(),
                    _ => format!("if it is a word, quote it: '{name}'"),
                };
                let warning = Diagnostic::warning(UNPRODUCTIVE, *span, text).help(help);
                // Each guess is a search through all the names.
                let guess = warnings.len() < 100;
                warnings.push(if guess { self.with_guess(warning, name) } else { warning });
            } else if !productive[id] {
                let text = format!("`{name}` is unproductive: no derivation from it ends in words");
                warnings.push(Diagnostic::warning(UNPRODUCTIVE, *span, text));
            }
            if *defined && !reachable[id] {
                let text = format!("`{name}` is unreachable from `{}`", starts.join("` or `"));
                warnings.push(Diagnostic::warning(UNREACHABLE, *span, text));
            }
        }
        if self.weighted {
            self.lint_probabilities(terms, &mut warnings);
        }
        warnings
    }

    fn reachable(&self, terms: &[Term<'_>]) -> Vec<bool> {
        // Read from child to parent, the rules make productive just what the starts reach.
        let starts = self.starts.iter().map(|&parent| Term { parent, factors: &[], weight: 1.0 });
        let reversed = terms.iter().flat_map(|term| {
            let factors = std::slice::from_ref(&term.parent);
            term.factors.iter().map(move |&parent| Term { parent, factors, weight: 1.0 })
        });
        productive(self.categories.len(), &starts.chain(reversed).collect::<Vec<_>>())
    }

    fn lint_probabilities(&self, mut terms: Vec<Term<'_>>, warnings: &mut Vec<Diagnostic>) {
        let mut sums = vec![(0.0, 0); self.categories.len()];
        for term in &terms {
            let (sum, rules) = &mut sums[term.parent as usize];
            (*sum, *rules) = (*sum + term.weight, *rules + 1);
        }
        let is_one = |sum: f64| (sum - 1.0).abs() < TOLERANCE;
        // Free weights are told from a slip such as `[5]` for `[.5]` by the other categories.
        let has_distribution = sums.iter().any(|&(sum, rules)| rules > 1 && is_one(sum));
        if !has_distribution && terms.iter().any(|term| term.weight > 1.0) {
            return;
        }
        let before = warnings.len();
        for (Category { name, span, .. }, &(sum, rules)) in self.categories.iter().zip(&sums) {
            if rules > 0 && !is_one(sum) {
                let text = format!("the probabilities of `{name}` sum to {}, not 1", rounded(sum));
                warnings.push(Diagnostic::warning(PROBABILITY_SUM, *span, text));
            }
        }
        if warnings.len() > before {
            return;
        }
        terms.iter_mut().for_each(|term| term.weight /= sums[term.parent as usize].0);
        let Ok(masses) = masses(self.categories.len(), &terms) else { return };
        for &start in &self.starts {
            let Category { name, span, .. } = &self.categories[start as usize];
            let mass = masses[start as usize].to_f64();
            if mass > 0.0 && mass < 1.0 - 1e-5 {
                let text = format!(
                    "the grammar is inconsistent: the trees of `{name}` have total mass {}, not 1",
                    rounded(mass)
                );
                let warning = Diagnostic::warning(INCONSISTENT, *span, text);
                warnings.push(warning.note("the rest goes to derivations that never end"));
            }
        }
    }
}

/// Six significant digits.
fn rounded(value: f64) -> f64 {
    format!("{value:.5e}").parse().unwrap_or(value)
}
