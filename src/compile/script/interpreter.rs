//! Running commands: definitions, files and the flow of a script.

use std::path::PathBuf;

use super::{Console, Session, Stacked};
use crate::compile::graph::{NetId, Op};
use crate::compile::regex::{Function, Lowering, Saved, locate};
use crate::compile::{Context, Language, Reported, lexc, lexd};
use crate::fst::Sym;
use crate::source::{Diagnostic, FileId, Span, Warning, nearest_name};
use crate::syntax::xfst::{
    Action, Arguments, Command, FileKind, Intent, Listing, Print, Save, Script, Text, Unary, Verb,
    excerpt,
};

pub(super) const IGNORED_COMMAND: Warning = Warning("ignored-command");

pub(super) type Done<T = ()> = Result<T, Reported>;

pub(crate) struct Interpreter<'a> {
    pub(super) cx: &'a mut Context,
    pub(super) session: &'a mut Session,
    /// Without one, nothing is printed or written, and a mistake does not stop the search for more.
    pub(super) console: Option<&'a mut dyn Console>,
    /// The scripts under way, outermost first.
    sourcing: Vec<PathBuf>,
    /// How many commands have failed. After one, no net is worth building.
    pub(super) failures: usize,
    /// How many scripts have been run.
    sourced: usize,
}

impl<'a> Interpreter<'a> {
    const MAX_FAILURES: usize = 30;
    const MAX_SOURCE_DEPTH: usize = 100;
    /// Forty scripts that each run the last one twice would otherwise never finish.
    const MAX_SOURCED: usize = 100_000;

    pub(crate) fn new(
        cx: &'a mut Context,
        session: &'a mut Session,
        console: Option<&'a mut dyn Console>,
    ) -> Self {
        Self { cx, session, console, sourcing: Vec::new(), failures: 0, sourced: 0 }
    }

    pub(crate) fn run(&mut self, file: FileId) -> Done {
        let text = self.cx.sources.text(file).clone();
        let mut script = Script::new(&text, file, self.cx.options.syntax);
        let earlier = self.failures;
        self.sourcing.push(self.cx.files.canonical(self.cx.sources.origin(file)));
        let patience = if self.console.is_some() { 1 } else { Self::MAX_FAILURES };
        while !self.session.ended && self.failures < patience {
            script.set_compound_names(&self.session.scope.compound_names);
            let Some(command) = script.next() else { break };
            self.cx.diagnostics.append(&mut script.take_warnings());
            if self.command(&command).is_err() {
                self.failures += 1;
                self.make_up_for(&command);
            }
        }
        self.sourcing.pop();
        if self.failures > earlier { Err(Reported) } else { Ok(()) }
    }

