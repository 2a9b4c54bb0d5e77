//! Reads trees in Penn brackets, laid out in any way.

use std::path::PathBuf;

use pest::Parser as _;
use unicode_normalization::UnicodeNormalization;

use super::ROOT;
use crate::files::Files;
use crate::phrase::tree::{Label, Tree};
use crate::report::Error;
use crate::source::{Diagnostic, Encoding, FileId, Sources, Span};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/penn.pest"]
struct Grammar;

/// Bounds every recursion over a tree that was read.
const MAX_DEPTH: usize = 10_000;

/// A bracket that is not yet closed.
struct Open {
    span: Span,
    label: String,
    children: Vec<Tree>,
    held_trace: bool,
}

/// The trees of all the files, of which each must have some. Traces (`-NONE-`) are dropped, with
/// the nodes that held nothing else. `bare_labels` cuts `NP-SBJ-1` down to `NP`.
pub fn read_trees(
    files: &dyn Files,
    paths: &[PathBuf],
    encoding: Option<Encoding>,
    bare_labels: bool,
) -> Result<Vec<Tree>, Error> {
    let mut trees = Vec::new();
    for path in paths {
        let mut sources = Sources::default();
        let file = sources.read(files, path, encoding)?;
        let read = read(file, sources.text(file), bare_labels);
        trees.extend(read.map_err(|mistake| sources.error([mistake]))?);
    }
    Ok(trees)
}

fn read(file: FileId, text: &str, bare_labels: bool) -> Result<Vec<Tree>, Diagnostic> {
    let mut trees = Vec::new();
    let mut open: Vec<Open> = Vec::new();
    for token in Grammar::parse(Rule::file, text).expect("every character begins a token") {
        let span = Span::new(file, token.as_span().start(), token.as_span().end());
        let error = |text: String| Err(Diagnostic::error(span, text));
        match (token.as_rule(), open.last_mut()) {
            (Rule::open, above) => {
                let label = token.into_inner().as_str();
                if let (true, Some(_)) = (label.is_empty(), above) {
                    let mistake = Diagnostic::error(span, "`(` has no label inside a tree");
                    return Err(mistake.related(open[0].span, "this tree may lack a `)`"));
                } else if open.len() == MAX_DEPTH {
                    return error(format!("`({label}` is nested over {MAX_DEPTH} deep"));
                }
                let label = if bare_labels { bare(label) } else { label }.nfc().collect();
                open.push(Open { span, label, children: Vec::new(), held_trace: false });
            }
            (Rule::close, _) => {
                let Some(closed) = open.pop() else { return error("`)` closes nothing".into()) };
                match (closed.finish(), open.last_mut()) {
                    (Some(tree), Some(above)) => above.children.push(tree),
                    (None, Some(above)) => above.held_trace = true,
                    (tree, None) => trees.extend(tree),
                }
            }
            (Rule::word | Rule::score, Some(above)) => {
                let text = token.as_str().trim().to_owned();
                above.children.push(Tree::Word { text, analyses: Vec::new() });
            }
            (Rule::word, None) => {
                return error(format!("`{}` is outside any tree", token.as_str()));
            }
            _ => {}
        }
    }
    match open.first() {
        Some(Open { span, label, .. }) => {
            Err(Diagnostic::error(*span, format!("`({label}` is never closed")))
        }
        None if trees.is_empty() => Err(Diagnostic::error(Span::new(file, 0, 0), "no trees")),
        None => Ok(trees),
    }
}

impl Open {
    fn finish(mut self) -> Option<Tree> {
        let unlabelled = self.label.is_empty();
        if self.label == "-NONE-" || (self.children.is_empty() && (self.held_trace || unlabelled)) {
            return None;
        }
        if unlabelled && self.children.len() == 1 {
            return self.children.pop();
        }
        let label = Label::new(if unlabelled { ROOT } else { &self.label });
        Some(Tree::Node { label, children: self.children })
    }
}

/// Without function tags and indices. `-LRB-` and its like are whole names.
fn bare(label: &str) -> &str {
    label.split(['-', '=']).next().filter(|bare| !bare.is_empty()).unwrap_or(label)
}
