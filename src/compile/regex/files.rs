//! Nets from the files that a script names.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::lower::{Lowered, Lowering};
use super::paths::Paths;
use super::prolog::read_prolog;
use crate::compile::graph::{NetId, Op};
use crate::compile::{Context, Options, Reported};
use crate::files::{Files, tidied};
use crate::fst::{Fst, Symbols};
use crate::source::{Diagnostic, Span, Warning, nearest_name};
use crate::syntax::xfst::{Builtin, FileKind, Text, excerpt};

pub(super) const SPACE_IN_WORD_LIST: Warning = Warning("space-in-word-list");

/// Nets with the names that were stored beside them. There is at least one.
type NamedNets = Vec<(String, NetId)>;

/// Where the content is of a file that the script itself wrote.
#[derive(Clone)]
pub(crate) enum Saved {
    /// Nowhere yet: the nets need not even be built.
    Held(NamedNets),
    /// In the working folder, whatever may lie beside the script under that name.
    Written,
}

impl Saved {
    pub(crate) fn key(name: &str) -> PathBuf {
        tidied(Path::new(name))
    }
}

/// Finds the file `name` beside the one that names it, or else in the working folder or the project's.
pub(crate) fn find_file(
    files: &dyn Files,
    options: &Options,
    naming: &Path,
    name: &str,
) -> Option<PathBuf> {
    let folders = [naming.parent().unwrap_or(Path::new("")), Path::new("")].into_iter();
    let folders = folders.chain(options.project_folders.iter().map(PathBuf::as_path));
    folders.map(|folder| folder.join(name)).find(|path| files.kind(path).is_some())
}

/// As [`find_file`], with an error if there is none.
pub(crate) fn locate(cx: &mut Context, name: &Text) -> Lowered<PathBuf> {
    let naming = cx.sources.origin(name.span.file);
    if let Some(path) = find_file(&*cx.files, &cx.options, naming, &name.text) {
        return Ok(path);
    } else if cx.options.is_partial {
        return Err(Reported);
    }
    let folder = naming.parent().unwrap_or(Path::new(""));
    let beside = folder.join(&name.text);
    let mut error = Diagnostic::error(name.span, format!("there is no file `{}`", name.text));
    let entries = cx.files.list(beside.parent().unwrap_or(folder)).unwrap_or_default();
    let names: Vec<String> =
        entries.into_iter().filter_map(|name| name.into_string().ok()).collect();
    let wanted = beside.file_name().and_then(|name| name.to_str()).unwrap_or("");
    error = match nearest_name(wanted, names.iter().map(String::as_str)) {
        Some(near) => error.did_you_mean(wanted, near),
        None => error.note("files are looked for beside the script, then in the working folder"),
    };
    Err(cx.fail(error))
}

impl Lowering<'_> {
    pub(crate) fn file(&mut self, kind: FileKind, name: &Text) -> Lowered<NamedNets> {
        let span = name.span;
        let path = match self.scope.saved.get(&Saved::key(&name.text)) {
            Some(Saved::Held(nets)) if kind == FileKind::Text => {
                let words = self.builtin(Builtin::LetterMachine, &[nets[0].1], span)?;
                return Ok(vec![(String::new(), words)]);
            }
            Some(Saved::Held(nets)) => return Ok(nets.clone()),
            Some(Saved::Written) => PathBuf::from(&name.text),
            None => locate(self.cx, name)?,
        };
        if kind == FileKind::Net {
            return self.compiled_file(&path, span);
        }
        let identity = self.cx.files.canonical(&path);
        if self.including.contains(&identity) {
            let error = Diagnostic::error(span, format!("`{}` includes itself", name.text));
            return Err(self.cx.fail(error));
        }
        let file = self.cx.read_text(&path, Some(span))?;
        self.including.push(identity);
        let nets = self.nets_in_text(kind, self.cx.sources.whole(file));
        self.including.pop();
        nets
    }

    fn compiled_file(&mut self, path: &Path, span: Span) -> Lowered<NamedNets> {
        let bytes = self.cx.read_bytes(path, Some(span))?;
        self.compiled(path, &bytes, span)
    }

    fn compiled(&mut self, path: &Path, bytes: &[u8], span: Span) -> Lowered<NamedNets> {
        let epsilon = self.scope.att_epsilon.as_deref();
        let archive = self.cx.read_archive(path, bytes, Some(span), epsilon)?;
        Ok(self.constants(archive.nets, span))
    }

    fn constants(&mut self, nets: Vec<(String, Fst)>, span: Span) -> NamedNets {
        let constant = |(name, fst): (String, Fst)| {
            if let Some(usage) = &mut self.usage {
                fst.alphabet().iter().for_each(|&symbol| usage.declare(symbol));
            }
            (name, self.add(Op::Constant(Arc::new(fst)), &[], span))
        };
        nets.into_iter().map(constant).collect()
    }

    /// The nets in a file's text, or in lines that a script holds itself.
    pub(crate) fn nets_in_text(&mut self, kind: FileKind, span: Span) -> Lowered<NamedNets> {
        let source = self.cx.sources.text(span.file).clone();
        let text = &source[span.range()];
        let paths = match kind {
            FileKind::Net => {
                let path = self.cx.sources.path(span.file).to_owned();
                return self.compiled(&path, text.as_bytes(), span);
            }
            FileKind::Prolog => {
                let nets = read_prolog(text, span, self.dialect(), &mut self.cx.symbols);
                let nets = nets.map_err(|error| self.cx.fail(error))?;
                return Ok(self.constants(nets, span));
            }
            FileKind::Regex => {
                let expr = super::parse(self.cx, span, self.scope)?;
                return Ok(vec![(String::new(), self.net(&expr)?)]);
            }
            FileKind::Text => {
                self.cx.diagnostics.extend(stray_spaces(text, span));
                words(text, &mut self.cx.symbols)
            }
            FileKind::SpacedText => self.spaced_words(text, span),
        };
        Ok(vec![(String::new(), self.add(paths.into_op(), &[], span))])
    }
}

/// The peers keep the blanks around a word as letters of it, and so do we.
fn stray_spaces(text: &str, span: Span) -> Option<Diagnostic> {
    let mut next = span.start as usize;
    let lines = text.split('\n').map(|line| {
        let start = next;
        next += line.len() + 1;
        (line, Span::new(span.file, start, start + line.len()))
    });
    let mut padded = lines.filter(|(line, _)| line.trim().len() < line.len());
    let (line, place) = padded.next()?;
    let text = format!("the blanks at the edge of `{}` are part of the word", excerpt(line));
    Some(
        Diagnostic::warning(SPACE_IN_WORD_LIST, place, text)
            .help("remove them")
            .repeated(padded.count()),
    )
}

fn words(text: &str, symbols: &mut Symbols) -> Paths {
    let path = |word: &str| {
        let letters = word.chars().map(|letter| symbols.intern_char(letter));
        letters.map(|symbol| (symbol, symbol)).collect()
    };
    Paths(text.lines().filter(|line| !line.is_empty()).map(path).collect())
}
