//! Two-level rules in a file of their own, between the steps of a build. It carries their source, as
//! a net for each rule can take minutes to make and morfa needs none. docs/net-format.md has the format.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{apply_compiled, compile};
use crate::compile::compiled::TWOLC_EDGE;
use crate::compile::graph::{NetId, Op};
use crate::compile::{Context, Reported};
use crate::fst::{Fst, Sym};
use crate::report::Error;
use crate::source::{Diagnostic, FileId};
use crate::syntax::Dialect;
use crate::twolevel::{Application, Rules};

/// No net of any program begins so.
const MAGIC: &str = "morfa two-level rules, version ";
const VERSION: u32 = 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Carried {
    /// What messages call the source.
    pub(crate) file: String,
    pub(crate) resolve_left_conflicts: bool,
    /// They are for words that are spelt backwards.
    pub(crate) reversed: bool,
    /// Those of the source that apply, counted from 0.
    pub(crate) rules: Vec<usize>,
    pub(crate) source: String,
}

impl Carried {
    pub(crate) fn recognises(bytes: &[u8]) -> bool {
        bytes.starts_with(MAGIC.as_bytes())
    }

    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        let record = serde_json::to_string(self).expect("strings and numbers are always JSON");
        format!("{MAGIC}{VERSION}\n{record}\n").into_bytes()
    }

    /// Files that were split off one source may have been joined again.
    pub(crate) fn from_bytes(path: &Path, bytes: &[u8]) -> Result<Self, Error> {
        let refusal = |cause: &str| {
            Error::new(format!("cannot read the rules in `{}`: {cause}", path.display()))
        };
        let text =
            str::from_utf8(bytes).map_err(|_| refusal("they are damaged, or joined with a net"))?;
        let (mut lines, mut all) = (text.lines(), None::<Self>);
        while let Some(header) = lines.next() {
            match header.strip_prefix(MAGIC).map(str::parse::<u32>) {
                Some(Ok(VERSION)) => {}
                Some(Ok(later)) => {
                    return Err(Error::other_version(
                        &format!("`{}`", path.display()),
                        later,
                        VERSION,
                    ));
                }
                _ => return Err(refusal("they are damaged, or joined with a net")),
            }
            let mut next: Self = serde_json::from_str(lines.next().unwrap_or_default())
                .map_err(|_| refusal("they are cut short or damaged"))?;
            let numbers = std::mem::take(&mut next.rules);
            let all = all.get_or_insert_with(|| next.clone());
            if (&all.source, all.reversed, all.resolve_left_conflicts)
                != (&next.source, next.reversed, next.resolve_left_conflicts)
            {
                return Err(refusal("they come from several sources")
                    .with_help("make nets of each first, with `hfst-fst2fst -t`"));
            }
            all.rules.extend(numbers);
        }
        all.ok_or_else(|| refusal("the file is empty"))
    }

    /// With none of the warnings that were given when the file was made.
    pub(crate) fn compile(&self, cx: &mut Context) -> Result<(Arc<Rules>, FileId), Reported> {
        let (file, said, options) = (
            cx.sources.add(PathBuf::from(&self.file), &*self.source),
            cx.diagnostics.len(),
            cx.options.clone(),
        );
        (cx.options.syntax.dialect, cx.options.resolve_left_conflicts) =
            (Dialect::Hfst, self.resolve_left_conflicts);
        let rules = compile(cx, file);
        cx.options = options;
        let errors = Vec::from_iter(cx.diagnostics.drain(said..).filter(Diagnostic::is_error));
        cx.diagnostics.extend(errors);
        let rules = rules?;
        if let Some(number) = self.rules.iter().find(|&&number| number >= rules.rules.len()) {
            let text = format!(
                "the rules of `{}` are damaged: their source has no rule {}",
                self.file,
                number.saturating_add(1)
            );
            return Err(cx.fail(Diagnostic::unplaced(text).help("compile them again")));
        }
        let has_all = self.rules.iter().copied().eq(0..rules.rules.len());
        Ok((if has_all { rules } else { Arc::new(rules.restricted_to(&self.rules)) }, file))
    }

    /// Applies them to `before`, or with `None` to any string.
    pub(crate) fn apply(&self, cx: &mut Context, before: Option<NetId>) -> Result<NetId, Reported> {
        let (rules, file) = self.compile(cx)?;
        let turned = |cx: &mut Context, net: NetId| match self.reversed {
            true => cx.graph.add(Op::Reverse, vec![net], cx.graph.node(net).span),
            false => net,
        };
        let before = before.map(|net| turned(cx, net));
        let net = apply_compiled(cx, rules, file, before)?;
        Ok(turned(cx, net))
    }

    /// Each rule as hfst-twolc makes it: under its name in quotes, and between two marks for the word's edges.
    pub(crate) fn nets(&self, cx: &mut Context) -> Result<Vec<(String, Fst)>, Reported> {
        let (rules, _) = self.compile(cx)?;
        let (budget, edge) = (cx.options.budget.clone(), cx.symbols.intern(TWOLC_EDGE));
        let mut nets = Vec::new();
        for &number in &self.rules {
            let rule = &rules.rules[number];
            let alone = Arc::new(rules.restricted_to(&[number]));
            let application = Application { rules: alone, findings: Default::default() };
            let net = application.apply_unchecked(&Fst::universal(), &budget).and_then(|net| {
                let (mark, net) = (
                    Fst::path(&[(edge, Sym::EPSILON)]),
                    if self.reversed { net.reverse() } else { net },
                );
                Fst::concatenate(&[&mark, &net.knowing(&[edge]), &mark], &budget)?.minimize(&budget)
            });
            let name = format!("\"{}\"", rule.name);
            let net =
                net.map_err(|cause| cx.fail(cause.at(rule.span, &format!("the rule {name}"))))?;
            nets.push((name, net));
        }
        Ok(nets)
    }
}
