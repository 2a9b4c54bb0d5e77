//! One step of a build at a time, for tools that pass nets on in files, as HFST's programs do.
//!
//! A [`Compiler`] gives the settings and the files that expressions name; its sources play no part. A
//! step gives only its own warnings, and none of those that need a whole grammar.
//!
//! ```
//! use morfa::steps::{self, Operation, Text, TwoLevelRules};
//!
//! let compiler = morfa::Compiler::new();
//! let words = steps::lexc(&compiler, vec![Text::new("words", "LEXICON Root\nfly # ;")], false)?.value;
//! let rules = TwoLevelRules::compile(&compiler, Text::new("rules", "Alphabet y y:i ; Rules \"end\" y:i <=> _ .#. ;"))?.value;
//! let spelt = rules.apply(&compiler, words)?.value;
//! let twice = steps::apply(&compiler, &Operation::Concatenate, vec![spelt.clone(), spelt])?;
//! assert!(twice.analyzer()?.generate("flyfly").outputs().eq(["flifli"]));
//! # Ok::<(), morfa::Error>(())
//! ```

mod rules;

use std::path::PathBuf;
use std::sync::Arc;

pub use self::rules::{Rejection, TwoLevelRules};
use super::{Compiler, Loaded, Transducer};
use crate::compile::graph::{NetId, Op};
use crate::compile::regex::{self, Scope};
use crate::compile::{Context, Reported, compiled, lexc, lexd};
pub use crate::fst::FlagMode;
use crate::fst::{Fst, HostWildcards, Net, Side};
use crate::pmatch::Pmatch;
use crate::report::Error;
use crate::source::{FileId, Span};

/// A source in any encoding, and what messages call it. Its name need have no extension.
#[derive(Clone, Debug)]
pub struct Text {
    name: PathBuf,
    content: Vec<u8>,
}

impl Text {
    /// The files that it names are looked for beside `name`.
    pub fn new(name: impl Into<PathBuf>, content: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), content: content.into() }
    }

    fn add(self, cx: &mut Context) -> Result<FileId, Reported> {
        cx.sources
            .add_bytes(&self.name, self.content, cx.options.encoding)
            .map_err(|error| cx.fail(error))
    }
}

/// What [`apply`] can do.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Operation {
    /// Of any number of nets.
    Union,
    /// Of any number of nets.
    Concatenate,
    /// Of any number of nets, comparing aligned pairs.
    Intersect,
    /// The first net less the second, comparing aligned pairs.
    Subtract,
    /// Of two or more nets.
    Compose(FlagMode),
    /// The first net, composed with the intersection of the others. Those may be rules from hfst-twolc.
    ComposeIntersect,
    /// One net at least so many times, and at most so many if that is given.
    Repeat(u64, Option<u64>),
    /// One side of one net.
    Project(Side),
    /// The flags of one feature or of all, in one net.
    EliminateFlags(Option<String>),
    /// Forgets the symbols that are on no arc of one net, unless a wildcard needs them.
    PruneAlphabet,
    /// In the first net, each arc with this symbol becomes the second net.
    Substitute(String),
}

/// Several lexc texts as one lexicon. With `aligns`, the equal symbols of an entry's two sides are
/// paired wherever they stand, and not the symbols from the left.
pub fn lexc(
    compiler: &Compiler,
    texts: Vec<Text>,
    aligns: bool,
) -> Result<Loaded<Transducer>, Error> {
    only(step(compiler, |cx| {
        cx.options.align_symbols = aligns;
        let files = texts.into_iter().map(|text| text.add(cx)).collect::<Result<Vec<_>, _>>()?;
        Ok(vec![lexc::read(cx, &files, &Scope::default())?.0])
    }))
}

/// The net of a lexd text, with no flags.
pub fn lexd(compiler: &Compiler, text: Text) -> Result<Loaded<Transducer>, Error> {
    only(step(compiler, |cx| {
        let file = text.add(cx)?;
        Ok(vec![lexd::read(cx, &[file], lexd::Agreement::InStates)?.0])
    }))
}

/// The tokeniser of a pmatch script.
pub fn pmatch(compiler: &Compiler, text: Text) -> Result<Loaded<Pmatch>, Error> {
    let mut cx = compiler.context()?;
    cx.options.budget.clone().run(|| {
        let made =
            text.add(&mut cx).and_then(|file| crate::compile::pmatch::compile(&mut cx, file));
        let (value, warnings) = cx.conclude(made)?;
        Ok(Loaded { value, warnings, files: Vec::new() })
    })
}

