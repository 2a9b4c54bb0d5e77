//! `morfa.toml`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::Spanned;

use super::{Settings, Target, TargetOutput, check_warning_name};
use crate::compile::{Context, Reported, Variant};
use crate::files::{FileKind, Files, MANIFEST, matching_paths, tidied};
use crate::formats::Format;
use crate::source::{Diagnostic, Encoding, FileId, Span};
use crate::syntax::Dialect;

const VERSION: u32 = 1;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct Manifest {
    #[serde(rename = "version")]
    _version: Option<u32>,
    sources: Vec<Spanned<String>>,
    #[serde(default)]
    tests: Vec<Spanned<String>>,
    dialect: Option<Spanned<String>>,
    encoding: Option<Spanned<String>>,
    att_epsilon: Option<String>,
    #[serde(default)]
    allow: Vec<Spanned<String>>,
    resolve_left_conflicts: Option<bool>,
    split_marks: Option<bool>,
    max_memory: Option<usize>,
    max_depth: Option<usize>,
    #[serde(default)]
    targets: BTreeMap<String, WrittenTarget>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
struct WrittenTarget {
    before: Vec<Spanned<String>>,
    after: Vec<Spanned<String>>,
    without: Vec<Spanned<String>>,
    outputs: BTreeMap<String, Spanned<String>>,
}

/// Read first and alone, since a later version may have keys that this one does not know.
#[derive(Deserialize)]
struct Versioned {
    version: Option<Spanned<u32>>,
}

pub(super) struct Listed {
    pub(super) sources: Vec<PathBuf>,
    pub(super) tests: Vec<PathBuf>,
    pub(super) settings: Settings,
    pub(super) targets: Vec<Target>,
}

/// The nearest folder at or above `start` that has a `morfa.toml`, by a path such as `start/../..`.
pub fn find_project(files: &dyn Files, start: &Path) -> Option<PathBuf> {
    let mut folder = start.to_owned();
    for _ in files.canonical(start).ancestors() {
        if files.kind(&folder.join(MANIFEST)) == Some(FileKind::File) {
            return Some(folder);
        }
        folder = tidied(&folder.join(".."));
    }
    None
}

pub(super) fn read(cx: &mut Context, path: &Path) -> Result<Listed, Reported> {
    let file = cx.read_text(path, None)?;
    let manifest = parse(cx.sources.text(file), file).map_err(|error| cx.fail(error))?;
    let said = cx.diagnostics.len();
    let settings = settings(&manifest, file, &mut cx.diagnostics);
    let folder = path.parent().unwrap_or(Path::new(""));
    let sources = sources(cx, &manifest.sources, folder, file);
    let mut listed = Listed { sources, tests: Vec::new(), settings, targets: Vec::new() };
    for (name, written) in &manifest.targets {
        let target = target(cx, name, written, folder, file, &listed.targets);
        listed.targets.push(target);
    }
    for pattern in &manifest.tests {
        add_new(&mut listed.tests, matches(cx, folder, pattern.get_ref()), pattern.get_ref());
    }
    if cx.diagnostics.len() > said { Err(Reported) } else { Ok(listed) }
}

fn sources(
    cx: &mut Context,
    patterns: &[Spanned<String>],
    folder: &Path,
    file: FileId,
) -> Vec<PathBuf> {
    let mut sources = Vec::new();
    for pattern in patterns {
        let found = matches(cx, folder, pattern.get_ref());
        if !found.iter().any(|path| cx.files.kind(path).is_some()) {
            let error = Diagnostic::error(
                span(file, pattern),
                format!("no file matches `{}`", pattern.get_ref()),
            );
            cx.fail(error.help("paths start from the folder of morfa.toml"));
        }
        add_new(&mut sources, found, pattern.get_ref());
    }
    sources
}

fn target(
    cx: &mut Context,
    name: &str,
    written: &WrittenTarget,
    folder: &Path,
    file: FileId,
    others: &[Target],
) -> Target {
    let [before, after] =
        [&written.before, &written.after].map(|patterns| sources(cx, patterns, folder, file));
    for mark in written.without.iter().filter(|mark| mark.get_ref().is_empty()) {
        cx.fail(Diagnostic::error(
            span(file, mark),
            "an empty mark would leave out every line with a comment",
        ));
    }
    let without = written.without.iter().map(|mark| mark.get_ref().clone()).collect();
    let mut outputs = Vec::<TargetOutput>::new();
    for (output, direction) in &written.outputs {
        let (path, place) = (tidied(&folder.join(output)), span(file, direction));
        let is_taken = others
            .iter()
            .flat_map(|other| &other.outputs)
            .chain(&outputs)
            .any(|other| other.path == path);
        // HFST's programs read the upper side, and flookup the lower.
        let (format, is_inverted) = match (Format::of_path(&path), direction.get_ref().as_str()) {
            _ if is_taken => (
                Err((format!("`{output}` is written twice"), "give each output a name of its own")),
                false,
            ),
            (None, _) => (
                Err((
                    format!("the name `{output}` does not say which format to write"),
                    "end it in .morfa, .hfstol, .hfst, .foma or .att",
                )),
                false,
            ),
            (Some(Format::Hfstol), "both") => (
                Err((
                    format!("`{output}` can serve only one direction"),
                    "write `analyze` or `generate`",
                )),
                false,
            ),
            (Some(format @ Format::Morfa), "analyze" | "generate") | (Some(format), "both") => {
                (Ok(format), false)
            }
            (Some(format), way @ ("analyze" | "generate")) => {
                (Ok(format), (way == "analyze") != (format == Format::Foma))
            }
            (_, other) => (
                Err((
                    format!("`{other}` is no direction"),
                    "write `analyze`, `generate` or `both`",
                )),
                false,
            ),
        };
        match format {
            Ok(format) => outputs.push(TargetOutput { path, format, is_inverted }),
            Err((text, help)) => _ = cx.fail(Diagnostic::error(place, text).help(help)),
        }
    }
    Target { name: name.to_owned(), outputs, variant: Variant { before, after, without } }
}

fn span<T>(file: FileId, value: &Spanned<T>) -> Span {
    Span::new(file, value.span().start, value.span().end)
}

fn parse(text: &str, file: FileId) -> Result<Manifest, Diagnostic> {
    let explain = |error: toml::de::Error| {
        let range = error.span().unwrap_or(0..0);
        Diagnostic::error(
            Span::new(file, range.start, range.end),
            error.message().replace("field", "key"),
        )
    };
    let Versioned { version } = toml::from_str(text).map_err(explain)?;
    if let Some(version) = version.filter(|version| *version.get_ref() > VERSION) {
        let text =
            format!("this morfa reads projects up to version {VERSION}, not {}", version.get_ref());
        return Err(Diagnostic::error(span(file, &version), text).help("upgrade morfa"));
    }
    toml::from_str(text).map_err(explain)
}

fn settings(manifest: &Manifest, file: FileId, problems: &mut Vec<Diagnostic>) -> Settings {
    let mut settings = Settings {
        att_epsilon: manifest.att_epsilon.clone(),
        resolve_left_conflicts: manifest.resolve_left_conflicts,
        split_marks: manifest.split_marks,
        max_memory: manifest.max_memory,
        max_depth: manifest.max_depth,
        ..Settings::default()
    };
    match manifest.dialect.as_ref().map(|name| (name.get_ref().as_str(), name)) {
        None | Some(("standard", _)) => {}
        Some(("foma", _)) => settings.dialect = Some(Dialect::Foma),
        Some(("hfst", _)) => settings.dialect = Some(Dialect::Hfst),
        Some((other, name)) => {
            let error =
                Diagnostic::error(span(file, name), format!("there is no dialect `{other}`"));
            problems.push(error.help("the dialects are `standard`, `foma` and `hfst`"));
        }
    }
    if let Some(name) = &manifest.encoding {
        match Encoding::named(name.get_ref()) {
            Ok(encoding) => settings.encoding = Some(encoding),
            Err(error) => problems.extend(error.diagnostics(Some(span(file, name)))),
        }
    }
    for name in &manifest.allow {
        match check_warning_name(name.get_ref()) {
            Ok(()) => settings.allowed.push(name.get_ref().clone()),
            Err(error) => problems.extend(error.diagnostics(Some(span(file, name)))),
        }
    }
    settings
}

fn is_glob(pattern: &str) -> bool {
    pattern.contains(['*', '?', '['])
}

/// A glob leaves out what is listed already, so that `["root.lexc", "*.lexc"]` reads the root once.
fn add_new(list: &mut Vec<PathBuf>, mut found: Vec<PathBuf>, pattern: &str) {
    found.retain(|path| !is_glob(pattern) || !list.contains(path));
    list.append(&mut found);
}

/// The files that a glob matches, sorted; or the one that a plain path names, be it there or not.
fn matches(cx: &Context, folder: &Path, pattern: &str) -> Vec<PathBuf> {
    let path = tidied(&folder.join(pattern));
    match is_glob(pattern) && cx.files.kind(&path).is_none() {
        true => matching_paths(&*cx.files, folder, pattern),
        false => vec![path],
    }
}
