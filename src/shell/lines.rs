//! Taking input: gather a command, run it, and undo it if it fails.

use std::path::Path;

use super::help::{OWN_COMMANDS, OwnVerb};
use super::state::Shell;
use crate::compile::lint;
use crate::compile::script::Interpreter;
use crate::report::Error;
use crate::syntax::xfst::{Action, Lines, Script, Verb, unknown_command, verb_named};

impl Shell<'_> {
    /// Takes one line: a command, a part of one, or a word to look up. A command that fails leaves the
    /// stack and the definitions as they were.
    pub fn enter(&mut self, line: &str) -> Result<(), Error> {
        self.line_count += 1;
        self.working(|shell| shell.line(line))
    }

    /// Runs an unfinished command as it stands, as at the end of the input.
    pub fn finish_command(&mut self) -> Result<(), Error> {
        self.working(Self::run_pending)
    }

    /// Runs a whole script, up to its first error. Messages call it `name`, and the files that it names
    /// are looked for beside that.
    pub fn run_script(&mut self, name: &Path, content: Vec<u8>) -> Result<(), Error> {
        self.working(|Self { cx, session, printer, .. }| {
            let added = cx.sources.add_bytes(name, content, cx.options.encoding);
            let file = added.map_err(|error| cx.sources.error([error]))?;
            let ran = Interpreter::new(cx, session, Some(printer)).run(file).and_then(|()| {
                session.usage.judge(cx);
                // A net that cannot be built is an error, even if nothing printed it.
                let Some(top) = session.stack.last() else { return Ok(()) };
                cx.force(top.net).map(|fst| lint::check(cx, top.net, &fst))
            });
            printer.conclude(cx, ran)
        })
    }

    /// Looks `word` up for the `apply` that [awaits words](Self::awaits_words), whatever it looks like.
    pub fn apply(&mut self, word: &str) -> Result<(), Error> {
        self.working(|Self { cx, session, printer, .. }| {
            let lookup = printer
                .lookups
                .awaited
                .ok_or_else(|| Error::new("no `apply` is waiting for words"))?;
            let done = printer.printing(cx, None, |lookups, cx, out, warnings| {
                lookups.write_results(cx, session, lookup, word, out, warnings)
            });
            printer.conclude(cx, done)
        })
    }

    fn line(&mut self, line: &str) -> Result<(), Error> {
        let trimmed = line.trim();
        if self.awaits_words() {
            if !Lines::is_end(line) {
                return self.apply(line);
            }
            self.abandon();
            return Ok(());
        }
        let is_first = self.pending.is_empty();
        if is_first {
            let (name, rest) = trimmed.split_once(char::is_whitespace).unwrap_or((trimmed, ""));
            if let Some(own) = OWN_COMMANDS.iter().find(|own| own.name == name) {
                return match own.verb {
                    OwnVerb::Reload => self.reload(),
                    OwnVerb::Explain => self.explain(rest.trim()),
                    OwnVerb::Paradigm => self.paradigm(rest.trim()),
                };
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
        let file = self.cx.sources.add(format!("<line {}>", self.line_count), word);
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
        let first_line = self.line_count + 1 - text.lines().count();
        let file = self.cx.sources.add(format!("<line {first_line}>"), text);
        self.printer.typed = Some(file);
        let before = self.session.clone();
        let done =
            Interpreter::new(&mut self.cx, &mut self.session, Some(&mut self.printer)).run(file);
        self.session.usage.judge(&mut self.cx);
        self.printer.conclude(&mut self.cx, done).inspect_err(|_| self.session = before)
    }
}
