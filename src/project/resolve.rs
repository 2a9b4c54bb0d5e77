//! From the names that the caller gave to a list of sources.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{MANIFEST, Settings, Target, manifest, samples};
use crate::compile::{Context, Options, Reported};
use crate::files::{self, FileKind, Files, Overlay, tidied};
use crate::report::Error;
use crate::source::{Diagnostic, nearest_name};

/// A grammar whose files are known but not yet read.
#[derive(Clone)]
pub(crate) struct Project {
    pub(crate) files: Arc<dyn Files>,
    pub(crate) options: Options,
    /// In cascade order.
    pub(crate) sources: Vec<PathBuf>,
    /// What the manifests list under `tests`.
    pub(crate) tests: Vec<PathBuf>,
    pub(crate) manifests: Vec<PathBuf>,
    pub(crate) targets: Vec<Target>,
    /// Whether a source came from a pipe, and so will not come again.
    pub(crate) has_stream: bool,
}

/// The cascade of `names`, where a project or a sample stands for its sources. `chosen` beats the
/// manifests, and of those an earlier one beats a later.
pub(crate) fn resolve(
    names: &[PathBuf],
    files: Arc<dyn Files>,
    mut chosen: Settings,
    options: Options,
) -> Result<Project, Error> {
    let mut cx = Context::new(chosen.clone().applied_to(options.clone()), files.clone());
    let (sources, tests, manifests, targets) = Default::default();
    let mut project =
        Project { files, options, sources, tests, manifests, targets, has_stream: false };
    let mut outcome = Ok(());
    for name in names {
        let added = manifest_of(&mut cx, name).and_then(|manifest| {
            let Some(manifest) = manifest else { return project.add_source(&mut cx, name) };
            let listed = manifest::read(&mut cx, &manifest)?;
            chosen = std::mem::take(&mut chosen).or(listed.settings);
            project.targets.extend(listed.targets);
            project.tests.extend(listed.tests);
            project.options.project_folders.extend(manifest.parent().map(Path::to_owned));
            project.manifests.push(manifest);
            listed.sources.iter().try_for_each(|source| project.add_source(&mut cx, source))
        });
        outcome = outcome.and(added);
    }
    cx.conclude(outcome)?;
    Ok(Project { options: chosen.applied_to(project.options), files: cx.files, ..project })
}

impl Project {
    fn add_source(&mut self, cx: &mut Context, path: &Path) -> Result<(), Reported> {
        // Looking at the head of a pipe would use it up.
        if cx.files.kind(path) == Some(FileKind::Stream) {
            let content = cx.read_bytes(path, None)?;
            cx.files = Arc::new(Overlay::new(cx.files.clone()).with(path, content));
            self.has_stream = true;
        }
        self.sources.push(path.to_owned());
        Ok(())
    }
}

/// `None` if `name` is a file of any other kind. An existing path wins over a sample.
fn manifest_of(cx: &mut Context, name: &Path) -> Result<Option<PathBuf>, Reported> {
    let text = name.to_string_lossy();
    let error = match cx.files.kind(name) {
        Some(FileKind::Folder) if cx.files.kind(&name.join(MANIFEST)).is_some() => {
            return Ok(Some(tidied(&name.join(MANIFEST))));
        }
        Some(FileKind::Folder) => {
            Diagnostic::unplaced(format!("the folder `{text}` has no {MANIFEST}"))
                .help("name the source files, or start a project with `morfa new`")
        }
        None if samples::NAMES.iter().any(|sample| name == Path::new(sample)) => {
            return Ok(Some(files::samples::folder(&text).join(MANIFEST)));
        }
        None if name.extension().is_none() => {
            let help = match nearest_name(&text, samples::NAMES.iter().copied()) {
                Some(sample) => format!("did you mean the sample `{sample}`?"),
                None => format!("the samples are {}", samples::NAMES.join(", ")),
            };
            Diagnostic::unplaced(format!("there is no file, folder or sample `{text}`")).help(help)
        }
        _ => return Ok(name.ends_with(MANIFEST).then(|| name.to_owned())),
    };
    Err(cx.fail(error))
}
