//! `explain`, `paradigm` and `coverage`.

mod coverage;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use unicode_width::UnicodeWidthStr;

use super::grammar::is_phrase_grammar;
use super::{CompileArgs, Outcome, Ui};
use crate::compile::Options;
use crate::compile::graph::Op;
use crate::compile::project::Build;
use crate::fst::Symbols;
use crate::source::Error;
use crate::workbench::explain::Explainer;
use crate::workbench::paradigm::{Paradigm, paradigm};

pub(super) const PARADIGM_LIMIT: usize = 200;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Show the entries and rules that give a form, or the one that blocks it
    #[command(after_help = "Example:\n  morfa explain english city+Noun+Plur citys")]
    Explain {
        /// A source file, a project's folder or a sample
        grammar: PathBuf,
        /// An analysis; or a written word, to explain each of its analyses
        analysis: String,
        /// The form that the analysis should have
        form: Option<String>,
        #[command(flatten)]
        compile: CompileArgs,
    },
    /// List the forms of a lemma
    #[command(after_help = "Example:\n  morfa paradigm spanish pensar+Verb+PresInd")]
    Paradigm {
        /// A compiled net, a source file, a project's folder or a sample
        grammar: PathBuf,
        /// A lemma, and after it any tags that the analyses must begin with
        lemma: String,
        /// The most forms to list; those with the shortest analyses are kept
        #[arg(long, value_name = "N", default_value_t = PARADIGM_LIMIT)]
        limit: usize,
        #[command(flatten)]
        compile: CompileArgs,
    },
    /// Measure how much of a text a grammar knows
    #[command(after_help = "Example:\n  morfa coverage english README.md")]
    Coverage(coverage::Args),
}

impl Command {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        match self {
            Self::Explain { grammar, analysis, form, compile } => {
                let mut build = build_in_steps(&grammar, compile.options(ui)?)?;
                let analyzer = build.analyzer()?;
                let explanation =
                    Explainer::new(&mut build, &analyzer).explain(&analysis, form.as_deref())?;
                io::stdout().write_all(explanation.text.as_bytes())?;
                Ok(ExitCode::from(u8::from(!explanation.holds)))
            }
            Self::Paradigm { grammar, lemma, limit, compile } => {
                let (analyzer, mut symbols) = (compile.analyzer(&grammar, ui)?, Symbols::default());
                let fst = analyzer.to_fst(&mut symbols)?;
                let forms = paradigm(
                    &fst,
                    &symbols,
                    &analyzer,
                    &lemma,
                    limit,
                    &compile.options(ui)?.budget,
                )?;
                print_paradigm(&lemma, &forms, ui)?;
                Ok(ExitCode::SUCCESS)
            }
            Self::Coverage(args) => args.run(ui),
        }
    }
}

/// Compiles for explaining: every step is kept, and the warnings are left to `morfa check`.
pub(super) fn build_in_steps(grammar: &Path, options: Options) -> Result<Build, Error> {
    let refusal = || {
        let error = Error::new(format!("`{}` has no entries or rules to show", grammar.display()));
        error.with_help("give the lexc, twolc or xfst sources, or their project's folder")
    };
    if is_phrase_grammar(grammar) {
        return Err(refusal());
    }
    let build =
        super::grammar::build_with_progress(&[grammar], Options { keep_steps: true, ..options })?;
    if matches!(build.cx.graph.node(build.net).op, Op::Constant(_)) {
        Err(refusal())
    } else {
        Ok(build)
    }
}

/// In columns on a terminal, and apart by a tab for a program.
pub(super) fn print_paradigm(
    lemma: &str,
    Paradigm { rows, complete }: &Paradigm,
    ui: &Ui,
) -> io::Result<()> {
    let width = io::IsTerminal::is_terminal(&io::stdout())
        .then(|| rows.iter().map(|row| row.0.width()).max().unwrap_or(0));
    let mut out = io::BufWriter::new(io::stdout().lock());
    for (analysis, form) in rows {
        let gap = width.map_or("\t".to_owned(), |width| " ".repeat(width + 2 - analysis.width()));
        writeln!(out, "{analysis}{gap}{form}")?;
    }
    out.flush()?;
    if !complete {
        ui.warn(format!("only the {} forms with the shortest analyses are listed; add tags to the lemma, or raise `--limit`", rows.len()));
    } else if rows.is_empty() {
        ui.warn(format!("the grammar has no lemma `{lemma}`"));
    }
    Ok(())
}
