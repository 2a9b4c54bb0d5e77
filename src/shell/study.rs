//! The shell's `explain` and `paradigm`.

use std::sync::Arc;

use super::state::Shell;
use crate::compile::graph::{NetId, Op};
use crate::fst::Fst;
use crate::report::Error;
use crate::runtime::Analyzer;
use crate::workbench::explain::Tracer;
use crate::workbench::paradigm::{Paradigm, paradigm};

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
            let explainer = match self.explainer.take() {
                Some(explainer) => explainer,
                None => self.open(grammar)?.explainer()?,
            };
            self.explainer.insert(explainer).explain(analysis, form)?
        } else {
            let (_, analyzer) = self.built(root)?;
            Tracer::new(&mut self.cx, root, &analyzer).explain(analysis, form)?
        };
        self.print(&explanation.render(self.printer.terminal.has_colour()))
    }

    pub(super) fn paradigm(&mut self, lemma: &str) -> Result<(), Error> {
        let net = self.studied(lemma, "paradigm LEMMA")?;
        let (net, analyzer) = self.built(net)?;
        let forms = paradigm(
            &net,
            &self.cx.symbols,
            &analyzer,
            lemma,
            Paradigm::DEFAULT_LIMIT,
            &self.cx.options.budget,
        )?;
        self.print(&forms.to_text(self.printer.terminal.is_interactive()))?;
        self.printer.terminal.report(forms.warning(lemma).as_slice());
        Ok(())
    }

    fn print(&mut self, text: &str) -> Result<(), Error> {
        let output = self.printer.terminal.output();
        Ok(output.write_all(text.as_bytes()).and_then(|()| output.flush())?)
    }

    fn built(&mut self, net: NetId) -> Result<(Arc<Fst>, Arc<Analyzer>), Error> {
        let forced = self.cx.force(net);
        let (fst, _) = self.cx.conclude(forced)?;
        let analyzer = self.printer.lookups.analyzer_of(net, &fst, &self.cx.symbols)?;
        Ok((fst, analyzer))
    }

    fn studied(&self, arguments: &str, usage: &str) -> Result<NetId, Error> {
        if arguments.is_empty() {
            return Err(Error::new(format!("something is missing: `{usage}`")));
        }
        self.current_net().ok_or_else(|| Error::new("there is no net on the stack"))
    }
}
