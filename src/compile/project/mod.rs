//! What a GRAMMAR argument names: a compiled net, sources, a project or a sample.

mod manifest;
pub(crate) mod samples;

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::graph::NetId;
use super::{Context, Options, Reported, cascade};
use crate::fst::{Fst, Net};
use crate::runtime::Analyzer;
use crate::source::{Diagnostic, Error, Message, nearest_name};

pub(crate) const MANIFEST: &str = "morfa.toml";

/// A grammar whose files are known but not yet read.
pub(crate) struct Project {
    pub(crate) cx: Context,
    /// In cascade order.
    pub(crate) sources: Vec<PathBuf>,
    /// What the manifests list under `tests`. A sample's are in `cx.memory`.
    pub(crate) tests: Vec<PathBuf>,
}

/// A compiled grammar, with the graph and the sources that it came from.
pub(crate) struct Build {
    pub(crate) cx: Context,
    pub(crate) net: NetId,
    pub(crate) fst: Arc<Fst>,
    pub(crate) warnings: Vec<Message>,
}

impl Project {
    /// The cascade of `grammars`, where a project or a sample stands for its sources.
    pub(crate) fn open(grammars: &[impl AsRef<Path>], options: Options) -> Result<Self, Error> {
        Self::open_in(Context::new(options), grammars)
    }

    /// As [`Self::open`], in a context that may hold some of the files in memory.
    pub(crate) fn open_in(cx: Context, grammars: &[impl AsRef<Path>]) -> Result<Self, Error> {
        let mut project = Self { cx, sources: Vec::new(), tests: Vec::new() };
        let added: Vec<_> = grammars.iter().map(|grammar| project.add(grammar.as_ref())).collect();
        project.cx.conclude(added.into_iter().collect::<Result<(), _>>())?;
        Ok(project)
    }

    fn add(&mut self, grammar: &Path) -> Result<(), Reported> {
        let cx = &mut self.cx;
        let manifest = if let Some(name) = samples::named(grammar) {
            cx.memory.extend(
                samples::files().map(|(path, content)| (path.to_owned(), content.to_vec())),
            );
            samples::folder(name).join(MANIFEST)
        } else if grammar.is_dir() {
            let manifest = grammar.join(MANIFEST);
            if !manifest.exists() {
                let error = Diagnostic::unplaced(format!(
                    "the folder `{}` has no {MANIFEST}",
                    grammar.display()
                ));
                return Err(cx.fail(
                    error.help("name the source files, or start a project with `morfa new`"),
                ));
            }
            manifest.strip_prefix(".").unwrap_or(&manifest).to_owned()
        } else if grammar.file_name().is_some_and(|name| name == MANIFEST) {
            grammar.to_owned()
        } else if !cx.exists(grammar) && grammar.extension().is_none() {
            let name = grammar.to_string_lossy();
            let help = match nearest_name(&name, samples::NAMES) {
                Some(sample) => format!("did you mean the sample `{sample}`?"),
                None => format!("the samples are {}", samples::NAMES.join(", ")),
            };
            return Err(cx.fail(
                Diagnostic::unplaced(format!("there is no file, folder or sample `{name}`"))
                    .help(help),
            ));
        } else {
            self.sources.push(grammar.to_owned());
            return Ok(());
        };
        let listed = manifest::read(cx, &manifest)?;
        self.sources.extend(listed.sources);
        self.tests.extend(listed.tests);
        Ok(())
    }

    pub(crate) fn build(self) -> Result<Build, Error> {
        let mut cx = self.cx;
        let built = cascade::build(&mut cx, &self.sources);
        let ((net, fst), warnings) = cx.conclude(built)?;
        Ok(Build { cx, net, fst, warnings })
    }
}

impl Build {
    pub(crate) fn analyzer(&self) -> Result<Analyzer, Error> {
        self.cx
            .timings
            .phase("lay out for lookup", || Analyzer::from_fst(&self.fst, &self.cx.symbols))
    }

    pub(crate) fn into_net(self) -> Net {
        drop(self.cx.graph);
        Net { fst: Arc::unwrap_or_clone(self.fst), symbols: self.cx.symbols }
    }
}

/// The analyzer of a grammar that needs no compiling: a `.morfa` file or a sample.
pub(crate) fn ready_made(grammar: &Path, options: &Options) -> Option<Result<Analyzer, Error>> {
    if options.invert {
        return None;
    } else if let Some(name) = samples::named(grammar) {
        return samples::image(name).map(Analyzer::from_static);
    }
    // Looking at the head of a pipe would use it up.
    let file = grammar.is_file().then(|| std::fs::File::open(grammar))?.ok()?;
    let mut head = Vec::new();
    file.take(64).read_to_end(&mut head).ok()?;
    let named_so = grammar.extension().is_some_and(|extension| extension == "morfa");
    (Analyzer::recognises(&head) || named_so && !crate::formats::recognises(&head))
        .then(|| Analyzer::load(grammar))
}
