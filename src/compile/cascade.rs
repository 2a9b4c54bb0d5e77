//! Sources in order, to one net.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::graph::{EMPTY_RESULT, NetId, Op};
use super::regex::Scope;
use super::{Context, Reported, compiled, lexicon, lint, negative_flags, regex, script, twolevel};
use crate::formats::{self, Archive};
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
    Compiled(Archive, Span),
}

/// Reads and checks every stage, even after one has failed, and builds their cascade.
pub(super) fn build(cx: &mut Context, paths: &[PathBuf]) -> Result<(NetId, Arc<Fst>), Reported> {
    let (mut so_far, mut two_level_rules) = (Ok(None), None);
    for stage in read_stages(cx, paths)? {
        let next = match stage {
            Stage::Lexicon(files) => {
                lexicon::read(cx, &files, &Scope::default()).map(|(net, lexicon)| {
                    if let Ok(Some(before)) = so_far {
                        cx.diagnostics.extend(lint::rules_before_lexicon(
                            cx,
                            before,
                            two_level_rules,
                            &lexicon,
                        ));
                    }
                    net
                })
            }
            Stage::Script(file) => script::read(cx, file),
            Stage::Regex(file) => regex::read(cx, cx.sources.whole(file), &Scope::default()),
            Stage::Compiled(archive, span) => match compiled::two_level_edge(&archive, &cx.symbols)
            {
                Some(edge) => {
                    so_far = so_far
                        .map(|before| Some(compiled::apply_rules(cx, archive, edge, before, span)));
                    two_level_rules = two_level_rules.or(Some(span));
                    continue;
                }
                None => Ok(compiled::join(cx, archive, span)),
            },
            Stage::Twolc(file) => {
                two_level_rules = two_level_rules.or(Some(Span::new(file, 0, 0)));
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
    if matches!(cx.graph.node(net).op, Op::Constant(_)) {
        return Ok((net, fst));
    }
    lint::check(cx, net, &fst);
    negative_flags::read_by_dialect(cx, net, fst)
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
        let archive = cx.read_archive(path, &bytes, None, None)?;
        return Ok(Stage::Compiled(archive, Span::new(cx.sources.add(path, ""), 0, 0)));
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
