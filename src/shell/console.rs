//! Where a script's printing and writing go.

use std::io::{BufWriter, Write};
use std::path::Path;

use super::apply::Lookups;
use super::request::{Done, Failure, Request};
use super::terminal::Terminal;
use super::{describe, help, listing, save};
use crate::compile::graph::NetId;
use crate::compile::script::{Console, Session};
use crate::compile::{Context, Language, Reported};
use crate::project::{Output, Product};
use crate::report::{Error, Message};
use crate::source::{Diagnostic, FileId, Span};
use crate::syntax::xfst::{Action, Arguments, Command, Print, Verb};

pub(super) struct Printer<'a> {
    pub(super) terminal: Box<dyn Terminal + 'a>,
    /// The text just typed. Its nets are built at once, so that a failure belongs to its command.
    pub(super) typed: Option<FileId>,
    pub(super) lookups: Lookups,
    /// Each random listing of a session is another, and each session has the same ones.
    seed: u64,
    /// A failure that no place in a text is to blame for.
    failure: Option<Error>,
}

impl<'a> Printer<'a> {
    pub(super) fn new(terminal: Box<dyn Terminal + 'a>) -> Self {
        Self { terminal, typed: None, lookups: Lookups::default(), seed: 0, failure: None }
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
        self.terminal.report(&cx.conclude(done)?.1);
        Ok(())
    }

    /// Runs `print` on the terminal's output, and blames the command at `span` if it is refused.
    pub(super) fn printing(
        &mut self,
        cx: &mut Context,
        span: Option<Span>,
        print: impl FnOnce(&mut Lookups, &mut Context, &mut dyn Write, &mut Vec<Message>) -> Done,
    ) -> Result<(), Reported> {
        let (mut out, mut warnings) = (BufWriter::new(self.terminal.output()), Vec::new());
        let printed = print(&mut self.lookups, cx, &mut out, &mut warnings);
        let printed = printed.and(out.flush().map_err(Failure::from));
        drop(out);
        self.terminal.report(&warnings);
        printed.map_err(|failure| self.blame(cx, span, failure))
    }

    fn blame(&mut self, cx: &mut Context, span: Option<Span>, failure: Failure) -> Reported {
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
        if !self.terminal.is_interactive() && !session.variables.is_on("verbose") {
            return Ok(());
        }
        self.printing(cx, None, |_, _, out, _| {
            Ok(writeln!(out, "{heading}{}", describe::size(&fst))?)
        })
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
        self.seed += u64::from(matches!(verb, Verb::Print(Print::Random(_))));
        let (seed, is_interactive, mut content) =
            (self.seed, self.terminal.is_interactive(), Vec::new());
        let net_format = self.terminal.net_format();
        self.printing(cx, Some(span), |lookups, cx, shown, warnings| {
            let out = if arguments.output.is_some() { &mut content } else { &mut *shown };
            let request = &mut Request { cx, session, arguments, span, warnings, out };
            match verb {
                Verb::Apply(side) => lookups.apply(Some(side), request),
                Verb::ApplyNearest => lookups.apply(None, request),
                Verb::Save(what) => save::write(what, net_format, request),
                Verb::Print(Print::Words(listing)) => {
                    listing::all(listing, is_interactive, request)
                }
                Verb::Print(Print::Random(listing)) => listing::random(listing, seed, request),
                Verb::Print(Print::Echo) => {
                    let text = request.text().to_owned();
                    Ok(writeln!(request.out, "{text}")?)
                }
                Verb::Print(Print::Help) => help::commands(request),
                Verb::Print(Print::Variables) => help::variables(request),
                Verb::Print(what) => describe::print(what, request),
                _ => Ok(()),
            }
        })?;
        let Some(path) = arguments.output.as_ref().map(|file| Path::new(&file.text)) else {
            return Ok(());
        };
        let guarded = if arguments.append { Ok(()) } else { guard(cx, verb, path) };
        let written =
            guarded.and_then(|()| self.terminal.write_file(path, &content, arguments.append));
        written.map_err(|error| self.blame(cx, Some(span), error.into()))
    }

    fn answer(&mut self, cx: &mut Context, holds: bool) -> Result<(), Reported> {
        let digit = u8::from(holds);
        self.printing(cx, None, |_, _, out, _| Ok(writeln!(out, "{digit} (1 = TRUE, 0 = FALSE)")?))
    }

    fn done(
        &mut self,
        cx: &mut Context,
        session: &Session,
        command: &Command,
    ) -> Result<(), Reported> {
        use Verb::{Change, Combine, Keep, Push, Read, ReadLexc, ReadLexd, Source};
        let top = || session.stack.last().map(|top| (String::new(), top.net));
        let made = match &command.action {
            Action::Define(name, _) => session
                .scope
                .nets
                .get(&name.text)
                .map(|&net| (format!("defined {}: ", name.text), net)),
            Action::Regex(_) | Action::Substitute { .. } => top(),
            Action::Plain(
                Change(_) | Combine(_) | Keep | Push | Read(_) | ReadLexc | ReadLexd | Source,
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

/// No net replaces a source. Printed text may, as scripts do write lexicons, unless this one has read it.
fn guard(cx: &Context, verb: Verb, path: &Path) -> Result<(), Error> {
    let is_read = || {
        let read = cx.sources.files().map(|file| cx.sources.origin(file));
        let target = cx.files.canonical(path);
        read.filter(|source| Language::of(source).is_some())
            .any(|source| cx.files.canonical(source) == target)
    };
    if matches!(verb, Verb::Save(_)) || is_read() {
        Output::new(path, Product::Other).map(drop)
    } else {
        Ok(())
    }
}
