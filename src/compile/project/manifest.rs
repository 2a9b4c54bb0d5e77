//! `morfa.toml`.

use std::path::{Component, Path, PathBuf};

use serde::Deserialize;
use toml::Spanned;

use crate::compile::{Context, Reported, check_warning_name};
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
    #[serde(default)]
    resolve_left_conflicts: bool,
    max_memory: Option<usize>,
    max_depth: Option<usize>,
}

/// Read first and alone, since a later version may have keys that this one does not know.
#[derive(Deserialize)]
struct Versioned {
    version: Option<Spanned<u32>>,
}

pub(super) struct Listed {
    pub(super) sources: Vec<PathBuf>,
    pub(super) tests: Vec<PathBuf>,
}

/// Reads a manifest, and fills in the options that the user left at their defaults.
pub(super) fn read(cx: &mut Context, path: &Path) -> Result<Listed, Reported> {
    let file = cx.read_text(path, None)?;
    let manifest = parse(cx.sources.text(file), file).map_err(|error| cx.fail(error))?;
    let said = cx.diagnostics.len();
    adopt_options(cx, &manifest, file);
    let folder = path.parent().unwrap_or(Path::new(""));
    let mut listed = Listed { sources: Vec::new(), tests: Vec::new() };
    for pattern in &manifest.sources {
        let found = matches(cx, folder, pattern.get_ref());
        if !found.iter().any(|path| cx.exists(path)) {
            let error = Diagnostic::error(
                span(file, pattern),
                format!("no file matches `{}`", pattern.get_ref()),
            );
            cx.fail(error.help("paths start from the folder of morfa.toml"));
        }
        add_new(&mut listed.sources, found, pattern.get_ref());
    }
    for pattern in &manifest.tests {
        add_new(&mut listed.tests, matches(cx, folder, pattern.get_ref()), pattern.get_ref());
    }
    if cx.diagnostics.len() > said { Err(Reported) } else { Ok(listed) }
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

fn adopt_options(cx: &mut Context, manifest: &Manifest, file: FileId) {
    let mut problems = Vec::new();
    let options = &mut cx.options;
    match manifest.dialect.as_ref().map(|name| (name.get_ref().as_str(), name)) {
        None | Some(("standard", _)) => {}
        Some(("foma" | "hfst", _)) if options.syntax.dialect != Dialect::Standard => {}
        Some(("foma", _)) => options.syntax.dialect = Dialect::Foma,
        Some(("hfst", _)) => options.syntax.dialect = Dialect::Hfst,
        Some((other, name)) => {
            let error =
                Diagnostic::error(span(file, name), format!("there is no dialect `{other}`"));
            problems.push(error.help("the dialects are `standard`, `foma` and `hfst`"));
        }
    }
    if let Some(name) = &manifest.encoding {
        match Encoding::named(name.get_ref()) {
            Ok(encoding) => options.encoding = options.encoding.or(Some(encoding)),
            Err(error) => problems.extend(error.diagnostics(Some(span(file, name)))),
        }
    }
    for name in &manifest.allow {
        match check_warning_name(name.get_ref()) {
            Ok(()) => options.allowed.push(name.get_ref().clone()),
            Err(error) => problems.extend(error.diagnostics(Some(span(file, name)))),
        }
    }
    options.att_epsilon = options.att_epsilon.take().or(manifest.att_epsilon.clone());
    options.resolve_left_conflicts |= manifest.resolve_left_conflicts;
    options.raise_default_limits(manifest.max_memory, manifest.max_depth);
    cx.diagnostics.append(&mut problems);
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
    let built_in = cx.memory.contains_key(&folder.join(super::MANIFEST));
    let mut path = PathBuf::new();
    for part in folder.join(pattern).components() {
        match part {
            Component::CurDir => {}
            // On disk a folder may be a link, whose parent is elsewhere.
            Component::ParentDir if built_in => drop(path.pop()),
            _ => path.push(part),
        }
    }
    if !is_glob(pattern) || cx.exists(&path) {
        return vec![path];
    }
    let options = glob::MatchOptions {
        case_sensitive: true,
        require_literal_separator: true,
        require_literal_leading_dot: true,
    };
    let mut found: Vec<PathBuf> = if built_in {
        let glob = glob::Pattern::new(&path.to_string_lossy()).unwrap_or_default();
        cx.memory.keys().filter(|path| glob.matches_path_with(path, options)).cloned().collect()
    } else {
        let glob = Path::new(&glob::Pattern::escape(&folder.to_string_lossy())).join(pattern);
        let paths =
            glob::glob_with(&glob.to_string_lossy(), options).into_iter().flatten().flatten();
        paths
            .map(|path| path.components().filter(|&part| part != Component::CurDir).collect())
            .collect()
    };
    found.sort();
    found
}
