//! The GRAMMAR argument, and the options for compiling one.

use std::path::Path;

use super::Ui;
use super::progress::Spinner;
use crate::compile::project::{self, Build, Project};
use crate::compile::{Options, check_warning_name};
use crate::fst::Net;
use crate::runtime::Analyzer;
use crate::source::Error;
use crate::syntax::Dialect;

#[derive(Clone, Copy, clap::ValueEnum)]
enum DialectName {
    /// A reading that would hide a mistake is an error
    Standard,
    /// Read sloppy sources as foma does, with a warning at each such place
    Foma,
}

// Flattened into every command that takes a GRAMMAR.
#[derive(Clone, clap::Args)]
pub(super) struct CompileArgs {
    /// Whose reading to follow where a source is sloppy
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    dialect: Option<DialectName>,
    /// Let the more specific of two conflicting two-level `<=` rules win
    #[arg(long, help_heading = HEADING)]
    resolve_left_conflicts: bool,
    /// Fail if there is any warning
    #[arg(long, help_heading = HEADING)]
    deny_warnings: bool,
    /// Keep quiet about the warnings of this name
    #[arg(long, value_name = "NAME", value_delimiter = ',', help_heading = HEADING)]
    allow: Vec<String>,
    /// Swap the two sides: of each compiled net that is read, as HFST's analyzers need, or of what `convert` writes
    #[arg(long, help_heading = HEADING)]
    pub(super) invert: bool,
    /// The most memory that one operation on nets may take [default: 1024]
    #[arg(long, value_name = "MB", help_heading = HEADING)]
    max_memory: Option<usize>,
    /// The deepest that expressions may nest, up to 10000 [default: 1000]
    #[arg(long, value_name = "N", help_heading = HEADING)]
    max_depth: Option<usize>,
}

const HEADING: &str = "Grammar options";

impl CompileArgs {
    pub(super) fn options(&self, ui: &Ui) -> Result<Options, Error> {
        let in_phrase_grammars =
            |name: &&String| crate::phrase::WARNINGS.iter().any(|warning| warning.0 == *name);
        self.allow
            .iter()
            .filter(|name| !in_phrase_grammars(name))
            .try_for_each(|name| check_warning_name(name))?;
        let mut options = Options {
            encoding: ui.encoding,
            resolve_left_conflicts: self.resolve_left_conflicts,
            invert: self.invert,
            deny_warnings: self.deny_warnings,
            allowed: self.allow.clone(),
            ..Options::default()
        };
        if let Some(DialectName::Foma) = self.dialect {
            options.syntax.dialect = Dialect::Foma;
        }
        options.raise_default_limits(self.max_memory, self.max_depth);
        Ok(options)
    }

    /// Compiles the cascade of `grammars` and prints its warnings.
    pub(super) fn build(&self, grammars: &[impl AsRef<Path>], ui: &Ui) -> Result<Build, Error> {
        let build = build_with_progress(grammars, self.options(ui)?)?;
        ui.report(&build.warnings);
        Ok(build)
    }

    /// GRAMMAR, ready for lookup.
    pub(super) fn analyzer(&self, grammar: &Path, ui: &Ui) -> Result<Analyzer, Error> {
        project::ready_made(grammar, &self.options(ui)?).unwrap_or_else(|| {
            let net = self.net(grammar, ui)?;
            Analyzer::from_fst(&net.fst, &net.symbols)
        })
    }

    /// GRAMMAR, as a net for the algebra.
    pub(super) fn net(&self, grammar: &Path, ui: &Ui) -> Result<Net, Error> {
        if is_phrase_grammar(grammar) {
            return self.phrase_net(grammar, None, ui);
        }
        Ok(self.build(&[grammar], ui)?.into_net())
    }

    pub(super) fn phrase_net(
        &self,
        grammar: &Path,
        embedding: Option<usize>,
        ui: &Ui,
    ) -> Result<Net, Error> {
        let (net, warnings) =
            crate::phrase::finite_net(grammar, &Options { embedding, ..self.options(ui)? })?;
        ui.report(&warnings);
        Ok(net)
    }
}

/// Compiles a cascade, showing progress on a terminal.
pub(super) fn build_with_progress(
    grammars: &[impl AsRef<Path>],
    options: Options,
) -> Result<Build, Error> {
    let spinner = Spinner::on_terminal();
    let progress = spinner.as_ref().map(Spinner::listener);
    Project::open(grammars, Options { progress, ..options })?.build()
}

pub(super) fn is_phrase_grammar(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "cfg" || extension == "pcfg")
}
