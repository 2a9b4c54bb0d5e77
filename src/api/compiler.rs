//! Compiling from a program.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Compiled, Grammar};
use crate::compile::{Context, Options};
use crate::files::samples::WithSamples;
use crate::files::{Disk, Files, Overlay};
use crate::project::{Cache, Settings, check_warning_name, resolve};
use crate::report::Error;
use crate::resources::Cancellation;
use crate::runtime::Analyzer;
use crate::source::Encoding;
use crate::syntax::Dialect;

/// Opens a compiled net of any kind, a source file, a project's folder or a sample, for lookup.
///
/// What has to be compiled is kept in [the user's cache](Cache::of_user). Warnings are dropped; a
/// [`Compiler`] keeps them.
///
/// ```
/// let spanish = morfa::open("spanish")?;
/// assert_eq!(spanish.generate("cantar+Verb+PresInd+1p+Sing").outputs().collect::<Vec<_>>(), ["canto"]);
/// # Ok::<(), morfa::Error>(())
/// ```
pub fn open(grammar: impl AsRef<Path>) -> Result<Analyzer, Error> {
    let compiler = Compiler::new().source(grammar.as_ref()).cache(Cache::of_user());
    Ok(compiler.open()?.analyzer()?.value)
}

/// A cascade of sources, and the options for compiling it: the one way to open a grammar.
///
/// What is set here beats what a project's `morfa.toml` says, and that beats the defaults.
///
/// ```
/// let compiled = morfa::Compiler::new()
///     .text("nouns.lexc", "Multichar_Symbols +Pl\nLEXICON Root\nfox+Pl:fox^s # ;")
///     .text("rules.xfst", r#"regex "^" -> e ;"#)
///     .compile()?;
/// assert!(compiled.warnings().is_empty());
/// assert_eq!(compiled.analyzer()?.analyze("foxes").outputs().collect::<Vec<_>>(), ["fox+Pl"]);
/// # Ok::<(), morfa::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Compiler {
    sources: Vec<PathBuf>,
    texts: Vec<(PathBuf, Vec<u8>)>,
    options: Options,
    encoding: Option<String>,
    target: Option<String>,
    settings: Settings,
    files: Option<Arc<dyn Files>>,
    cache: Option<Cache>,
}

impl Compiler {
    /// A compiler with no sources yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a source file, a compiled net, a project's folder or a sample to the cascade.
    pub fn source(mut self, path: impl Into<PathBuf>) -> Self {
        self.sources.push(path.into());
        self
    }

    /// Adds a source held in memory. The extension of `name` says which language it is in.
    pub fn text(mut self, name: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        let name = name.into();
        self.texts.push((name.clone(), text.into().into_bytes()));
        self.source(name)
    }

    /// The tool that the grammar was written for.
    pub fn dialect(mut self, dialect: Dialect) -> Self {
        self.settings.dialect = Some(dialect);
        self
    }

    /// The encoding of files that are neither UTF-8 nor UTF-16, such as `latin1`.
    pub fn encoding(mut self, name: impl Into<String>) -> Self {
        self.encoding = Some(name.into());
        self
    }

    /// Lets the more specific of two conflicting two-level `<=` rules win.
    pub fn resolve_left_conflicts(mut self, resolve: bool) -> Self {
        self.settings.resolve_left_conflicts = Some(resolve);
        self
    }

    /// In lexd, takes each code point for a symbol, and not each grapheme cluster: lexd's `-U`.
    pub fn split_marks(mut self, split: bool) -> Self {
        self.settings.split_marks = Some(split);
        self
    }

    /// Makes the grammar one of the [targets](Grammar::targets) of its project.
    pub fn target(mut self, name: impl Into<String>) -> Self {
        self.target = Some(name.into());
        self
    }

    /// Keeps quiet about the warnings of this name.
    pub fn allow(mut self, warning: impl Into<String>) -> Self {
        self.settings.allowed.push(warning.into());
        self
    }

    /// The most memory that one operation on nets may take, in megabytes.
    pub fn max_memory(mut self, megabytes: usize) -> Self {
        self.settings.max_memory = Some(megabytes);
        self
    }