/// A net for each regular expression of a text, which has one a line or else parts them by `;`.
/// `flags` is how they compose.
pub fn expressions(
    compiler: &Compiler,
    text: Text,
    one_a_line: bool,
    flags: FlagMode,
) -> Result<Loaded<Vec<Transducer>>, Error> {
    let flag_is_epsilon = matches!(flags, FlagMode::Invisible | FlagMode::InvisibleUnlessKnown);
    let scope = Scope {
        flag_is_epsilon,
        wildcards_skip_flags: flags == FlagMode::Unmatched,
        ..Scope::default()
    };
    step(compiler, |cx| {
        let file = text.add(cx)?;
        regex::read_each(cx, file, one_a_line, &scope)
    })
}

/// The result of `operation`, which is minimal unless that would make it several times larger.
///
/// Fails if the operands are too few or too many for it.
pub fn apply(
    compiler: &Compiler,
    operation: &Operation,
    operands: Vec<Transducer>,
) -> Result<Transducer, Error> {
    let counts = match operation {
        Operation::Union | Operation::Concatenate | Operation::Intersect => 1..=usize::MAX,
        Operation::Compose(_) | Operation::ComposeIntersect => 2..=usize::MAX,
        Operation::Subtract | Operation::Substitute(_) => 2..=2,
        _ => 1..=1,
    };
    if !counts.contains(&operands.len()) {
        return Err(Error::new(format!("{operation:?} cannot take {} nets", operands.len())));
    }
    let made = step(compiler, |cx| {
        let fsts = adopt(cx, operands);
        let edge = compiled::edge_of(fsts[1..].iter(), &cx.symbols);
        let op = match *operation {
            Operation::Union => Op::Union,
            Operation::Concatenate => Op::Concatenate,
            Operation::Intersect => Op::Intersect,
            Operation::Subtract => Op::Subtract,
            Operation::Compose(flags) => Op::Compose(flags),
            Operation::ComposeIntersect if edge.is_none() && fsts.len() == 2 => {
                Op::Compose(FlagMode::InvisibleUnlessKnown)
            }
            Operation::ComposeIntersect => Op::custom(move |nets, budget| match edge {
                Some(edge) => compiled::between_edges(nets[0], &nets[1..], edge, budget),
                None => nets[0].compose_intersect(&nets[1..], budget),
            }),
            Operation::Repeat(min, max) => Op::Repeat { min, max },
            Operation::Project(side) => Op::Project(side),
            Operation::EliminateFlags(ref feature) => Op::EliminateFlags(feature.clone()),
            Operation::PruneAlphabet => Op::PruneAlphabet,
            Operation::Substitute(ref name) => {
                Op::SubstituteNet(cx.symbols.intern(name), HostWildcards::LoseNewSymbols)
            }
        };
        let span = unwritten(cx);
        let operands = fsts
            .into_iter()
            .map(|fst| cx.graph.add(Op::Constant(Arc::new(fst)), Vec::new(), span))
            .collect();
        Ok(vec![cx.graph.add(op, operands, span)])
    });
    Ok(only(made)?.value)
}

/// The place of what no text says.
fn unwritten(cx: &mut Context) -> Span {
    Span::new(cx.sources.add("the result", ""), 0, 0)
}

/// The nets in the table of `cx`, which is still empty and becomes that of the largest.
fn adopt(cx: &mut Context, nets: Vec<Transducer>) -> Vec<Fst> {
    let largest = (0..nets.len()).max_by_key(|&position| nets[position].arc_count());
    largest.into_iter().for_each(|position| cx.symbols = nets[position].net.symbols.clone());
    let adopt = |(position, Transducer { net, .. })| match Some(position) == largest {
        true => net.fst,
        false => net.fst.translated(&net.symbols, &mut cx.symbols),
    };
    nets.into_iter().enumerate().map(adopt).collect()
}

fn step(
    compiler: &Compiler,
    read: impl FnOnce(&mut Context) -> Result<Vec<NetId>, Reported> + Send,
) -> Result<Loaded<Vec<Transducer>>, Error> {
    let mut cx = compiler.context()?;
    let budget = cx.options.budget.clone();
    budget.run(|| {
        let built = read(&mut cx).and_then(|nets| {
            nets.into_iter().map(|net| cx.force_as_result(net)).collect::<Result<Vec<_>, _>>()
        });
        let (fsts, warnings) = cx.conclude(built)?;
        drop(cx.graph);
        let transducer = |fst| Transducer {
            net: Net { fst: Arc::unwrap_or_clone(fst), symbols: cx.symbols.clone() },
            budget: budget.clone(),
        };
        Ok(Loaded {
            value: fsts.into_iter().map(transducer).collect(),
            warnings,
            files: Vec::new(),
        })
    })
}

fn only(made: Result<Loaded<Vec<Transducer>>, Error>) -> Result<Loaded<Transducer>, Error> {
    Ok(made?.map(|mut nets| nets.remove(0)))
}
