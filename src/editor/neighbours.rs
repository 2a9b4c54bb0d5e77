//! Guessing a grammar from the files around a source, where no manifest lists them.
//!
//! GiellaLT keeps `root.lexc` and `phonology.twolc` in one folder, and further lexc files there and one
//! folder down. Apertium keeps a lexicon beside rules of the same name.

use std::path::{Path, PathBuf};

use crate::algorithms::IndirectSort;
use crate::compile::Language;
use crate::files::{FileKind, Files, MANIFEST};
use crate::source::decode;
use crate::syntax::Dialect;

/// How much of a lexicon its files are likely to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Sight {
    /// Some sub-lexicons, without the root and its declarations.
    Fragment,
    /// The root and what lies around it. A build may add more.
    Root,
    Whole,
}

pub(super) struct Guess {
    pub(super) sources: Vec<PathBuf>,
    pub(super) sight: Sight,
}

impl Guess {
    /// That of the tool which goes with the last source's extension.
    pub(super) fn dialect(&self) -> Dialect {
        match self.sources.last().and_then(|path| path.extension()?.to_str()) {
            Some("foma") => Dialect::Foma,
            Some("xfscript" | "regex") => Dialect::Hfst,
            _ => Dialect::Standard,
        }
    }
}

/// Sorted, and with none that is hidden.
fn paths_in(
    files: &dyn Files,
    folder: &Path,
    kind: FileKind,
) -> impl Iterator<Item = PathBuf> + use<> {
    let mut names = files.list(folder).unwrap_or_default();
    names.retain(|name| !name.as_encoded_bytes().starts_with(b"."));
    names.indirect_sort();
    let mut paths = Vec::from_iter(names.into_iter().map(|name| folder.join(name)));
    paths.retain(|path| {
        (kind == FileKind::Folder || Language::of(path).is_some()) && files.kind(path) == Some(kind)
    });
    paths.into_iter()
}

pub(super) fn folders_in(
    files: &dyn Files,
    folder: &Path,
) -> impl Iterator<Item = PathBuf> + use<> {
    paths_in(files, folder, FileKind::Folder)
}

fn sources_in(
    files: &dyn Files,
    folder: &Path,
    language: Language,
) -> impl Iterator<Item = PathBuf> + use<> {
    paths_in(files, folder, FileKind::File).filter(move |path| Language::of(path) == Some(language))
}

/// Each script that may read `path`, as a grammar.
pub(super) fn scripts_near(files: &dyn Files, path: &Path) -> impl Iterator<Item = Guess> {
    let scripts = path
        .ancestors()
        .skip(1)
        .take(2)
        .flat_map(|folder| sources_in(files, folder, Language::Script));
    scripts.map(|script| Guess { sources: vec![script], sight: Sight::Whole })
}

/// Whether a line of the file begins with these words.
fn has_line(files: &dyn Files, path: &Path, words: &[&str]) -> bool {
    let bytes = files.read(path).unwrap_or_default();
    let text = decode(&bytes, None).unwrap_or_else(|_| String::from_utf8_lossy(&bytes).into());
    memchr::memmem::find_iter(text.as_bytes(), words[0]).any(|at| {
        let before = text[..at].trim_end_matches([' ', '\t']);
        let written = text[at..]
            .split(|c: char| c.is_whitespace() || c == '!')
            .filter(|word| !word.is_empty());
        (before.is_empty() || before.ends_with('\n'))
            && written.take(words.len()).eq(words.iter().copied())
    })
}

/// Whether words start in this file.
fn has_root(files: &dyn Files, path: &Path) -> bool {
    match Language::of(path) {
        Some(Language::Lexc) => has_line(files, path, &["LEXICON", "Root"]),
        Some(Language::Lexd) => has_line(files, path, &["PATTERNS"]),
        _ => false,
    }
}

fn is_named(path: &Path, stem: &str) -> bool {
    path.file_stem().is_some_and(|own| own == stem)
}

/// The file with a root that the others in `folder` belong to.
pub(super) fn main_lexicon(files: &dyn Files, folder: &Path) -> Option<PathBuf> {
    let mut paths = Vec::from_iter(paths_in(files, folder, FileKind::File));
    paths.indirect_sort_by_key(|path| !is_named(path, "root"));
    paths.into_iter().find(|path| has_root(files, path))
}