    /// How many threads to use. 0, the default, is one for each core. The result is the same.
    pub fn threads(mut self, threads: usize) -> Self {
        self.options.budget.threads = threads;
        self
    }

    /// The deepest that expressions may nest, up to 10,000. The default is 1,000.
    pub fn max_depth(mut self, depth: usize) -> Self {
        self.settings.max_depth = Some(depth);
        self
    }

    /// Makes any warning that is not allowed an error.
    pub fn deny_warnings(mut self, deny: bool) -> Self {
        self.options.deny_warnings = deny;
        self
    }

    /// Swaps the sides of each compiled net that is read, as HFST's analyzers need.
    pub fn invert(mut self, invert: bool) -> Self {
        self.options.invert = invert;
        self
    }

    /// What AT&T text calls the empty string, beside `@0@`. By default the file itself decides.
    pub fn att_epsilon(mut self, symbol: impl Into<String>) -> Self {
        self.settings.att_epsilon = Some(symbol.into());
        self
    }

    /// How deep centre embedding may go in the transducer of a `.cfg` grammar. The default is 1.
    pub fn embedding(mut self, depth: usize) -> Self {
        self.options.embedding = Some(depth);
        self
    }

    /// Where every file comes from. The default is the [`Disk`].
    pub fn files(mut self, files: impl Files + 'static) -> Self {
        self.files = Some(Arc::new(files));
        self
    }

    /// Where a [`Grammar`] keeps what it has compiled. By default nothing is kept.
    pub fn cache(mut self, cache: impl Into<Option<Cache>>) -> Self {
        self.cache = cache.into();
        self
    }

    /// What can stop the work, here and in all that is made from the grammar.
    pub fn cancellation(mut self, cancellation: &Cancellation) -> Self {
        self.options.budget.cancellation = cancellation.clone();
        self
    }

    /// Tells `listener` the name of each phase and rule that is started on, from any thread.
    pub fn progress(mut self, listener: impl Fn(&str) + Send + Sync + 'static) -> Self {
        self.options.progress = Some(Arc::new(listener));
        self
    }

    /// Finds the sources and merges the settings. It reads manifests, and as yet no source.
    pub fn open(&self) -> Result<Grammar, Error> {
        let project = resolve(
            &self.sources,
            self.all_files()?,
            self.checked_settings()?,
            self.options.clone(),
        )?;
        let grammar = Grammar::new(project, self.cache.clone())?;
        self.target.iter().try_fold(grammar, |grammar, name| grammar.target(name))
    }

    /// Compiles the cascade. Scripts in it can neither print nor write files.
    ///
    /// ```
    /// let error = morfa::Compiler::new().text("g.regex", "[a | b").compile().unwrap_err();
    /// assert_eq!(error.messages()[0].location().map(|place| place.line), Some(1));
    /// ```
    pub fn compile(&self) -> Result<Compiled, Error> {
        self.open()?.compile()
    }

    /// A context with these settings and no manifest's.
    pub(crate) fn context(&self) -> Result<Context, Error> {
        Ok(Context::new(
            self.checked_settings()?.applied_to(self.options.clone()),
            self.all_files()?,
        ))
    }

    fn checked_settings(&self) -> Result<Settings, Error> {
        self.settings.allowed.iter().try_for_each(|name| check_warning_name(name))?;
        let encoding = self.encoding.as_deref().map(Encoding::named).transpose()?;
        Ok(Settings { encoding, ..self.settings.clone() })
    }

    fn all_files(&self) -> Result<Arc<dyn Files>, Error> {
        let mut files =
            Overlay::new(self.files.clone().unwrap_or_else(|| Arc::new(Disk::default())));
        for (position, (name, text)) in self.texts.iter().enumerate() {
            if self.texts[..position].iter().any(|(earlier, _)| earlier == name) {
                return Err(Error::new(format!("two texts are called `{}`", name.display())));
            }
            files = files.with(name, text);
        }
        Ok(Arc::new(WithSamples(Arc::new(files))))
    }
}
