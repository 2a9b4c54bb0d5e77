//! Where a script's printing and writing go.

use std::fs::OpenOptions;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::Arc;

use super::apply::Lookup;
use super::{describe, help, listing, save};
use crate::cli::Ui;
use crate::compile::graph::NetId;
use crate::compile::script::{Console, Session};
use crate::compile::{Context, Reported};
use crate::fst::{Fst, Refusal};
use crate::runtime::Analyzer;
use crate::source::{Diagnostic, Error, FileId, Span, write_atomically};
use crate::syntax::xfst::{Action, Arguments, Command, Print, Text, Verb};

/// Why a command stopped.
pub(super) enum Failure {
    /// The reason is among the context's diagnostics.
    Reported,
    /// The command is to blame.
    Refused(Error),
    /// Standard output is gone.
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

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Interrupted => Error::new("interrupted").into(),
            _ => Error::from(refusal).into(),
        }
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
    pub(super) ui: &'a Ui,
    pub(super) out: &'a mut dyn Write,
}

impl Request<'_> {
    pub(super) fn text(&self) -> &str {
        self.arguments.text.as_ref().map_or("", |text| &text.text)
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

pub(super) struct Printer<'a> {
    pub(super) ui: &'a Ui,
    /// A person is reading, who wants sizes told and long listings cut short.
    pub(super) interactive: bool,
    /// The text just typed. Its nets are built at once, so that a failure belongs to its command.
    pub(super) typed: Option<FileId>,
    /// An `apply` whose words are still to come, one a line.
    pub(super) awaited: Option<Lookup>,
    /// The net last looked up in, laid out for that.
    pub(super) analyzer: Option<(NetId, Arc<Analyzer>)>,
    /// Each random listing of a session is another, and each session has the same ones.
    seed: u64,
    /// A failure that no place in a text is to blame for.
    failure: Option<Error>,
}

impl<'a> Printer<'a> {
    pub(super) fn new(ui: &'a Ui) -> Self {
        let (typed, awaited, analyzer, failure) = (None, None, None, None);
        Self { ui, interactive: false, typed, awaited, analyzer, seed: 0, failure }
    }

    /// Shows the warnings about a piece of work, or gives all that was said against it.
    pub(super) fn conclude(
        &mut self,
        cx: &mut Context,
        done: Result<(), Reported>,
    ) -> Result<(), Error> {
        if let Some(failure) = self.failure.take() {
            cx.diagnostics.clear();
            return Err(failure);
        }
        self.ui.report(&cx.conclude(done)?.1);
        Ok(())
    }

    /// Runs `print` on standard output, and blames the command at `span` if it is refused.
    pub(super) fn printing(
        &mut self,
        cx: &mut Context,
        span: Option<Span>,
        print: impl FnOnce(&mut Self, &mut Context, &mut dyn Write) -> Done,
    ) -> Result<(), Reported> {
        let mut out = BufWriter::new(io::stdout().lock());
        let printed = print(self, cx, &mut out).and_then(|()| Ok(out.flush()?));
        printed.map_err(|failure| {
            match failure {
                Failure::Reported => {}
                Failure::Output(cause) => self.failure = Some(cause.into()),
                Failure::Refused(error) => {
                    for message in error.messages() {
                        let mut error = Diagnostic::unplaced(message.text());
                        (error.span, error.help) = (span, message.help().map(str::to_owned));
                        cx.fail(error);
                    }
                }
            }
            Reported
        })
    }

    fn dispatch(&mut self, verb: Verb, request: &mut Request) -> Done {
        match verb {
            Verb::Apply(side) => self.apply(Some(side), request),
            Verb::ApplyNearest => self.apply(None, request),
            Verb::Save(what) => save::write(what, request),
            Verb::Print(Print::Words(listing)) => listing::all(listing, self.interactive, request),
            Verb::Print(Print::Random(listing)) => {
                self.seed += 1;
                listing::random(listing, self.seed, request)
            }
            Verb::Print(Print::Echo) => {
                let text = request.text().to_owned();
                Ok(writeln!(request.out, "{text}")?)
            }
            Verb::Print(Print::Help) => help::commands(request),
            Verb::Print(Print::Variables) => help::variables(request),
            Verb::Print(what) => describe::print(what, request),
            _ => Ok(()),
        }
    }

    /// Builds `net` and, if anyone wants to know, tells its size after `heading`.
    pub(super) fn announce(
        &mut self,
        cx: &mut Context,
        session: &Session,
        heading: &str,
        net: NetId,
    ) -> Result<(), Reported> {
        let fst = cx.force(net)?;
        if !self.interactive && !session.variables.is_on("verbose") {
            return Ok(());
        }
        self.printing(cx, None, |_, _, out| Ok(writeln!(out, "{heading}{}", describe::size(&fst))?))
    }
}

impl Console for Printer<'_> {
    fn perform(
        &mut self,
        cx: &mut Context,
        session: &Session,
        verb: Verb,
        arguments: &Arguments,
        span: Span,
    ) -> Result<(), Reported> {
        self.printing(cx, Some(span), |this, cx, stdout| {
            let mut content = Vec::new();
            let out = if arguments.output.is_some() { &mut content } else { &mut *stdout };
            this.dispatch(verb, &mut Request { cx, session, arguments, span, ui: this.ui, out })?;
            match arguments.output.as_ref().map(|file| Path::new(&file.text)) {
                Some(path) if arguments.append => {
                    let file = OpenOptions::new().append(true).create(true).open(path);
                    let written = file.and_then(|mut file| file.write_all(&content));
                    Ok(written.map_err(|cause| Error::io("write", path, &cause))?)
                }
                Some(path) => Ok(write_atomically(path, &content)?),
                None => Ok(()),
            }
        })
    }

    fn answer(&mut self, cx: &mut Context, holds: bool) -> Result<(), Reported> {
        let digit = u8::from(holds);
        self.printing(cx, None, |_, _, out| Ok(writeln!(out, "{digit} (1 = TRUE, 0 = FALSE)")?))
    }

    fn done(
        &mut self,
        cx: &mut Context,
        session: &Session,
        command: &Command,
    ) -> Result<(), Reported> {
        use Verb::{Change, Combine, Keep, Push, Read, ReadLexc, Source};
        let top = || session.stack.last().map(|top| (String::new(), top.net));
        let made = match &command.action {
            Action::Define(name, _) => session
                .scope
                .nets
                .get(&name.text)
                .map(|&net| (format!("defined {}: ", name.text), net)),
            Action::Regex(_) | Action::Substitute { .. } => top(),
            Action::Plain(
                Change(_) | Combine(_) | Keep | Push | Read(_) | ReadLexc | Source,
                _,
            ) => top(),
            _ => None,
        };
        let is_eager = self.typed == Some(command.span.file) || session.variables.is_on("verbose");
        if let Some((heading, net)) = made.filter(|_| is_eager) {
            self.announce(cx, session, &heading, net)?;
        }
        self.conclude(cx, Ok(())).map_err(|denied| {
            self.failure = Some(denied);
            Reported
        })
    }
}
