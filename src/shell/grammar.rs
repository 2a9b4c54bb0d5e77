//! The grammar that a shell was started on: loading it, and looking up bare words in it.

use std::path::Path;
use std::sync::Arc;

use super::apply::NO_RESULT;
use super::state::Shell;
use crate::api::{Grammar, GrammarKind};
use crate::compile::graph::{NetId, Op};
use crate::compile::script::{self, Stacked};
use crate::compile::{Language, lint};
use crate::fst::Side;
use crate::report::{Error, Message};
use crate::source::nearest_name;
use crate::syntax::xfst::{Action, Print, Script, Spelling, VERBS, Verb, verb_named};

impl Shell<'_> {
    /// Puts any grammar on the stack. Bare words are then looked up, and `reload` compiles it again.
    pub fn load(&mut self, grammar: &Path) -> Result<(), Error> {
        self.grammar = Some(grammar.to_owned());
        self.working(Self::reload)
    }

    pub(super) fn open(&self, path: &Path) -> Result<Grammar, Error> {
        self.compiler.clone().source(path).open()
    }

    /// Compiles the grammar, which takes the place of its older self on the stack.
    pub(super) fn reload(&mut self) -> Result<(), Error> {
        let Some(path) = self.grammar.clone() else {
            let error = Error::new("there is no grammar to reload");
            return Err(error.with_help("start the shell on one: `morfa shell GRAMMAR`"));
        };
        self.explainer = None;
        let grammar = self.open(&path)?;
        let is_script =
            grammar.kind() == GrammarKind::Cascade && Language::of(&path) == Some(Language::Script);
        self.printer.terminal.compiling(true);
        let loaded =
            if is_script { self.load_script(&path) } else { self.load_net(&grammar, &path) };
        self.printer.terminal.compiling(false);
        let (net, warnings) = loaded?;
        self.printer.terminal.report_loaded(&warnings);
        let (old, stack) = (self.loaded.replace(net), &mut self.session.stack);
        stack.iter_mut().filter(|each| Some(each.net) == old).for_each(|each| each.net = net);
        if stack.last().is_none_or(|top| top.net != net) {
            stack.push(Stacked { net, name: path.display().to_string() });
        }
        let heading = format!("{}: ", path.display());
        let done = self.printer.announce(&mut self.cx, &self.session, &heading, net);
        self.printer.conclude(&mut self.cx, done)
    }

    /// A script is run in the shell's own context, so that its definitions are at hand.
    fn load_script(&mut self, path: &Path) -> Result<(NetId, Vec<Message>), Error> {
        let cx = &mut self.cx;
        let built = cx.read_text(path, None).and_then(|file| {
            let (net, scope) = script::read_with_scope(cx, file)?;
            let fst = cx.force(net)?;
            lint::check(cx, net, &fst);
            Ok((net, scope))
        });
        let ((net, scope), warnings) = cx.conclude(built)?;
        self.session.scope.nets.extend(scope.nets);
        self.session.scope.functions.extend(scope.functions);
        self.session.scope.compound_names.extend(scope.compound_names);
        Ok((net, warnings))
    }

    fn load_net(&mut self, grammar: &Grammar, path: &Path) -> Result<(NetId, Vec<Message>), Error> {
        let loaded = grammar.analyzer()?;
        let fst = loaded.value.to_fst(&mut self.cx.symbols)?;
        let fst =
            fst.without_agreement_flags(&self.cx.symbols, &self.cx.options.budget)?.unwrap_or(fst);
        let file = self.cx.sources.add(path, "");
        let net =
            self.cx.graph.add(Op::Constant(Arc::new(fst)), Vec::new(), self.cx.sources.whole(file));
        self.printer.lookups.analyzer = Some((net, Arc::new(loaded.value)));
        Ok((net, loaded.warnings))
    }

    /// Analyzes or generates `line`, unless it is a command. Tells whether it did.
    ///
    /// Many words are commands or short for them (`de`, `on`, `reverse`), so the net is asked first.
    pub(super) fn bare_word(&mut self, line: &str) -> Result<bool, Error> {
        let Some(net) = self.current_net().filter(|_| self.loaded.is_some()) else {
            return Ok(false);
        };
        let verb = verb_named(line);
        if line.starts_with(['#', '!']) || line.ends_with(';') || self.is_plainly_a_command(line) {
            return Ok(false);
        }
        let has_tags = line.contains(['+', '<', '[']);
        let sides = if has_tags { [Side::Upper, Side::Lower] } else { [Side::Lower, Side::Upper] };
        let (session, mut answered) = (&self.session, true);
        let done = self.printer.printing(&mut self.cx, None, |lookups, cx, out, warnings| {
            for side in sides {
                let results = lookups.results(cx, session, net, side, line, warnings)?;
                if !results.is_empty() {
                    return Ok(writeln!(out, "{}", results.join("\n"))?);
                }
            }
            answered = verb.is_none() && !line.contains(" = ");
            answered &= !is_mistyped_command(line);
            if answered {
                writeln!(out, "{NO_RESULT}")?;
            }
            Ok(())
        });
        self.printer.conclude(&mut self.cx, done).map(|()| answered)
    }

    /// A command with its arguments, or the full name of one that only shows something.
    fn is_plainly_a_command(&self, line: &str) -> bool {
        let Some(verb) = verb_named(line) else { return false };
        if !line.contains(char::is_whitespace) {
            let shows = matches!(verb, Verb::Print(print) if print != Print::Echo)
                || matches!(line, "quit" | "exit");
            let mut names = VERBS.iter().filter(|each| each.verb == verb).flat_map(Spelling::names);
            return shows && names.any(|name| name == line);
        }
        let first = Script::new(line, self.scratch, self.cx.options.syntax)
            .next()
            .map(|first| first.action);
        !matches!(first, Some(Action::Mistake(_))) || matches!(verb, Verb::Regex | Verb::Define)
    }
}

/// Two or more words, of which the first two are nearly the name of a command.
fn is_mistyped_command(line: &str) -> bool {
    let words = Vec::from_iter(line.split_whitespace().take(2));
    let names =
        Vec::from_iter(VERBS.iter().flat_map(Spelling::names).filter(|name| name.contains(' ')));
    words.len() == 2 && nearest_name(&words.join(" "), names.iter().map(String::as_str)).is_some()
}
