//! xfst and foma scripts.

mod compile_replace;
mod interpreter;
mod properties;
mod stack;
mod substitution;
mod variables;

pub(crate) use interpreter::Interpreter;
pub(crate) use variables::Variables;

use super::graph::NetId;
use super::regex::{Scope, Usage};
use super::{Context, Reported};
use crate::source::{Diagnostic, FileId, Span, Warning};
use crate::syntax::xfst::{Arguments, Command, Verb};

pub(crate) const WARNINGS: &[Warning] =
    &[interpreter::IGNORED_COMMAND, variables::UNKNOWN_VARIABLE];

/// Everything that one command leaves for the next.
#[derive(Clone, Default)]
pub(crate) struct Session {
    pub(crate) scope: Scope,
    /// Bottom first.
    pub(crate) stack: Vec<Stacked>,
    pub(crate) variables: Variables,
    pub(crate) usage: Usage,
    /// A `quit` has been met.
    pub(crate) ended: bool,
}

#[derive(Clone)]
pub(crate) struct Stacked {
    pub(crate) net: NetId,
    /// Empty, unless the net came from a definition, a file or `name net`.
    pub(crate) name: String,
}

/// The outside world, for a script that may print and write.
pub(crate) trait Console {
    /// Does a command that prints, writes or looks words up.
    fn perform(
        &mut self,
        cx: &mut Context,
        session: &Session,
        verb: Verb,
        arguments: &Arguments,
        span: Span,
    ) -> Result<(), Reported>;

    /// Shows the outcome of a `test`.
    fn answer(&mut self, cx: &mut Context, holds: bool) -> Result<(), Reported>;

    /// Is told of each command that has succeeded.
    fn done(
        &mut self,
        cx: &mut Context,
        session: &Session,
        command: &Command,
    ) -> Result<(), Reported>;
}

/// Runs a script that may neither print nor write, and gives the top of its stack.
pub(crate) fn read(cx: &mut Context, file: FileId) -> Result<NetId, Reported> {
    read_with_scope(cx, file).map(|(net, _)| net)
}

/// As [`read`], with what the script has defined.
pub(crate) fn read_with_scope(cx: &mut Context, file: FileId) -> Result<(NetId, Scope), Reported> {
    let mut session = Session::default();
    let ran = Interpreter::new(cx, &mut session, None).run(file);
    if ran.is_ok() || cx.options.marks_each_place {
        session.usage.judge(cx);
    }
    ran?;
    let top = session.stack.last().map(|top| top.net).ok_or_else(|| {
        if cx.options.is_partial {
            return Reported;
        }
        let end = cx.sources.text(file).trim_end().len();
        let error =
            Diagnostic::error(Span::new(file, end, end), "the script leaves no net on the stack");
        let last = session.scope.nets.iter().max_by_key(|&(_, net)| net);
        let name = last.map_or("EXPRESSION", |(name, _)| name);
        cx.fail(error.help(format!("end it with `regex {name} ;`")))
    })?;
    Ok((top, session.scope))
}
