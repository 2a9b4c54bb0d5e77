//! An opened grammar, and the nets that can be had from it.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Compiled, Loaded, Timing, Transducer};
use crate::compile::{self, Context, Variant, two_level_edge};
use crate::files::{FileKind, samples};
use crate::formats::{self, Archive, Writer};
use crate::fst::{Net, Symbols};
use crate::phrase::{self, Parser, ParserOptions};
use crate::pmatch::Pmatch;
use crate::project::{Cache, Entry, Project, Recorder};
use crate::report::{Error, Message};
use crate::resources::Budget;
use crate::runtime::Analyzer;

/// What a [`Grammar`] has turned out to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GrammarKind {
    /// A source file, or several sources and compiled nets in a row.
    Cascade,
    /// One `.morfa` file.
    MorfaNet,
    /// One foma, HFST or AT&T file, which may hold several nets.
    ForeignNet,
    /// One `.cfg` or `.pcfg` file, whose net is its finite transducer.
    ContextFree,
    /// One `.ccg` file, which can parse but has no net.
    Categorial,
    /// One `.pmscript` file or what morfa compiled of one, which splits running text but is no net.
    Pmatch,
}

/// A compiled net, sources, a project or a sample, with its settings merged.
///
/// [`Compiler::open`](crate::Compiler::open) makes one. Each method reads the sources as they are
/// then. To see a changed manifest, or a new file under one of its globs, open the grammar again.
///
/// ```
/// let grammar = morfa::Compiler::new().text("g.lexc", "LEXICON Root\ncat Nuons ;\nLEXICON Nouns\n# ;").open()?;
/// let warnings = grammar.check()?;
/// assert_eq!(warnings[0].edits()[0].replacement, "Nouns");
/// assert!(grammar.analyzer()?.value.analyze("cat").is_empty());
/// # Ok::<(), morfa::Error>(())
/// ```
#[derive(Clone)]
pub struct Grammar {
    pub(crate) project: Project,
    kind: GrammarKind,
    pub(super) cache: Option<Cache>,
}

type NamedNets = Vec<(String, Transducer)>;

/// A value and its warnings.
type Made<T> = Result<(T, Vec<Message>), Error>;

impl Grammar {
    pub(crate) fn new(project: Project, cache: Option<Cache>) -> Result<Self, Error> {
        let stands_alone = project.sources.iter().find(|path| kind_by_extension(path).is_some());
        let kind = match (&project.sources[..], stands_alone) {
            ([only], _) if project.options.variant == Variant::default() => {
                kind_by_extension(only).unwrap_or_else(|| kind_by_content(&project, only))
            }
            (_, None) => GrammarKind::Cascade,
            (_, Some(path)) if kind_by_extension(path) == Some(GrammarKind::Pmatch) => {
                return Err(no_net(path));
            }
            (_, Some(path)) => {
                let error = Error::new(format!(
                    "`{}` is a phrase grammar, and cannot be part of a cascade",
                    path.display()
                ));
                return Err(error.with_help("compile it on its own, and name that net here"));
            }
        };
        Ok(Self { cache: cache.filter(|_| !project.has_stream), project, kind })
    }

    /// What it is.
    pub fn kind(&self) -> GrammarKind {
        self.kind
    }

    /// The files that are known without reading a source: any manifests, then the cascade.
    pub fn files(&self) -> Vec<PathBuf> {
        let Variant { before, after, .. } = &self.project.options.variant;
        self.with_manifests(&[&before[..], &self.project.sources, after].concat())
    }

    /// Every file that reading the sources gets to, those that scripts name included, whatever errors they have.
    pub fn files_read(&self) -> Vec<PathBuf> {
        let (mut grammar, recorder) = (self.clone(), self.recorder());
        grammar.project.files = recorder.clone();
        _ = grammar.check();
        self.with_manifests(&recorder.paths_read())
    }

    /// Its limits, for work on what is made from it.
    pub fn budget(&self) -> &Budget {
        &self.project.options.budget
    }