    pub(super) fn lowering(&mut self) -> Lowering<'_> {
        Lowering::new(self.cx, &self.session.scope, Some(&mut self.session.usage))
    }

    fn command(&mut self, command: &Command) -> Done {
        let span = command.span;
        match &command.action {
            Action::Mistake(mistake) => return Err(self.cx.fail(mistake.error.clone())),
            Action::Regex(expr) => {
                let net = self.lowering().net(expr)?;
                self.push(net);
            }
            Action::Define(name, Some(expr)) => {
                let net = self.lowering().net(expr)?;
                self.define(name, net);
            }
            Action::Define(name, None) => {
                let net = self.pop(1, span)?[0];
                self.define(name, net);
            }
            Action::DefineFunction { name, .. } if name.text.contains('%') => {
                let text =
                    format!("no call can name the function `{}`, as it has a `%`", name.text);
                return Err(self.cx.fail(Diagnostic::error(name.span, text).help("rename it")));
            }
            Action::DefineFunction { name, parameters, body } => {
                let parameters = parameters.iter().map(|each| each.text.clone()).collect();
                let function = Function { parameters, body: Some(body.clone()) };
                self.session.scope.define_function(&name.text, function);
            }
            Action::Substitute { kind, new, old } => self.substitute(*kind, new, old, span)?,
            Action::List(name, members) => {
                let mut lowering = self.lowering();
                let members = members.iter().map(|member| lowering.symbol(&member.text)).collect();
                let name = lowering.symbol(&name.text);
                self.session.scope.lists.insert(name, members);
            }
            Action::Plain(verb, arguments) => self.plain(*verb, arguments, span)?,
        }
        match &mut self.console {
            Some(console) => console.done(self.cx, self.session, command),
            None => Ok(()),
        }
    }

    /// Stands in for what a failed command would have made, so that later ones are not blamed.
    fn make_up_for(&mut self, command: &Command) {
        if self.console.is_some() {
            return;
        }
        let nothing = self.cx.graph.add(Op::OneOf(Vec::new()), Vec::new(), command.span);
        let intent = match &command.action {
            Action::Mistake(mistake) => &mistake.intent,
            Action::Define(name, _) => return self.define(name, nothing),
            Action::Regex(_)
            | Action::Plain(Verb::Read(_) | Verb::ReadLexc | Verb::ReadLexd | Verb::Push, _) => {
                &Intent::Push
            }
            _ => &Intent::Unknown,
        };
        match intent {
            Intent::Push => self.push(nothing),
            Intent::Define(name) => self.define(name, nothing),
            Intent::DefineFunction(name, arity) => {
                let function = Function { parameters: vec![String::new(); *arity], body: None };
                self.session.scope.define_function(&name.text, function);
            }
            Intent::Unknown => {}
        }
    }

    fn define(&mut self, name: &Text, net: NetId) {
        self.cx.graph.name(net, &name.text);
        self.session.scope.define(&name.text, net);
        self.session.usage.add_definition(&name.text, name.span);
    }

    pub(super) fn definition(&mut self, name: &Text) -> Done<NetId> {
        self.session.definition(name).map_err(|error| self.cx.fail(error))
    }

    fn plain(&mut self, verb: Verb, arguments: &Arguments, span: Span) -> Done {
        // The parser has seen to it that a command which needs a text has one.
        let text = &arguments.text.clone().unwrap_or(Text { text: String::new(), span });
        match verb {
            Verb::Source => self.source(text)?,
            Verb::ReadLexc | Verb::ReadLexd => self.read_lexicon(verb, text)?,
            Verb::Read(kind) => self.read(kind, arguments, text)?,
            Verb::LoadDefined => {
                for (name, net) in self.lowering().file(FileKind::Net, text)? {
                    if name.is_empty() {
                        let problem = format!("`{}` holds a net that has no name", text.text);
                        let error = Diagnostic::error(text.span, problem).help("use `load stack`");
                        return Err(self.cx.fail(error));
                    }
                    self.define(&Text { text: name, span: text.span }, net);
                }
            }
            Verb::Undefine => {
                text.text.split_whitespace().for_each(|name| self.session.scope.undefine(name));
            }
            Verb::Unlist => {
                let name = self.cx.symbols.get(&text.text);
                self.session.scope.lists.retain(|&list, _| Some(list) != name);
            }
            Verb::Set => self.set(text)?,
            Verb::Test(test) => self.test(test, self.session.variables.is_on("assert"), span)?,
            Verb::Assert => self.assert(text)?,
            Verb::Quit => self.session.ended = true,
            Verb::System => self.ignore(span, "a script never starts another program"),
            Verb::Unsupported => self.ignore(span, "morfa does not have this command"),
            Verb::Save(_) | Verb::Print(_) | Verb::Apply(_) | Verb::ApplyNearest => {
                self.output(verb, arguments, span)?;
            }
            _ => self.on_stack(verb, text, span)?,
        }
        Ok(())
    }

    fn ignore(&mut self, span: Span, reason: &str) {
        let text = format!("`{}` is skipped: {reason}", excerpt(self.cx.sources.slice(span)));
        self.cx.warn(Diagnostic::warning(IGNORED_COMMAND, span, text));
    }

    fn source(&mut self, name: &Text) -> Done {
        let path = locate(self.cx, name)?;
        self.sourced += 1;
        let problem = if self.sourcing.contains(&self.cx.files.canonical(&path)) {
            "is already being run, and would go on running itself"
        } else if self.sourcing.len() > Self::MAX_SOURCE_DEPTH || self.sourced > Self::MAX_SOURCED {
            "is one script too many run from within others"
        } else {
            let file = self.cx.read_text(&path, Some(name.span))?;
            return self.run(file);
        };
        Err(self.cx.fail(Diagnostic::error(name.span, format!("`{}` {problem}", name.text))))
    }

    fn read_lexicon(&mut self, verb: Verb, name: &Text) -> Done {
        let path = locate(self.cx, name)?;
        let file = self.cx.read_text(&path, Some(name.span))?;
        self.cx.omit_marked_lines(
            file,
            if verb == Verb::ReadLexd { Language::Lexd } else { Language::Lexc },
        );
        let (net, lexicon) = match verb {
            // A script's rules would see flags that nobody wrote.
            Verb::ReadLexd => lexd::read(self.cx, &[file], lexd::Agreement::InStates)?,
            _ => lexc::read(self.cx, &[file], &self.session.scope)?,
        };
        self.session.usage.add_lexicon(lexicon);
        self.push(net);
        Ok(())
    }

    fn read(&mut self, kind: FileKind, arguments: &Arguments, name: &Text) -> Done {
        let nets = match arguments.lines {
            Some(lines) => self.lowering().nets_in_text(kind, lines.span)?,
            None => self.lowering().file(kind, name)?,
        };
        // The variable also reaches nets that are not in AT&T text.
        let epsilon = self.cx.symbols.get(self.session.variables.get("att-epsilon"));
        for (stored, mut net) in nets {
            if let Some(old) = epsilon.filter(|_| kind == FileKind::Net) {
                let op = Op::SubstituteSymbol { old, new: vec![Sym::EPSILON] };
                net = self.cx.graph.add(op, vec![net], name.span);
            }
            self.session.stack.push(Stacked { net, name: stored });
        }
        Ok(())
    }

    fn set(&mut self, setting: &Text) -> Done {
        let Some((name, value)) = setting.text.split_once([' ', '\t']) else {
            let error =
                Diagnostic::error(setting.span, format!("`{}` is given no value", setting.text));
            return Err(self.cx.fail(error.help(format!("write `set {} ON`", setting.text))));
        };
        let Session { variables, scope, .. } = &mut *self.session;
        match variables.set(name, value.trim(), setting.span) {
            Err(problem) if problem.is_error() => return Err(self.cx.fail(problem)),
            Err(warning) => self.cx.warn(warning),
            Ok(()) => {}
        }
        if name == "att-epsilon" {
            scope.att_epsilon = Some(variables.get(name).to_owned());
        }
        scope.flag_is_epsilon = variables.is_on("flag-is-epsilon");
        scope.wildcards_skip_flags = !variables.is_on("xerox-composition");
        Ok(())
    }

    /// A command that prints or writes. With no console, only what could be read back is kept.
    fn output(&mut self, verb: Verb, arguments: &Arguments, span: Span) -> Done {
        let saved = match (&mut self.console, &arguments.output) {
            (Some(console), _) => {
                console.perform(self.cx, self.session, verb, arguments, span)?;
                Some(Saved::Written)
            }
            (None, Some(_)) => {
                self.held(verb, span)?.filter(|nets| !nets.is_empty()).map(Saved::Held)
            }
            (None, None) => None,
        };
        if let Some((file, saved)) = arguments.output.as_ref().zip(saved) {
            self.session.scope.saved.insert(Saved::key(&file.text), saved);
        }
        Ok(())
    }

    fn held(&mut self, verb: Verb, span: Span) -> Done<Option<Vec<(String, NetId)>>> {
        let net = match verb {
            Verb::Save(Save::Defined) => {
                return Ok(Some(self.session.scope.nets.clone().into_iter().collect()));
            }
            Verb::Save(Save::Stack) => {
                self.need(1, span)?;
                let stack = self.session.stack.iter();
                return Ok(Some(stack.map(|each| (each.name.clone(), each.net)).collect()));
            }
            Verb::Save(Save::Att | Save::Prolog) => self.top(span)?,
            Verb::Print(Print::Words(listing)) => {
                let Some(top) = self.session.stack.last().map(|top| top.net) else {
                    return Ok(None);
                };
                let words = self.lowering().unary(Unary::EliminateFlags, top, span);
                match listing {
                    Listing::Side(side) => self.lowering().unary(Unary::Project(side), words, span),
                    _ => words,
                }
            }
            _ => return Ok(None),
        };
        Ok(Some(vec![(String::new(), net)]))
    }
}

impl Session {
    pub(crate) fn definition(&self, name: &Text) -> Result<NetId, Diagnostic> {
        self.scope.nets.get(&name.text).copied().ok_or_else(|| {
            let error = Diagnostic::error(name.span, format!("`{}` is not defined", name.text));
            match nearest_name(&name.text, self.scope.nets.keys().map(String::as_str)) {
                Some(near) => error.did_you_mean(&name.text, near),
                None => error,
            }
        })
    }
}
