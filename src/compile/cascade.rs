//! Sources in order, to one net.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use hashbrown::HashMap;

use super::emptiness::EMPTY_RESULT;
use super::graph::{NetId, Op};
use super::regex::Scope;
use super::{
    Context, Language, Reported, Variant, compiled, is_compiled, lexc, lexd, lint, negative_flags,
    regex, script, twolc,
};
use crate::formats::Archive;
use crate::fst::{FlagMode, Fst, Net};
use crate::lexicon::Lexicon;
use crate::report::{Error, Message};
use crate::runtime::Analyzer;
use crate::source::{Diagnostic, FileId, Span};

enum Stage {
    /// Every lexc file, in the place of the first.
    Lexicon(Vec<FileId>),
    /// Neighbouring lexd files.
    Lexd(Vec<FileId>),
    Twolc(FileId),
    CarriedRules(twolc::Carried),
    Script(FileId),
    Regex(FileId),
    Compiled(Archive, Span),
}

/// A compiled cascade, with the graph and the sources that it came from.
pub(crate) struct Build {
    pub(crate) cx: Context,
    pub(crate) fst: Arc<Fst>,
    pub(crate) warnings: Vec<Message>,
}

impl Build {
    pub(crate) fn analyzer(&self) -> Result<Analyzer, Error> {
        Analyzer::from_fst(&self.fst, &self.cx.symbols)
    }

    pub(crate) fn into_net(self) -> Net {
        drop(self.cx.graph);
        Net { fst: Arc::unwrap_or_clone(self.fst), symbols: self.cx.symbols }
    }
}

pub(crate) fn build(mut cx: Context, paths: &[PathBuf]) -> Result<Build, Error> {
    let built = read_variant(&mut cx, paths).and_then(|net| finish(&mut cx, net));
    let (fst, warnings) = cx.conclude(built)?;
    Ok(Build { cx, fst, warnings })
}

/// The cascade's node, not yet built, and the warnings that need no net.
pub(crate) fn read_only(
    cx: &mut Context,
    paths: &[PathBuf],
) -> Result<(NetId, Vec<Message>), Error> {
    cx.options.only_checks = true;
    let net = read_variant(cx, paths);
    cx.conclude(net)
}

/// The nets of several variants that leave out the same lines. What they share is built once.
pub(crate) fn build_variants(
    mut cx: Context,
    paths: &[PathBuf],
    variants: &[&Variant],
) -> Result<(Vec<Net>, Vec<Message>), Error> {
    let mut shared = Shared::default();
    let built = variants.iter().map(|variant| {
        let net = shared.read(&mut cx, paths, variant)?;
        finish(&mut cx, net)
    });
    let built: Result<Vec<_>, _> = built.collect();
    let (fsts, warnings) = cx.conclude(built)?;
    drop(cx.graph);
    let net = |fst| Net { fst: Arc::unwrap_or_clone(fst), symbols: cx.symbols.clone() };
    Ok((fsts.into_iter().map(net).collect(), warnings))
}

fn read_variant(cx: &mut Context, paths: &[PathBuf]) -> Result<NetId, Reported> {
    Shared::default().read(cx, paths, &cx.options.variant.clone())
}

/// The node of the sources with each list of stages after them.
#[derive(Default)]
struct Shared(HashMap<Vec<PathBuf>, NetId>);

impl Shared {
    fn read(
        &mut self,
        cx: &mut Context,
        paths: &[PathBuf],
        variant: &Variant,
    ) -> Result<NetId, Reported> {
        let mut net = None;
        for after in [&[][..], &variant.after] {
            net = Some(match (self.0.get(after), net) {
                (Some(&known), _) => known,
                (None, None) => read(cx, paths, None)?,
                (None, Some(sources)) => {
                    Self::built(cx, sources).and_then(|net| read(cx, after, Some(net)))?
                }
            });
            self.0.extend(net.map(|net| (after.to_vec(), net)));
        }
        let net = net.ok_or(Reported)?;
        if variant.before.is_empty() {
            return Ok(net);
        }
        let operands = vec![read(cx, &variant.before, None)?, Self::built(cx, net)?];
        Ok(cx.graph.add(
            Op::Compose(FlagMode::InvisibleUnlessKnown),
            operands,
            cx.graph.node(net).span,
        ))
    }

    /// A variant gets the same net whether or not others are built with it.
    fn built(cx: &mut Context, net: NetId) -> Result<NetId, Reported> {
        if cx.options.only_checks { Ok(net) } else { cx.force(net).map(|_| net) }
    }
}

