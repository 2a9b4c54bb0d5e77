//! How a grammar gets from an analysis to a form, or what stops it.
//!
//! ```
//! let grammar = morfa::Compiler::new()
//!     .text("nouns.lexc", "Multichar_Symbols +Pl\nLEXICON Root\nfox+Pl:fox^s # ;")
//!     .text("rules.xfst", r#"regex "^" -> e ;"#)
//!     .open()?;
//! let explanation = grammar.explainer()?.explain("fox+Pl", Some("fox^s"))?;
//! assert!(!explanation.holds);
//! assert_eq!(explanation.causes[0].places[0].path, std::path::Path::new("rules.xfst"));
//! # Ok::<(), morfa::Error>(())
//! ```

use super::{Grammar, GrammarKind};
use crate::compile::graph::{NetId, Op};
use crate::compile::{self, Context};
use crate::report::Error;
use crate::runtime::Analyzer;
pub use crate::workbench::explain::{Cause, CauseKind, Derivation, Explanation, Step};
use crate::workbench::explain::{Example, Subject, Tracer};

/// A grammar with its sources at hand, ready for any number of questions.
pub struct Explainer {
    cx: Context,
    root: NetId,
    analyzer: Analyzer,
}

impl Grammar {
    /// Makes the grammar ready for explaining, which needs its sources. With its analyzer in the
    /// cache, they are only read.
    pub fn explainer(&self) -> Result<Explainer, Error> {
        self.explainer_with(&|| Ok(self.analyzer()?.value))
    }

    /// As [`Self::explainer`], for a caller that may have the analyzer at hand.
    pub(crate) fn explainer_with(
        &self,
        analyzer: &(dyn Fn() -> Result<Analyzer, Error> + Sync),
    ) -> Result<Explainer, Error> {
        let no_sources = || {
            let name = self.sources().first().map(|path| path.display().to_string());
            Error::new(format!("`{}` has no entries or rules to show", name.unwrap_or_default()))
                .with_help("give the lexc, lexd, twolc or xfst sources, or their project's folder")
        };
        if self.kind() != GrammarKind::Cascade {
            return Err(no_sources());
        }
        let mut cx = self.context();
        cx.options.keep_steps = true;
        self.budget().run(|| {
            let read = || compile::read_only(&mut cx, self.sources());
            let (analyzer, root) = rayon::join(analyzer, read);
            let (analyzer, root) = (analyzer?, root?.0);
            if matches!(cx.graph.node(root).op, Op::Constant(_)) {
                return Err(no_sources());
            }
            Ok(Explainer { cx, root, analyzer })
        })
    }
}

impl Explainer {
    /// Explains an analysis and a form. With no form, it explains each analysis that `input` has as a
    /// written word, and each form that it has as an analysis.
    pub fn explain(&mut self, input: &str, form: Option<&str>) -> Result<Explanation, Error> {
        let Self { cx, root, analyzer } = self;
        let budget = cx.options.budget.clone();
        budget.run(|| Tracer::new(cx, *root, analyzer).explain(input, form))
    }

    /// A few words in which the entry or the rule at `subject` has a part.
    pub(crate) fn examples(&mut self, subject: &Subject) -> Result<Option<Vec<Example>>, Error> {
        let Self { cx, root, analyzer } = self;
        let budget = cx.options.budget.clone();
        budget.run(|| Tracer::new(cx, *root, analyzer).examples(subject))
    }
}