    /// The errors and warnings that reading the sources shows, in a fraction of the time of compiling.
    ///
    /// It builds no net, unless a script looks into one, as `test` and `compile-replace` do. So it
    /// misses what only a net shows, such as a rule conflict or a composition that leaves no word.
    pub fn check(&self) -> Result<Vec<Message>, Error> {
        match self.kind {
            GrammarKind::ContextFree | GrammarKind::Categorial => {
                Ok(self.parser(&ParserOptions::default())?.warnings)
            }
            GrammarKind::Pmatch => Ok(self.pmatch()?.warnings),
            _ => self
                .budget()
                .run(|| Ok(compile::read_only(&mut self.context(), &self.project.sources)?.1)),
        }
    }

    /// Compiles the grammar, whatever the cache holds.
    pub fn compile(&self) -> Result<Compiled, Error> {
        let mut timings = Vec::new();
        let loaded = self.recorded(|cx| self.build(cx, &mut timings))?;
        Ok(Compiled { loaded: loaded.map(|net| self.transducer_of(net)), timings })
    }

    /// The grammar, ready for lookup.
    pub fn analyzer(&self) -> Result<Loaded<Analyzer>, Error> {
        if let (GrammarKind::MorfaNet, [path]) = (self.kind, &self.project.sources[..])
            && !self.project.options.invert
        {
            let bytes =
                self.project.files.read(path).map_err(|cause| Error::io("read", path, &cause))?;
            let value = Analyzer::open(bytes.into(), &format!("`{}`", path.display()))?;
            return Ok(Loaded { value, warnings: Vec::new(), files: self.files() });
        }
        let make = |cx| {
            let (net, warnings) = self.build(cx, &mut Vec::new())?;
            Ok((Analyzer::from_fst(&net.fst, &net.symbols)?, warnings))
        };
        let restore = |bytes: Vec<u8>| Analyzer::open(bytes.into(), "").ok();
        self.cached("analyzer", make, |analyzer| analyzer.as_bytes().into(), restore)
    }

    /// An analyzer for each net of a foma or HFST file, for a [`Chain`](crate::Chain) to go through as
    /// flookup does. Any other grammar gives one.
    pub fn analyzers(&self) -> Result<Loaded<Vec<Analyzer>>, Error> {
        let is_chain = |archive: &Archive, symbols: &Symbols| {
            archive.nets.len() > 1
                && archive.writer != Writer::Lttoolbox
                && two_level_edge(archive, symbols).is_none()
        };
        let is_foreign = self.kind == GrammarKind::ForeignNet;
        let Some(stored) = is_foreign.then(|| self.stored(is_chain)).transpose()?.flatten() else {
            return Ok(self.analyzer()?.map(|analyzer| vec![analyzer]));
        };
        let analyzers: Result<_, _> = stored.value.iter().map(|(_, net)| net.analyzer()).collect();
        Ok(Loaded { value: analyzers?, warnings: stored.warnings, files: stored.files })
    }

    /// The grammar as one net. A compiled file that holds just that is taken with the very paths
    /// that it stores.
    pub fn transducer(&self) -> Result<Loaded<Transducer>, Error> {
        let is_one_net = |archive: &Archive, symbols: &Symbols| {
            archive.nets.len() == 1 && two_level_edge(archive, symbols).is_none()
        };
        if let Some(stored) = self.stored(is_one_net)? {
            return Ok(stored.map(|mut nets| nets.remove(0).1));
        }
        let make = |cx| self.build(cx, &mut Vec::new());
        let loaded = self.cached(
            "transducer",
            make,
            |net| net.dump().into(),
            |bytes| Net::from_dump(&bytes),
        )?;
        Ok(loaded.map(|net| self.transducer_of(net)))
    }

    /// Each net of a compiled file, with the name that is stored beside it, which may be empty. Any
    /// other grammar gives one.
    pub fn transducers(&self) -> Result<Loaded<Vec<(String, Transducer)>>, Error> {
        match self.stored(|_, _| true)? {
            Some(stored) => Ok(stored),
            None => Ok(self.transducer()?.map(|net| vec![(String::new(), net)])),
        }
    }