/// Reads and checks every stage, even after one has failed, and gives the node of their cascade, which
/// goes on from `start`.
fn read(cx: &mut Context, paths: &[PathBuf], start: Option<NetId>) -> Result<NetId, Reported> {
    let (mut so_far, mut two_level_rules, mut has_lexicon) = (Ok(start), None, start.is_some());
    for stage in read_stages(cx, paths)? {
        if cx.options.budget.cancellation.is_cancelled() {
            return Err(Reported);
        }
        let check_order = |cx: &mut Context, (net, lexicon): (NetId, Arc<Lexicon>)| {
            if let Ok(Some(before)) = so_far {
                cx.diagnostics.extend(lint::rules_before_lexicon(
                    cx,
                    before,
                    two_level_rules,
                    &lexicon,
                ));
            }
            net
        };
        let is_first_lexicon = !has_lexicon;
        has_lexicon |= matches!(
            stage,
            Stage::Lexicon(_) | Stage::Lexd(_) | Stage::Compiled(..) | Stage::Script(_)
        );
        let next = match stage {
            Stage::Lexicon(files) => {
                lexc::read(cx, &files, &Scope::default()).map(|lexicon| check_order(cx, lexicon))
            }
            Stage::Lexd(files) => {
                // After a lexicon, lexd is as a rule a transliteration, and rules do belong before it.
                let read = lexd::read(cx, &files, lexd::Agreement::InFlagsIfLarge);
                read.map(
                    |lexicon| if is_first_lexicon { check_order(cx, lexicon) } else { lexicon.0 },
                )
            }
            Stage::Script(file) => script::read(cx, file),
            // A build may take a file of several expressions one at a time.
            Stage::Regex(file) if cx.options.is_partial => {
                let nets = regex::read_each(cx, file, false, &Scope::default());
                nets.and_then(|nets| nets.first().copied().ok_or(Reported))
            }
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
            Stage::CarriedRules(rules) => {
                so_far = so_far.and_then(|before| rules.apply(cx, before)).map(Some);
                continue;
            }
            Stage::Twolc(file) => {
                two_level_rules = two_level_rules.or(Some(Span::new(file, 0, 0)));
                let applied = twolc::apply(cx, file, so_far.unwrap_or(None));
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
    so_far?.ok_or_else(|| cx.fail(Diagnostic::unplaced("there is no source to compile")))
}

/// Builds the net, and checks it against its sources.
fn finish(cx: &mut Context, net: NetId) -> Result<Arc<Fst>, Reported> {
    cx.graph.last = Some(net);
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
        return Ok(fst);
    }
    lint::check(cx, net, &fst);
    negative_flags::read_by_dialect(cx, net, fst)
}

fn read_stages(cx: &mut Context, paths: &[PathBuf]) -> Result<Vec<Stage>, Reported> {
    let read: Vec<_> = paths.iter().map(|path| read_stage(cx, path)).collect();
    let mut stages = Vec::new();
    for stage in read {
        let stage = stage?;
        let earlier = match stage {
            Stage::Lexd(_) => stages.last_mut(),
            _ => stages.iter_mut().find(|stage| matches!(stage, Stage::Lexicon(_))),
        };
        match (earlier, stage) {
            (Some(Stage::Lexicon(files)), Stage::Lexicon(more))
            | (Some(Stage::Lexd(files)), Stage::Lexd(more)) => files.extend(more),
            (_, stage) => stages.push(stage),
        }
    }
    Ok(stages)
}

fn read_stage(cx: &mut Context, path: &Path) -> Result<Stage, Reported> {
    let bytes = cx.read_bytes(path, None)?;
    if twolc::Carried::recognises(&bytes) {
        let rules = twolc::Carried::from_bytes(path, &bytes).map_err(|error| {
            cx.diagnostics.extend(error.diagnostics(None));
            Reported
        });
        return rules.map(Stage::CarriedRules);
    } else if is_compiled(path, &bytes) {
        let archive = cx.read_archive(path, &bytes, None, None)?;
        return Ok(Stage::Compiled(archive, Span::new(cx.sources.add(path, ""), 0, 0)));
    }
    let Some(language) = Language::of(path) else {
        let error = Diagnostic::unplaced(format!(
            "`{}` is neither a source nor a compiled net",
            path.display()
        ));
        return Err(cx.fail(error.help("a source's name ends in .lexc, .lexd, .twol, .twolc, .xfst, .foma, .xfscript, .script, .regex or .xre")));
    };
    let file =
        cx.sources.add_bytes(path, bytes, cx.options.encoding).map_err(|error| cx.fail(error))?;
    cx.omit_marked_lines(file, language);
    Ok(match language {
        Language::Lexc => Stage::Lexicon(vec![file]),
        Language::Lexd => Stage::Lexd(vec![file]),
        Language::Twolc => Stage::Twolc(file),
        Language::Script => Stage::Script(file),
        Language::Regex => Stage::Regex(file),
    })
}
