//! A script's commands.

use super::{Builtin, Expr, FileKind, Text};
use crate::fst::Side;
use crate::source::{Diagnostic, Span};

#[derive(Debug)]
pub(crate) struct Command {
    pub(crate) action: Action,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum Action {
    Regex(Expr),
    /// With no expression, the net is taken from the stack.
    Define(Text, Option<Expr>),
    DefineFunction {
        name: Text,
        parameters: Vec<Text>,
        body: Expr,
    },
    /// The symbols are as written, with their quotes and escapes.
    Substitute {
        kind: Substitution,
        new: Vec<Text>,
        old: Text,
    },
    List(Text, Vec<Text>),
    /// A command that takes only words and file names.
    Plain(Verb, Arguments),
    Mistake(Mistake),
}

/// A command that could not be read.
#[derive(Debug)]
pub(crate) struct Mistake {
    pub(crate) error: Diagnostic,
    /// What it was meant to do, so that later commands are not blamed for its failure.
    pub(crate) intent: Intent,
    /// More text might complete it.
    pub(crate) unfinished: bool,
}

#[derive(Debug)]
pub(crate) enum Intent {
    Unknown,
    Push,
    Define(Text),
    DefineFunction(Text, usize),
}

#[derive(Debug, Default)]
pub(crate) struct Arguments {
    /// What follows the command's name, up to any `>`.
    pub(crate) text: Option<Text>,
    /// The text came after a `<`.
    pub(crate) redirected: bool,
    pub(crate) output: Option<Text>,
    /// The output came after `>>`.
    pub(crate) append: bool,
    /// The lines that follow a command that reads but names no file.
    pub(crate) lines: Option<Lines>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lines {
    pub(crate) span: Span,
    /// An `END;` or `<ctrl-d>` came before the end of the text.
    pub(crate) ended: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Substitution {
    Symbol,
    Label,
    Defined,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verb {
    Regex,
    Define,
    Undefine,
    List,
    Unlist,
    Substitute(Substitution),
    Source,
    Read(FileKind),
    ReadLexc,
    ReadLexd,
    LoadDefined,
    Push,
    Pop,
    Clear,
    Turn,
    Rotate,
    Name,
    Set,
    /// Replaces the top of the stack.
    Change(Change),
    /// Replaces several nets by one.
    Combine(Combine),
    /// Asks for a form that nets always have, or makes no difference to them.
    Keep,
    Test(Test),
    Assert,
    AssertStack,
    Save(Save),
    Print(Print),
    /// Looks up words from the given side.
    Apply(Side),
    ApplyNearest,
    System,
    /// A command of foma or HFST that has no counterpart.
    Unsupported,
    Quit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    Invert,
    Reverse,
    Negate,
    Optional,
    OnePlus,
    ZeroPlus,
    Project(Side),
    EliminateFlag,
    EliminateFlags,
    TwoSidedFlags,
    CompileReplace(Side),
    CompactSigma,
    Sigma,
    Labels,
    Substrings,
    Builtin(Builtin),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Combine {
    Compose,
    Concatenate,
    Union,
    Intersect,
    Shuffle,
    Minus,
    Cross,
    Ignore,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Test {
    Equivalent,
    Overlap,
    Sublanguage,
    Null,
    NonNull,
    Functional,
    Identity,
    Unambiguous,
    Sequential,
    InfinitelyAmbiguous,
    Universal(Side),
    Bounded(Side),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Save {
    Stack,
    Defined,
    Att,
    Prolog,
    Dot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Print {
    Words(Listing),
    Random(Listing),
    Shortest,
    ShortestSize,
    Longest,
    LongestSize,
    Net,
    Sigma,
    Labels,
    LabelTally,
    Flags,
    Size,
    Name,
    Stack,
    Defined,
    Lists,
    Variables,
    Echo,
    Help,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Listing {
    /// Both sides in one string, with `a:b` where they differ.
    Aligned,
    Pairs,
    Side(Side),
}
