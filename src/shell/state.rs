//! What a shell keeps from one line to the next.

use std::path::PathBuf;

use super::console::Printer;
use super::terminal::Terminal;
use crate::api::Compiler;
use crate::api::explain::Explainer;
use crate::compile::Context;
use crate::compile::graph::NetId;
use crate::compile::script::Session;
use crate::report::Error;
use crate::source::FileId;

/// A stack of nets and their definitions, worked on by xfst commands.
pub struct Shell<'a> {
    pub(super) cx: Context,
    pub(super) session: Session,
    pub(super) printer: Printer<'a>,
    pub(super) compiler: Compiler,
    /// The grammar that was loaded, and what it was last compiled to.
    pub(super) grammar: Option<PathBuf>,
    pub(super) loaded: Option<NetId>,
    /// The grammar compiled for `explain`, once that has been asked for.
    pub(super) explainer: Option<Explainer>,
    /// The lines of a command that is not complete yet.
    pub(super) pending: String,
    pub(super) line_count: usize,
    /// Stands for the text while it is only being tried, and no message is made.
    pub(super) scratch: FileId,
}

impl<'a> Shell<'a> {
    /// With an empty stack, and the settings and files of `compiler`, which has no sources.
    pub fn new(compiler: &Compiler, terminal: impl Terminal + 'a) -> Result<Self, Error> {
        let mut cx = compiler.context()?;
        Ok(Self {
            scratch: cx.sources.add("", ""),
            cx,
            session: Session::default(),
            printer: Printer::new(Box::new(terminal)),
            compiler: compiler.clone(),
            grammar: None,
            loaded: None,
            explainer: None,
            pending: String::new(),
            line_count: 0,
        })
    }

    /// Whether a command has asked to leave.
    pub fn has_quit(&self) -> bool {
        self.session.ended
    }

    /// Whether an `apply` is waiting for words, one a line.
    pub fn awaits_words(&self) -> bool {
        self.printer.lookups.awaited.is_some()
    }

    /// Whether the lines so far are only the beginning of a command.
    pub fn is_within_command(&self) -> bool {
        !self.pending.is_empty()
    }

    /// What to show before the next line.
    pub fn prompt(&self) -> String {
        let main = format!("morfa[{}]: ", self.session.stack.len());
        match self.printer.lookups.awaited {
            Some(lookup) => format!("{}> ", lookup.name()),
            None if self.pending.is_empty() => main,
            None => format!("{:>1$}", "... ", main.len()),
        }
    }

    /// Drops an unfinished command, and stops waiting for words.
    pub fn abandon(&mut self) {
        (self.pending, self.printer.lookups.awaited) = (String::new(), None);
    }

    /// The net that bare words are looked up in.
    pub(super) fn current_net(&self) -> Option<NetId> {
        self.session.stack.last().map(|top| top.net).or(self.loaded)
    }

    /// Runs `work` on the shell's threads.
    pub(super) fn working(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<(), Error> + Send,
    ) -> Result<(), Error> {
        self.cx.options.budget.clone().run(|| work(self))
    }
}
