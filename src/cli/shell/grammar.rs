//! The grammar that a shell was started on: loading it, and looking up bare words in it.

use std::path::Path;
use std::sync::Arc;

use super::apply::NO_RESULT;
use super::repl::Shell;
use crate::cli::grammar::{build_with_progress, is_phrase_grammar};
use crate::compile::Language;
use crate::compile::graph::{NetId, Op};
use crate::compile::lint;
use crate::compile::project;
use crate::compile::script::{self, Stacked};
use crate::fst::Side;
use crate::runtime::Analyzer;
use crate::source::Error;
use crate::syntax::xfst::{Action, Print, Script, Spelling, VERBS, Verb, verb_named};

impl Shell<'_> {
    /// Compiles the grammar, which takes the place of its older self on the stack.
    pub(super) fn reload(&mut self) -> Result<(), Error> {
        let Some(path) = self.grammar.clone() else {
            let error = Error::new("there is no grammar to reload");
            return Err(error.with_help("start the shell on one: `morfa shell GRAMMAR`"));
        };
        self.steps = None;
        let is_script = Language::of(&path) == Some(Language::Script)
            && std::fs::read(&path).is_ok_and(|bytes| !crate::formats::recognises(&bytes));
        let net = if is_script { self.load_script(&path)? } else { self.load_net(&path)? };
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
    fn load_script(&mut self, path: &Path) -> Result<NetId, Error> {
        let cx = &mut self.cx;
        let built = cx.read_text(path, None).and_then(|file| {
            let (net, scope) = script::read_with_scope(cx, file)?;
            let fst = cx.force(net)?;
            lint::check(cx, net, &fst);
            Ok((net, scope))
        });
        let ((net, scope), warnings) = cx.conclude(built)?;
        self.printer.ui.report(&warnings);
        self.session.scope.nets.extend(scope.nets);
        self.session.scope.functions.extend(scope.functions);
        self.session.scope.compound_names.extend(scope.compound_names);
        Ok(net)
    }

    fn load_net(&mut self, path: &Path) -> Result<NetId, Error> {
        let analyzer = self.compiled(path)?;
        let fst = analyzer.to_fst(&mut self.cx.symbols)?;
        let file = self.cx.sources.add(path, "");
        let net =
            self.cx.graph.add(Op::Constant(Arc::new(fst)), Vec::new(), self.cx.sources.whole(file));
        self.printer.analyzer = Some((net, Arc::new(analyzer)));
        Ok(net)
    }

    /// With the shell's own options, whose budget Ctrl-C reaches.
    fn compiled(&self, path: &Path) -> Result<Analyzer, Error> {
        if is_phrase_grammar(path) {
            return self.compile.analyzer(path, self.printer.ui);
        }
        project::ready_made(path, &self.cx.options).unwrap_or_else(|| {
            let build = build_with_progress(&[path], self.cx.options.clone())?;
            self.printer.ui.report(&build.warnings);
            build.analyzer()
        })
    }

    /// The net that bare words are looked up in.
    pub(super) fn current_net(&self) -> Option<NetId> {
        self.session.stack.last().map(|top| top.net).or(self.loaded)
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
        let done = self.printer.printing(&mut self.cx, None, |printer, cx, out| {
            for side in sides {
                let results = printer.results(cx, session, net, side, line)?;
                if !results.is_empty() {
                    return Ok(writeln!(out, "{}", results.join("\n"))?);
                }
            }
            answered = verb.is_none() && !line.contains(" = ");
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
