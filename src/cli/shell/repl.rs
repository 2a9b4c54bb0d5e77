//! The shell's loop: gather a command, run it, and undo it if it fails.

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::atomic::Ordering;

use super::console::Printer;
use super::input::{Input, Line};
use crate::cli::{CompileArgs, Outcome, Ui};
use crate::compile::Context;
use crate::compile::graph::NetId;
use crate::compile::project::Build;
use crate::compile::script::{Interpreter, Session};
use crate::runtime::Analyzer;
use crate::source::{Error, FileId};
use crate::syntax::xfst::{Action, Lines, Script, Verb, unknown_command, verb_named};

/// A command that the shell has and scripts do not. It is given the rest of its line.
pub(super) struct OwnCommand {
    pub(super) name: &'static str,
    pub(super) arguments: &'static str,
    pub(super) summary: &'static str,
    run: fn(&mut Shell, &str) -> Result<(), Error>,
}

pub(super) const OWN_COMMANDS: &[OwnCommand] = &[
    OwnCommand {
        name: "reload",
        arguments: "",
        summary: "in the shell, compile the grammar again",
        run: |shell, _| shell.reload(),
    },
    OwnCommand {
        name: "explain",
        arguments: "ANALYSIS [FORM]",
        summary: "in the shell, show the entries and rules that give a form, or the one that blocks it",
        run: |shell, arguments| shell.explain(arguments),
    },
    OwnCommand {
        name: "paradigm",
        arguments: "LEMMA",
        summary: "in the shell, list the forms of a lemma",
        run: |shell, lemma| shell.paradigm(lemma),
    },
];

pub(super) struct Shell<'a> {
    pub(super) cx: Context,
    pub(super) session: Session,
    pub(super) printer: Printer<'a>,
    pub(super) compile: &'a CompileArgs,
    /// The GRAMMAR argument, and what it was last compiled to.
    pub(super) grammar: Option<PathBuf>,
    pub(super) loaded: Option<NetId>,
    /// The grammar compiled for `explain`, once that has been asked for.
    pub(super) steps: Option<(Build, Analyzer)>,
    input: Input,
    /// The lines of a command that is not complete yet.
    pending: String,
    /// Stands for the text while it is only being tried, and no message is made.
    pub(super) scratch: FileId,
}

pub(super) fn run(grammar: Option<PathBuf>, compile: &CompileArgs, ui: &Ui) -> Outcome {
    let mut cx = Context::new(compile.options(ui)?);
    let interactive = io::stdin().is_terminal();
    let input = if interactive { Input::terminal(ui)? } else { Input::piped(ui) };
    let (session, printer, scratch) =
        (Session::default(), Printer::new(ui), cx.sources.add("", ""));
    let pending = String::new();
    let mut shell = Shell {
        cx,
        session,
        printer,
        compile,
        grammar,
        loaded: None,
        steps: None,
        input,
        pending,
        scratch,
    };
    shell.printer.interactive = interactive;
    if shell.grammar.is_some() {
        shell.reload()?;
    }
    if interactive {
        let interrupted = shell.cx.options.budget.interrupted.clone();
        ctrlc::set_handler(move || interrupted.store(true, Ordering::Relaxed))
            .map_err(|cause| Error::new(format!("cannot catch Ctrl-C: {cause}")))?;
        let words = if shell.loaded.is_some() { "a word, an analysis or " } else { "" };
        writeln!(
            io::stdout(),
            "Type {words}an xfst command. `help` lists the commands, and Ctrl-D leaves."
        )?;
    }
    let failed = shell.converse()?;
    // At a terminal each error has been seen and dealt with; behind a pipe nobody was looking.
    Ok(if failed && !interactive { ExitCode::from(2) } else { ExitCode::SUCCESS })
}

