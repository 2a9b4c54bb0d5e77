//! One command that prints or writes, and how it can fail.

use std::io::{self, Write};
use std::sync::Arc;

use crate::compile::script::Session;
use crate::compile::{Context, Reported};
use crate::fst::{Fst, OperationError};
use crate::report::{Error, Message};
use crate::source::Span;
use crate::syntax::xfst::{Arguments, Text};

/// Why a command stopped.
pub(super) enum Failure {
    /// The reason is among the context's diagnostics.
    Reported,
    /// The command is to blame.
    Refused(Error),
    /// The output is gone.
    Output(io::Error),
}

pub(super) type Done<T = ()> = Result<T, Failure>;

impl From<Reported> for Failure {
    fn from(_: Reported) -> Self {
        Self::Reported
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

impl From<OperationError> for Failure {
    fn from(cause: OperationError) -> Self {
        Error::from(cause).into()
    }
}

impl From<io::Error> for Failure {
    fn from(cause: io::Error) -> Self {
        Self::Output(cause)
    }
}

/// One command that prints or writes, with all that it may look at.
pub(super) struct Request<'a> {
    pub(super) cx: &'a mut Context,
    pub(super) session: &'a Session,
    pub(super) arguments: &'a Arguments,
    pub(super) span: Span,
    /// To be shown after the output.
    pub(super) warnings: &'a mut Vec<Message>,
    pub(super) out: &'a mut dyn Write,
}

impl Request<'_> {
    pub(super) fn text(&self) -> &str {
        self.arguments.text.as_ref().map_or("", |text| &text.text)
    }

    pub(super) fn warn(&mut self, text: String) {
        self.warnings.push(Message::warning(text));
    }

    pub(super) fn is_on(&self, variable: &str) -> bool {
        self.session.variables.is_on(variable)
    }

    /// The definition of this name, or with `None` the top of the stack.
    pub(super) fn net(&mut self, name: Option<&Text>) -> Done<Arc<Fst>> {
        let net = match name {
            Some(name) => self.session.definition(name).map_err(|error| self.cx.fail(error))?,
            None => self.session.top_nets(self.cx, 1, self.span)?[0],
        };
        Ok(self.cx.force(net)?)
    }

    pub(super) fn named_net(&mut self) -> Done<Arc<Fst>> {
        self.net(self.arguments.text.as_ref())
    }
}