/// The cascade that the source at `path` is likely part of.
pub(super) fn guess(files: &dyn Files, path: &Path) -> Guess {
    let (folder, language) = (path.parent().unwrap_or(path), Language::of(path));
    let alone = |sight| Guess { sources: vec![path.to_owned()], sight };
    let Some(language @ (Language::Lexc | Language::Lexd)) = language else {
        let mut namesakes = paths_in(files, folder, FileKind::File)
            .filter(|other| other.file_stem() == path.file_stem());
        let root =
            namesakes.find(|other| has_root(files, other)).or_else(|| main_lexicon(files, folder));
        let is_applied = |root: &PathBuf| {
            language == Some(Language::Twolc)
                || rules_for(files, root).is_some_and(|rules| rules == path)
        };
        let Some(root) = root.filter(is_applied) else { return alone(Sight::Fragment) };
        let mut guess = lexicon_of(files, root);
        guess.sources.push(path.to_owned());
        return guess;
    };
    let above = || path.ancestors().skip(1).take(2).find_map(|folder| main_lexicon(files, folder));
    let root = if has_root(files, path) { Some(path.to_owned()) } else { above() };
    if let Some(root) = root.filter(|root| Language::of(root) == Some(language)) {
        let rules = rules_for(files, &root);
        let mut guess = lexicon_of(files, root);
        guess.sources.extend(rules);
        if guess.sources.iter().any(|source| source == path) {
            return guess;
        }
    }
    let mut sources = Vec::from_iter(
        sources_in(files, folder, language)
            .filter(|other| other == path || !has_root(files, other)),
    );
    sources.indirect_sort_by_key(|source| !declares_symbols(files, source));
    match &sources[..] {
        // Words start in its first lexicon.
        [only] if only == path && declares_symbols(files, path) => alone(Sight::Root),
        _ if sources.iter().any(|source| source == path) => {
            Guess { sources, sight: Sight::Fragment }
        }
        _ => alone(Sight::Fragment),
    }
}

fn declares_symbols(files: &dyn Files, path: &Path) -> bool {
    has_line(files, path, &["Multichar_Symbols"])
}

/// `root` and the files around it that have no root of their own.
fn lexicon_of(files: &dyn Files, root: PathBuf) -> Guess {
    let folder = root.parent().unwrap_or(&root);
    let mut others = Vec::new();
    if let Some(language) =
        Language::of(&root).filter(|_| main_lexicon(files, folder).is_some_and(|main| main == root))
    {
        others.extend(sources_in(files, folder, language));
        for below in
            folders_in(files, folder).filter(|below| files.kind(&below.join(MANIFEST)).is_none())
        {
            others.extend(sources_in(files, &below, language));
        }
        others.retain(|other| !has_root(files, other));
    }
    let is_alone = Language::of(&root)
        .is_some_and(|language| sources_in(files, folder, language).count() == 1);
    let sight = if is_alone && others.is_empty() && !is_named(&root, "root") {
        Sight::Whole
    } else {
        Sight::Root
    };
    let (declarations, entries): (Vec<_>, Vec<_>) = others
        .into_iter()
        .partition(|other| !has_line(files, other, &["LEXICON"]) && declares_symbols(files, other));
    Guess { sources: [declarations, vec![root], entries].concat(), sight }
}

/// The rules of the lexicon's own name, or `phonology`, or the only twolc file beside it.
fn rules_for(files: &dyn Files, root: &Path) -> Option<PathBuf> {
    let folder = root.parent()?;
    let two_level = Vec::from_iter(sources_in(files, folder, Language::Twolc));
    let namesake = two_level.iter().find(|rules| rules.file_stem() == root.file_stem()).cloned();
    let scripts = sources_in(files, folder, Language::Script);
    let phonology =
        || two_level.iter().cloned().chain(scripts).find(|rules| is_named(rules, "phonology"));
    namesake
        .or_else(phonology)
        .or_else(|| two_level.first().filter(|_| two_level.len() == 1).cloned())
}
