//! The GRAMMAR argument, and the options for compiling one.

use std::path::{Path, PathBuf};

use morfa::files::{Disk, Files};
use morfa::{Cache, Compiler, Dialect, Error, Grammar, MANIFEST};

use super::Ui;
use super::input::DiskAndInput;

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
    /// One of the targets in the project's morfa.toml, in place of its sources as they are
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    pub(super) target: Option<String>,
    /// The tool that the grammar was written for
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    dialect: Option<DialectName>,
    /// Let the more specific of two conflicting two-level `<=` rules win
    #[arg(long, help_heading = HEADING)]
    resolve_left_conflicts: bool,
    /// In lexd, take a combining mark for a symbol of its own, as `lexd -U` does
    #[arg(long, help_heading = HEADING)]
    split_marks: bool,
    /// Fail if there is any warning
    #[arg(long, help_heading = HEADING)]
    pub(super) deny_warnings: bool,
    /// Keep quiet about the warnings of this name
    #[arg(long, value_name = "NAME", value_delimiter = ',', help_heading = HEADING)]
    allow: Vec<String>,
    /// Swap the two sides: of each compiled net that is read, as HFST's analyzers need, or of what `convert` writes
    #[arg(long, help_heading = HEADING)]
    pub(super) invert: bool,
    /// What AT&T text calls the empty string, beside @0@ [default: told from the file]
    #[arg(long, value_name = "SYMBOL", help_heading = HEADING)]
    att_epsilon: Option<String>,
    /// The most memory that one operation on nets may take [default: an eighth of the machine's, at least 1024]
    #[arg(long, value_name = "MB", help_heading = HEADING)]
    pub(super) max_memory: Option<usize>,
    /// The deepest that expressions may nest, up to 10000 [default: 1000]
    #[arg(long, value_name = "N", help_heading = HEADING)]
    max_depth: Option<usize>,
}

const HEADING: &str = "Grammar options";

impl CompileArgs {
    /// With no source yet. Only the options that were given are set, so a manifest decides the others.
    pub(super) fn compiler(&self, ui: &Ui) -> Compiler {
        fn given<T>(
            compiler: Compiler,
            value: Option<T>,
            set: fn(Compiler, T) -> Compiler,
        ) -> Compiler {
            value.into_iter().fold(compiler, set)
        }
        let dialect = self.dialect.map(|name| match name {
            DialectName::Standard => Dialect::Standard,
            DialectName::Foma => Dialect::Foma,
            DialectName::Hfst => Dialect::Hfst,
        });
        let progress = ui.progress.clone();
        let mut compiler = Compiler::new()
            .files(DiskAndInput::default())
            .cache(Cache::of_user())
            .threads(ui.threads)
            .progress(move |step| progress.tell(step))
            .invert(self.invert)
            .deny_warnings(self.deny_warnings);
        compiler = given(compiler, dialect, Compiler::dialect);
        compiler = given(compiler, ui.encoding.map(|encoding| encoding.name()), Compiler::encoding);
        compiler = given(
            compiler,
            self.resolve_left_conflicts.then_some(true),
            Compiler::resolve_left_conflicts,
        );
        compiler = given(compiler, self.split_marks.then_some(true), Compiler::split_marks);
        compiler = given(compiler, self.target.as_ref(), Compiler::target);
        compiler = given(compiler, self.att_epsilon.as_ref(), Compiler::att_epsilon);
        compiler = given(compiler, self.max_memory, Compiler::max_memory);
        compiler = given(compiler, self.max_depth, Compiler::max_depth);
        self.allow.iter().fold(compiler, Compiler::allow)
    }

    /// Opens GRAMMAR or, if that was left out, the project.
    pub(super) fn open(&self, grammar: Option<&Path>, ui: &Ui) -> Result<Grammar, Error> {
        self.compiler(ui).source(or_project(grammar)?).open()
    }
}

/// GRAMMAR or, if it was left out, the nearest project at or above the working folder.
pub(super) fn or_project(grammar: Option<&Path>) -> Result<PathBuf, Error> {
    grammar.map(Path::to_owned).or_else(project).ok_or_else(|| {
        Error::new(format!(
            "no grammar is named, and neither this folder nor one above it has a {MANIFEST}"
        ))
        .with_help("name a net, a source file or a sample, or start a project with `morfa new`")
    })
}

fn project() -> Option<PathBuf> {
    morfa::find_project(&Disk::default(), Path::new("."))
}

/// For `[GRAMMAR] [WORD...]`. Within a project, a first argument that can name no grammar is a word.
pub(super) fn grammar_and_words(
    first: Option<PathBuf>,
    mut words: Vec<String>,
    ui: &Ui,
) -> (Option<PathBuf>, Vec<String>) {
    let files = DiskAndInput::default();
    for word in &words {
        if morfa::is_source_name(Path::new(word)) && files.kind(Path::new(word)).is_some() {
            ui.warn(format!("`{word}` is a file, but is taken for a word; to join several sources, list them in a {MANIFEST} or compile them first"));
        }
    }
    let may_be_grammar = |text: &str| {
        let path = Path::new(text);
        let has_extension = path.extension().is_some_and(|extension| {
            !extension.is_empty() && extension.to_string_lossy().chars().all(char::is_alphanumeric)
        });
        has_extension
            || text.starts_with(['/', '.'])
            || files.kind(path).is_some()
            || morfa::samples::NAMES.contains(&text)
    };
    match first.as_deref().and_then(Path::to_str) {
        Some(word) if !may_be_grammar(word) && project().is_some() => {
            words.insert(0, word.to_owned());
            (None, words)
        }
        _ => (first, words),
    }
}