    /// A parser for a grammar that is one file of phrase-structure rules, whatever its extension.
    pub fn parser(&self, options: &ParserOptions) -> Result<Loaded<Parser>, Error> {
        let [path] = &self.project.sources[..] else {
            return Err(Error::new("a grammar to parse with is one .cfg or .ccg file"));
        };
        self.recorded(|mut cx| {
            let parser = Parser::read(&mut cx, path, options);
            cx.conclude(parser)
        })
    }

    /// The tokeniser of a grammar whose kind is [`GrammarKind::Pmatch`].
    pub fn pmatch(&self) -> Result<Loaded<Pmatch>, Error> {
        let (GrammarKind::Pmatch, [path]) = (self.kind, self.sources()) else {
            return Err(Error::new(
                "a tokeniser is one .pmscript file, or what morfa compiled of one",
            ));
        };
        if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("pmscript")) {
            let bytes =
                self.project.files.read(path).map_err(|cause| Error::io("read", path, &cause))?;
            return Ok(Loaded {
                value: Pmatch::from_bytes(path, &bytes)?,
                warnings: Vec::new(),
                files: self.files(),
            });
        }
        let make = |mut cx: Context| {
            let made =
                cx.read_text(path, None).and_then(|file| compile::pmatch::compile(&mut cx, file));
            cx.conclude(made)
        };
        let restore = |bytes: Vec<u8>| Pmatch::from_bytes(Path::new(""), &bytes).ok();
        self.cached("pmatch", make, |pmatch| pmatch.to_bytes().into(), restore)
    }

    pub(crate) fn context(&self) -> Context {
        Context::new(self.project.options.clone(), self.project.files.clone())
    }

    pub(crate) fn sources(&self) -> &[PathBuf] {
        &self.project.sources
    }

    pub(super) fn transducer_of(&self, net: Net) -> Transducer {
        Transducer { net, budget: self.budget().clone() }
    }

    fn build(&self, mut cx: Context, timings: &mut Vec<Timing>) -> Made<Net> {
        match (self.kind, &self.project.sources[..]) {
            (GrammarKind::ContextFree, [path]) => {
                let net = phrase::finite_net(&mut cx, path);
                cx.conclude(net)
            }
            (GrammarKind::Categorial, [path]) => Err(Error::new(format!(
                "`{}` is a categorial lexicon, which can parse but has no net",
                path.display()
            ))),
            (GrammarKind::Pmatch, [path]) => Err(no_net(path)),
            (_, sources) => {
                let mut build = compile::build(cx, sources)?;
                timings.extend(build.cx.timings.totals().into_iter().map(|timing| Timing {
                    name: timing.name,
                    rule: timing.rule.map(|span| build.cx.sources.locate(span)),
                    time: timing.time,
                }));
                let warnings = std::mem::take(&mut build.warnings);
                Ok((build.into_net(), warnings))
            }
        }
    }

    /// The nets as they are stored, if the grammar is a compiled file and they are `wanted` so.
    fn stored(
        &self,
        wanted: fn(&Archive, &Symbols) -> bool,
    ) -> Result<Option<Loaded<NamedNets>>, Error> {
        let (GrammarKind::MorfaNet | GrammarKind::ForeignNet, [path]) = (self.kind, self.sources())
        else {
            return Ok(None);
        };
        let mut cx = self.context();
        let archive =
            cx.read_bytes(path, None).and_then(|bytes| cx.read_archive(path, &bytes, None, None));
        if archive.as_ref().is_ok_and(|archive| !wanted(archive, &cx.symbols)) {
            return Ok(None);
        }
        let (archive, warnings) = cx.conclude(archive)?;
        let named =
            |(name, fst)| (name, self.transducer_of(Net { fst, symbols: cx.symbols.clone() }));
        Ok(Some(Loaded {
            value: archive.nets.into_iter().map(named).collect(),
            warnings,
            files: self.files(),
        }))
    }

    /// Runs `make` on the grammar's threads, and notes what it reads.
    pub(super) fn recorded<T: Send>(
        &self,
        make: impl FnOnce(Context) -> Made<T> + Send,
    ) -> Result<Loaded<T>, Error> {
        self.recorded_by(&self.recorder(), make)
    }

    fn recorded_by<T: Send>(
        &self,
        recorder: &Arc<Recorder>,
        make: impl FnOnce(Context) -> Made<T> + Send,
    ) -> Result<Loaded<T>, Error> {
        let cx = Context::new(self.project.options.clone(), recorder.clone());
        let (value, warnings) = self.budget().run(|| make(cx))?;
        Ok(Loaded { value, warnings, files: self.with_manifests(&recorder.paths_read()) })
    }

    fn cached<T: Send>(
        &self,
        product: &str,
        make: impl FnOnce(Context) -> Made<T> + Send,
        to_bytes: fn(&T) -> std::borrow::Cow<'_, [u8]>,
        restore: fn(Vec<u8>) -> Option<T>,
    ) -> Result<Loaded<T>, Error> {
        let entry = self.cache.as_ref().map(|cache| cache.entry(&self.project, product));
        let kept = |entry: &Entry<'_>| {
            let recorder = self.recorder();
            let (bytes, warnings) = entry.load(&recorder)?;
            Some(Loaded {
                value: restore(bytes)?,
                warnings,
                files: self.with_manifests(&recorder.paths_read()),
            })
        };
        if let Some(loaded) = entry.as_ref().and_then(kept) {
            return Ok(loaded);
        }
        let recorder = self.recorder();
        let loaded = self.recorded_by(&recorder, make)?;
        if let Some(entry) = entry {
            // The answer is right whether or not it can be kept.
            let _ = entry.store(&to_bytes(&loaded.value), &loaded.warnings, &recorder);
        }
        Ok(loaded)
    }

    fn recorder(&self) -> Arc<Recorder> {
        Arc::new(Recorder::new(self.project.files.clone()))
    }

    /// A sample's files are left out, as they are nowhere that a caller could look.
    fn with_manifests(&self, paths: &[PathBuf]) -> Vec<PathBuf> {
        let all = self.project.manifests.iter().chain(paths);
        all.filter(|path| !samples::is_built_in(path)).cloned().collect()
    }
}

