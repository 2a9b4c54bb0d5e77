//! Sources in order, to one net.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::graph::{EMPTY_RESULT, NetId, Op};
use super::regex::Scope;
use super::{Context, Reported, lexicon, regex, script, twolevel};
use crate::formats;
use crate::fst::{FlagMode, Fst};
use crate::source::{Diagnostic, FileId, Span};

/// What a file is taken for, by its extension.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    Lexc,
    Twolc,
    Script,
    Regex,
}

impl Language {
    pub(crate) fn of(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "lexc" => Self::Lexc,
            "twol" | "twolc" => Self::Twolc,
            "xfst" | "foma" | "xfscript" | "script" => Self::Script,
            "regex" | "xre" => Self::Regex,
            _ => return None,
        })
    }
}

enum Stage {
    /// Every lexc file, in the place of the first.
    Lexicon(Vec<FileId>),
    Twolc(FileId),
    Script(FileId),
    Regex(FileId),
    Compiled(NetId),
}

/// Reads and checks every stage, even after one has failed, and builds their cascade.
pub(super) fn build(cx: &mut Context, paths: &[PathBuf]) -> Result<(NetId, Arc<Fst>), Reported> {
    let mut so_far = Ok(None);
    for stage in read_stages(cx, paths)? {
        let next = match stage {
            Stage::Lexicon(files) => {
                lexicon::read(cx, &files, &Scope::default()).map(|(net, _)| net)
            }
            Stage::Script(file) => script::read(cx, file),
            Stage::Regex(file) => regex::read(cx, cx.sources.whole(file), &Scope::default()),
            Stage::Compiled(net) => Ok(net),
            Stage::Twolc(file) => {
                let applied = twolevel::apply(cx, file, so_far.unwrap_or(None));
                so_far = so_far.and(applied).map(Some);
                continue;
            }
        };
        so_far = so_far.and_then(|before| {
            let next = next?;
            let (op, span) =
                (Op::Compose(FlagMode::InvisibleUnlessKnown), cx.graph.node(next).span);
            Ok(Some(before.map_or(next, |before| cx.graph.add(op, vec![before, next], span))))
        });
    }
    let net =
        so_far?.ok_or_else(|| cx.fail(Diagnostic::unplaced("there is no source to compile")))?;
    let fst = match &cx.graph.node(net).op {
        // A compiled net on its own is taken as it is: determinizing it may cost without bound.
        Op::Constant(fst) => Arc::new(fst.trim()),
        _ => cx.force(net)?,
    };
    if fst.is_empty() && cx.diagnostics.iter().all(|said| said.name != Some(EMPTY_RESULT.0)) {
        let span = cx.graph.node(net).span;
        cx.warn(Diagnostic::warning(EMPTY_RESULT, span, "the grammar accepts no word at all"));
    }
    Ok((net, fst))
}

fn read_stages(cx: &mut Context, paths: &[PathBuf]) -> Result<Vec<Stage>, Reported> {
    let read: Vec<_> = paths.iter().map(|path| read_stage(cx, path)).collect();
    let mut stages = Vec::new();
    for stage in read {
        let lexicon = stages.iter_mut().find(|stage| matches!(stage, Stage::Lexicon(_)));
        match (lexicon, stage?) {
            (Some(Stage::Lexicon(files)), Stage::Lexicon(more)) => files.extend(more),
            (_, stage) => stages.push(stage),
        }
    }
    Ok(stages)
}

fn read_stage(cx: &mut Context, path: &Path) -> Result<Stage, Reported> {
    let bytes = cx.read_bytes(path, None)?;
    let language = Language::of(path);
    // `.foma` names both scripts and compiled nets.
    if language.is_none_or(|language| language == Language::Script) && formats::recognises(&bytes) {
        return read_compiled(cx, path, &bytes).map(Stage::Compiled);
    }
    let Some(language) = language else {
        let error = Diagnostic::unplaced(format!(
            "`{}` is neither a source nor a compiled net",
            path.display()
        ));
        return Err(cx.fail(error.help("a source's name ends in .lexc, .twol, .twolc, .xfst, .foma, .xfscript, .script, .regex or .xre")));
    };
    let file =
        cx.sources.add_bytes(path, bytes, cx.options.encoding).map_err(|error| cx.fail(error))?;
    Ok(match language {
        Language::Lexc => Stage::Lexicon(vec![file]),
        Language::Twolc => Stage::Twolc(file),
        Language::Script => Stage::Script(file),
        Language::Regex => Stage::Regex(file),
    })
}

fn read_compiled(cx: &mut Context, path: &Path, bytes: &[u8]) -> Result<NetId, Reported> {
    let nets = formats::read(path, bytes, &mut cx.symbols).map_err(|error| cx.fail_with(&error))?;
    let [fst] =
        <[Fst; 1]>::try_from(nets).map_err(|nets| {
            let error = Diagnostic::unplaced(format!(
                "`{}` holds {} nets, where one is needed",
                path.display(),
                nets.len()
            ));
            cx.fail(error.help(
                "`morfa lookup` takes several, and a script can `load stack` and combine them",
            ))
        })?;
    let fst = if cx.options.invert { fst.invert() } else { fst };
    let span = Span::new(cx.sources.add(path, ""), 0, 0);
    Ok(cx.graph.add(Op::Constant(Arc::new(fst)), Vec::new(), span))
}
