//! The GRAMMAR argument, and the options for compiling one.

use std::path::Path;

use super::Ui;
use super::progress::Spinner;
use crate::compile::project::{self, Build, Project};
use crate::compile::{Context, Language, Options, check_warning_name, two_level_edge};
use crate::formats::{self, Archive, Named};
use crate::fst::{Net, Symbols};
use crate::runtime::Analyzer;
use crate::source::Error;
use crate::syntax::Dialect;

#[derive(Clone, Copy, clap::ValueEnum)]
enum DialectName {
    /// Refuse a reading that would hide a mistake, and warn where foma and HFST disagree
    Standard,
    /// Read as foma does, with a warning where that hides a mistake
    Foma,
    /// Read as HFST does
    Hfst,
}

// Flattened into every command that takes a GRAMMAR.
#[derive(Clone, clap::Args)]
pub(super) struct CompileArgs {
    /// The tool that the grammar was written for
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
    /// What AT&T text calls the empty string, beside @0@ [default: told from the file]
    #[arg(long, value_name = "SYMBOL", help_heading = HEADING)]
    att_epsilon: Option<String>,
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
            att_epsilon: self.att_epsilon.clone(),
            standard_input: Some(ui.standard_input.clone()),
            deny_warnings: self.deny_warnings,
            allowed: self.allow.clone(),
            ..Options::default()
        };
        options.syntax.dialect = match self.dialect {
            None | Some(DialectName::Standard) => Dialect::Standard,
            Some(DialectName::Foma) => Dialect::Foma,
            Some(DialectName::Hfst) => Dialect::Hfst,
        };
        options.raise_default_limits(self.max_memory, self.max_depth);
        Ok(options)
    }

    /// Compiles the cascade of `grammars` and prints its warnings.
    pub(super) fn build(&self, grammars: &[impl AsRef<Path>], ui: &Ui) -> Result<Build, Error> {
        let build = build_with_progress(grammars, self.options(ui)?)?;
        ui.report(&build.warnings);
        Ok(build)
    }

    /// The nets of GRAMMAR as they are stored, if it is a compiled file and they are `wanted` so.
    pub(super) fn archive(
        &self,
        grammar: &Path,
        ui: &Ui,
        wanted: impl FnOnce(&Archive, &Symbols) -> bool,
    ) -> Result<Option<(Vec<Named>, Symbols)>, Error> {
        let mut cx = Context::new(self.options(ui)?);
        // Reading any other pipe here would use it up.
        let can_be_read = grammar.is_file() || cx.standard_input(grammar).is_some();
        let may_be_compiled =
            Language::of(grammar).is_none_or(|language| language == Language::Script);
        let bytes =
            (can_be_read && may_be_compiled).then(|| cx.read_bytes(grammar, None).ok()).flatten();
        let Some(bytes) = bytes.filter(|bytes| formats::recognises(bytes)) else { return Ok(None) };
        let archive = cx.read_archive(grammar, &bytes, None, None);
        if archive.as_ref().is_ok_and(|archive| !wanted(archive, &cx.symbols)) {
            return Ok(None);
        }
        let (archive, warnings) = cx.conclude(archive)?;
        ui.report(&warnings);
        Ok(Some((archive.nets, cx.symbols)))
    }

    /// GRAMMAR as one net. A compiled file that holds just that is taken as it is stored.
    pub(super) fn stored_net(&self, grammar: &Path, ui: &Ui) -> Result<Net, Error> {
        let is_one_net = |archive: &Archive, symbols: &Symbols| {
            archive.nets.len() == 1 && two_level_edge(archive, symbols).is_none()
        };
        match self.archive(grammar, ui, is_one_net)? {
            Some((mut nets, symbols)) => Ok(Net { fst: nets.remove(0).1, symbols }),
            None => self.net(grammar, ui),
        }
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
