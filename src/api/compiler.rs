//! Compiling from a program.

use std::path::{Path, PathBuf};

use super::Transducer;
use crate::compile::project::{self, Project};
use crate::compile::{Context, Options, check_warning_name, with_threads};
use crate::runtime::Analyzer;
use crate::source::{Encoding, Error, Message};
use crate::syntax::Dialect;

/// Opens a compiled net of any kind, a source file, a project's folder or a sample, for lookup.
///
/// Warnings are dropped; a [`Compiler`] keeps them.
///
/// ```
/// let spanish = morfa::open("spanish")?;
/// assert_eq!(spanish.generate("cantar+Verb+PresInd+1p+Sing").outputs().collect::<Vec<_>>(), ["canto"]);
/// # Ok::<(), morfa::Error>(())
/// ```
pub fn open(grammar: impl AsRef<Path>) -> Result<Analyzer, Error> {
    let grammar = grammar.as_ref();
    project::ready_made(grammar, &Options::default())
        .unwrap_or_else(|| Compiler::new().source(grammar).compile()?.analyzer())
}

/// A cascade of sources, and the options for compiling it.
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
    max_memory: Option<usize>,
    threads: usize,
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
        self.options.syntax.dialect = dialect;
        self
    }

    /// The encoding of files that are neither UTF-8 nor UTF-16, such as `latin1`.
    pub fn encoding(mut self, name: impl Into<String>) -> Self {
        self.encoding = Some(name.into());
        self
    }

    /// Lets the more specific of two conflicting two-level `<=` rules win.
    pub fn resolve_left_conflicts(mut self, resolve: bool) -> Self {
        self.options.resolve_left_conflicts = resolve;
        self
    }

    /// Keeps quiet about the warnings of this name.
    pub fn allow(mut self, warning: impl Into<String>) -> Self {
        self.options.allowed.push(warning.into());
        self
    }

    /// The most memory that one operation on nets may take, in megabytes.
    pub fn max_memory(mut self, megabytes: usize) -> Self {
        self.max_memory = Some(megabytes);
        self
    }

    /// How many threads to use. 0, the default, is one for each core. The result is the same.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = threads;
        self
    }

    /// Compiles the cascade. Scripts in it can neither print nor write files.
    ///
    /// ```
    /// let error = morfa::Compiler::new().text("g.regex", "[a | b").compile().unwrap_err();
    /// assert_eq!(error.messages()[0].location().map(|place| place.line), Some(1));
    /// ```
    pub fn compile(&self) -> Result<Compiled, Error> {
        let mut options = self.options.clone();
        options.allowed.iter().try_for_each(|name| check_warning_name(name))?;
        options.encoding = self.encoding.as_deref().map(Encoding::named).transpose()?;
        options.raise_default_limits(self.max_memory, None);
        let mut cx = Context::new(options);
        for (name, text) in &self.texts {
            if cx.memory.insert(name.clone(), text.clone()).is_some() {
                return Err(Error::new(format!("two texts are called `{}`", name.display())));
            }
        }
        with_threads(self.threads, || {
            let mut build = Project::open_in(cx, &self.sources)?.build()?;
            let warnings = std::mem::take(&mut build.warnings);
            let budget = build.cx.options.budget.clone();
            Ok(Compiled { transducer: Transducer { net: build.into_net(), budget }, warnings })
        })
    }
}

/// What a [`Compiler`] made.
#[derive(Clone, Debug)]
pub struct Compiled {
    transducer: Transducer,
    warnings: Vec<Message>,
}

impl Compiled {
    /// The likely mistakes, in reading order.
    pub fn warnings(&self) -> &[Message] {
        &self.warnings
    }

    /// Lays the net out for lookup and for saving.
    pub fn analyzer(&self) -> Result<Analyzer, Error> {
        self.transducer.analyzer()
    }

    /// The net, for further algebra.
    pub fn into_transducer(self) -> Transducer {
        self.transducer
    }
}