impl Shell<'_> {
    /// Reads to the end, and tells whether any command failed.
    fn converse(&mut self) -> Result<bool, Error> {
        let mut failed = false;
        while !self.session.ended {
            self.offer_completions();
            let line = self.input.read(&self.prompt())?;
            self.cx.options.budget.interrupted.store(false, Ordering::Relaxed);
            let outcome = match line {
                Line::Text(line) => self.line(&line),
                Line::End if !self.pending.is_empty() => self.run_pending(),
                Line::End if self.printer.awaited.is_none() => break,
                Line::End | Line::Cancelled => {
                    (self.pending, self.printer.awaited) = (String::new(), None);
                    Ok(())
                }
            };
            match outcome {
                Err(error) if error.io_kind() == Some(ErrorKind::BrokenPipe) => return Err(error),
                Err(_) if self.cx.options.budget.interrupted.load(Ordering::Relaxed) => {
                    self.input.discard();
                    writeln!(io::stdout(), "\nInterrupted.")?;
                }
                Err(error) => {
                    self.printer.ui.report(error.messages());
                    failed = true;
                }
                Ok(()) => {}
            }
        }
        Ok(failed)
    }

    fn prompt(&self) -> String {
        let main = format!("morfa[{}]: ", self.session.stack.len());
        match self.printer.awaited {
            Some(lookup) => format!("{}> ", lookup.name()),
            None if self.pending.is_empty() => main,
            None => format!("{:>1$}", "... ", main.len()),
        }
    }

    fn offer_completions(&mut self) {
        let net = self.current_net();
        let Some(completion) = self.input.completion() else { return };
        let scope = &self.session.scope;
        completion.names = scope.nets.keys().chain(scope.functions.keys()).cloned().collect();
        completion.within_command = !self.pending.is_empty() || self.printer.awaited.is_some();
        completion.tags.clear();
        // Each command has built what it left on top, unless that was uncovered by a `pop`.
        let built = net.map(|net| self.cx.force(net));
        self.cx.diagnostics.clear();
        if let Some(Ok(fst)) = built {
            let visible = fst.alphabet().iter().filter(|symbol| !symbol.is_flag());
            let names = visible.map(|&symbol| self.cx.symbols.name(symbol));
            completion
                .tags
                .extend(names.filter(|name| name.chars().nth(1).is_some()).map(str::to_owned));
        }
    }

    fn line(&mut self, line: &str) -> Result<(), Error> {
        let trimmed = line.trim();
        if let Some(lookup) = self.printer.awaited {
            if Lines::is_end(line) {
                self.printer.awaited = None;
                return Ok(());
            }
            let done = self.printer.look_up(&mut self.cx, &self.session, lookup, line);
            return self.printer.conclude(&mut self.cx, done);
        }
        let is_first = self.pending.is_empty();
        if is_first {
            let (name, rest) = trimmed.split_once(char::is_whitespace).unwrap_or((trimmed, ""));
            if let Some(own) = OWN_COMMANDS.iter().find(|own| own.name == name) {
                return (own.run)(self, rest.trim());
            }
            if trimmed.is_empty() || self.bare_word(trimmed)? {
                return Ok(());
            }
            if verb_named(trimmed).is_none() && trimmed.chars().all(char::is_alphanumeric) {
                return Err(self.not_a_command(trimmed));
            }
        }
        self.pending += line;
        self.pending.push('\n');
        // Trying only the lines that could end a command keeps a long one linear.
        let may_end = is_first || line.contains(';') || Lines::is_end(line);
        if may_end && self.is_complete() { self.run_pending() } else { Ok(()) }
    }

    fn not_a_command(&mut self, word: &str) -> Error {
        let file = self.cx.sources.add(format!("<line {}>", self.input.count), word);
        let own: Vec<&str> = OWN_COMMANDS.iter().map(|own| own.name).collect();
        let otherwise = format!("`up {word}` looks it up, and `help` lists the commands");
        self.cx.sources.error([unknown_command(
            word,
            self.cx.sources.whole(file),
            &own,
            &otherwise,
        )])
    }

    fn is_complete(&self) -> bool {
        let last = Script::new(&self.pending, self.scratch, self.cx.options.syntax).last();
        match last.map(|command| command.action) {
            Some(Action::Mistake(mistake)) => !mistake.unfinished,
            Some(Action::Plain(Verb::Read(_), arguments)) => {
                arguments.lines.is_none_or(|lines| lines.ended)
            }
            _ => true,
        }
    }

    fn run_pending(&mut self) -> Result<(), Error> {
        let text = std::mem::take(&mut self.pending);
        let first_line = self.input.count + 1 - text.lines().count();
        let file = self.cx.sources.add(format!("<line {first_line}>"), text);
        self.printer.typed = Some(file);
        let before = self.session.clone();
        let done =
            Interpreter::new(&mut self.cx, &mut self.session, Some(&mut self.printer)).run(file);
        self.session.usage.judge(&mut self.cx);
        self.printer.conclude(&mut self.cx, done).inspect_err(|_| self.session = before)
    }
}