fn kind_by_extension(path: &Path) -> Option<GrammarKind> {
    match path.extension()?.to_ascii_lowercase().to_str()? {
        "cfg" | "pcfg" => Some(GrammarKind::ContextFree),
        "ccg" => Some(GrammarKind::Categorial),
        "pmscript" | "pmhfst" => Some(GrammarKind::Pmatch),
        _ => None,
    }
}

fn no_net(path: &Path) -> Error {
    Error::new(format!("`{}` is a tokeniser, and no net", path.display()))
        .with_help("it serves on its own, to analyze running text")
}

/// Whoever reads the whole file reports any failure to read it.
fn kind_by_content(project: &Project, path: &Path) -> GrammarKind {
    let is_file = project.files.kind(path) == Some(FileKind::File);
    let head = is_file.then(|| project.files.read_head(path, formats::HEAD_LENGTH).ok()).flatten();
    match head {
        Some(head) if Analyzer::recognises(&head) => GrammarKind::MorfaNet,
        Some(head) if Pmatch::recognises(&head) => GrammarKind::Pmatch,
        Some(head) if compile::is_compiled(path, &head) => GrammarKind::ForeignNet,
        Some(_) if path.extension().is_some_and(|extension| extension == "morfa") => {
            GrammarKind::MorfaNet
        }
        _ => GrammarKind::Cascade,
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar")
            .field("kind", &self.kind)
            .field("sources", &self.project.sources)
            .finish_non_exhaustive()
    }
}
