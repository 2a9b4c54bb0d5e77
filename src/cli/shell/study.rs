//! The shell's `explain` and `paradigm`.

use std::io::{self, Write};
use std::sync::Arc;

use super::repl::Shell;
use crate::cli::explain::{PARADIGM_LIMIT, build_in_steps, print_paradigm};
use crate::compile::graph::{NetId, Op};
use crate::fst::Fst;
use crate::runtime::Analyzer;
use crate::source::Error;
use crate::workbench::explain::Explainer;
use crate::workbench::paradigm::paradigm;

impl Shell<'_> {
    /// `explain ANALYSIS [FORM]`. Where either holds a space, ` -> ` parts them.
    pub(super) fn explain(&mut self, arguments: &str) -> Result<(), Error> {
        let root = self.studied(arguments, "explain ANALYSIS [FORM]")?;
        let (analysis, form) =
            match arguments.split_once(" -> ").or_else(|| arguments.split_once(' ')) {
                Some((analysis, form)) => (analysis.trim(), Some(form.trim())),
                None => (arguments, None),
            };
        // The shell holds only the finished net of a project, so its steps are built apart.
        let is_finished =
            self.loaded == Some(root) && matches!(self.cx.graph.node(root).op, Op::Constant(_));
        let explanation = if let Some(grammar) = self.grammar.as_ref().filter(|_| is_finished) {
            let (build, analyzer) = match &mut self.steps {
                Some(steps) => steps,
                none => {
                    let build = build_in_steps(grammar, self.cx.options.clone())?;
                    let analyzer = build.analyzer()?;
                    none.insert((build, analyzer))
                }
            };
            Explainer::new(build, analyzer).explain(analysis, form)?
        } else {
            let (net, analyzer) = self.built(root)?;
            Explainer::of_node(&mut self.cx, root, net, &analyzer).explain(analysis, form)?
        };
        Ok(io::stdout().write_all(explanation.text.as_bytes())?)
    }

    pub(super) fn paradigm(&mut self, lemma: &str) -> Result<(), Error> {
        let net = self.studied(lemma, "paradigm LEMMA")?;
        let (net, analyzer) = self.built(net)?;
        let forms = paradigm(
            &net,
            &self.cx.symbols,
            &analyzer,
            lemma,
            PARADIGM_LIMIT,
            &self.cx.options.budget,
        )?;
        Ok(print_paradigm(lemma, &forms, self.printer.ui)?)
    }

    fn built(&mut self, net: NetId) -> Result<(Arc<Fst>, Arc<Analyzer>), Error> {
        let forced = self.cx.force(net);
        let (fst, _) = self.cx.conclude(forced)?;
        let analyzer = self.printer.analyzer_of(net, &fst, &self.cx.symbols)?;
        Ok((fst, analyzer))
    }

    fn studied(&self, arguments: &str, usage: &str) -> Result<NetId, Error> {
        if arguments.is_empty() {
            return Err(Error::new(format!("something is missing: `{usage}`")));
        }
        self.current_net().ok_or_else(|| Error::new("there is no net on the stack"))
    }
}
