//! Reading a script one command at a time, so that a mistake costs only its own command.

use super::token::{Row, unescape};
use super::verbs::{self, Spelling, unknown_command, verb_named};
use super::{
    Action, Arguments, Command, Expr, FileKind, Intent, Lines, Mistake, Print, Reader, Rule,
    Substitution, Text, Verb, excerpt,
};
use crate::source::{Diagnostic, FileId, Span};
use crate::syntax::{Dialect, Settings};

/// How a line begins that is surely a new command, and not more of an expression.
const SURE_COMMANDS: [&str; 17] = [
    "define ",
    "def ",
    "regex ",
    "read regex",
    "read lexc ",
    "source ",
    "push ",
    "echo ",
    "apply up",
    "apply down",
    "save stack",
    "load stack",
    "clear stack",
    "eliminate flag",
    "substitute symbol",
    "substitute defined",
    "print words",
];

/// The commands of a text, in order.
pub(crate) struct Script<'a> {
    reader: Reader<'a>,
    at: usize,
    intent: Intent,
    unfinished: bool,
}

type Parsed<T> = Result<T, Diagnostic>;

impl Iterator for Script<'_> {
    type Item = Command;

    fn next(&mut self) -> Option<Command> {
        let (start, words, assigned) = self.opening()?;
        (self.intent, self.unfinished) = (Intent::Unknown, false);
        let action = self.action(start, &words, assigned).unwrap_or_else(|error| {
            let intent = std::mem::replace(&mut self.intent, Intent::Unknown);
            Action::Mistake(Mistake { error, intent, unfinished: self.unfinished })
        });
        let length = self.reader.text[start..self.at].trim_end().len();
        Some(Command { action, span: self.reader.span(start, start + length) })
    }
}

impl<'a> Script<'a> {
    pub(crate) fn new(text: &'a str, file: FileId, settings: Settings) -> Self {
        let reader = Reader { file, text, settings, warnings: Vec::new() };
        Self { reader, at: 0, intent: Intent::Unknown, unfinished: false }
    }

    /// The warnings about the commands read since the last call.
    pub(crate) fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.reader.warnings)
    }

    /// Moves to the next command, and gives its start, its first words, and the name before its `=`.
    fn opening(&mut self) -> Option<(usize, Vec<Span>, Option<Span>)> {
        loop {
            let base = self.at;
            let pair = self.reader.matched(Rule::opening, base).ok()?;
            self.at = base + pair.as_span().end();
            let (mut words, mut assigned) = (Vec::new(), None);
            for part in pair.into_inner().flatten() {
                match part.as_rule() {
                    Rule::keyword => words.push(self.reader.place(&part, base)),
                    Rule::name => assigned = Some(self.reader.place(&part, base)),
                    _ => {}
                }
            }
            match (assigned.or(words.first().copied()), self.rest().chars().next()) {
                (Some(first), _) => return Some((first.start as usize, words, assigned)),
                (None, Some(';')) => self.at += 1,
                (None, Some(_)) => return Some((self.at, words, None)),
                (None, None) => return None,
            }
        }
    }

    fn rest(&self) -> &'a str {
        &self.reader.text[self.at..]
    }

    fn line_end(&self) -> usize {
        self.at + self.rest().find('\n').unwrap_or(self.rest().len())
    }

    fn text(&self, span: Span) -> Text {
        Text { text: self.reader.slice(span).to_owned(), span }
    }

    fn action(&mut self, start: usize, words: &[Span], assigned: Option<Span>) -> Parsed<Action> {
        let mut words = words.to_vec();
        if let Some(name) = assigned {
            // `up =a` looks a word up, and defines nothing.
            if !matches!(self.reader.slice(name), "up" | "down" | "echo" | "regex") {
                self.intent = Intent::Define(self.text(name));
                return Ok(Action::Define(self.text(name), Some(self.expression(start)?)));
            }
            words.push(name);
        }
        let texts: Vec<&str> = words.iter().map(|&word| self.reader.slice(word)).collect();
        let Some((spelling, length)) = verbs::find(&texts) else {
            return Err(self.skip_unknown(start));
        };
        let name = words[0].to(words[length - 1]);
        self.at = name.end as usize;
        match spelling.verb {
            Verb::Regex => {
                self.intent = Intent::Push;
                if self.rest().trim_start_matches([' ', '\t']).starts_with("< ") {
                    let arguments = self.arguments(spelling, name)?;
                    return Ok(Action::Plain(Verb::Read(FileKind::Regex), arguments));
                }
                self.expression(start).map(Action::Regex)
            }
            Verb::Define => self.definition(name),
            Verb::Substitute(kind) => self.substitution(kind, spelling, name),
            Verb::List => {
                let mut symbols = self.symbols()?.into_iter();
                let list = symbols.next().ok_or_else(|| misuse(spelling, name))?;
                Ok(Action::List(self.text(list), symbols.flat_map(|s| self.range(s)).collect()))
            }
            verb => self.arguments(spelling, name).map(|arguments| Action::Plain(verb, arguments)),
        }
    }

    /// Skips to the next line that begins with a command.
    fn skip_unknown(&mut self, start: usize) -> Diagnostic {
        self.at = start;
        let line = &self.reader.text[start..self.line_end()];
        let first = line.split([' ', '\t']).next().unwrap_or(line);
        let otherwise = "an expression needs `regex` or `define NAME` before it";
        let error =
            unknown_command(line, self.reader.span(start, start + first.len()), &[], otherwise);
        let ended_early = self.reader.text[..start].trim_end().ends_with(';')
            && line.starts_with(['.', '|', ',', '&', ']']);
        loop {
            self.at = (self.line_end() + 1).min(self.reader.text.len());
            if self.rest().is_empty()
                || verb_named(&self.reader.text[self.at..self.line_end()]).is_some()
            {
                break;
            }
        }
        if ended_early {
            error.help("the `;` before it ends the expression too early")
        } else {
            error
        }
    }

    /// The expression from here to its `;`, in the command that begins at `start`.
    fn expression(&mut self, start: usize) -> Parsed<Expr> {
        let from = std::mem::replace(&mut self.at, self.reader.text.len());
        let mut row = self.reader.row(from)?;
        self.at = row.end;
        let no_semicolon = |reader: &Reader, row: &Row, before: usize| {
            let last =
                before.checked_sub(1).map_or(reader.span(start, from), |at| row.pieces[at].1);
            let text = format!("a `;` is missing after `{}`", excerpt(reader.slice(last)));
            Diagnostic::error(last, text).help("end the expression with `;`")
        };
        if let Some(cut) = row.pieces.iter().position(|&piece| self.begins_command(piece)) {
            let next = row.pieces[cut].1;
            let mistake = no_semicolon(&self.reader, &row, cut).related(next, "a new command");
            let reading = format!("reads `{}` as a symbol", self.reader.slice(next));
            if let Err(error) = self.reader.sloppy(mistake, &reading) {
                self.at = next.start as usize;
                row.pieces.truncate(cut);
                // An open quote, which swallowed the `;`, is the better thing to report.
                return Err(self.reader.tokens(&row).err().unwrap_or(error));
            }
        }
        if row.semicolon.is_none() {
            self.reader.tokens(&row)?;
            self.unfinished = true;
            return Err(no_semicolon(&self.reader, &row, row.pieces.len()));
        }
        self.reader.expression(row)
    }

    fn begins_command(&self, (rule, span): (Rule, Span)) -> bool {
        let (before, line) = self.reader.text.split_at(span.start as usize);
        matches!(rule, Rule::word | Rule::foma_word)
            && before.trim_end_matches([' ', '\t']).ends_with('\n')
            && SURE_COMMANDS.iter().filter_map(|name| line.strip_prefix(name)).any(|rest| {
                !rest.trim_start().starts_with(['|', ':', ']', ')', '.', '-', ',', '_', '&'])
            })
    }

    fn definition(&mut self, keyword: Span) -> Parsed<Action> {
        let (base, start) = (self.at, keyword.start as usize);
        let pair = self.reader.matched(Rule::signature, base)?;
        self.at = base + pair.as_span().end();
        let mut parts = pair.into_inner();
        let Some(name) = parts.next().map(|name| self.text(self.reader.place(&name, base))) else {
            if self.rest().starts_with('\n') || self.rest().is_empty() {
                return Ok(Action::Plain(Verb::Print(Print::Defined), Arguments::default()));
            }
            self.at = self.reader.row(self.at)?.end;
            return Err(misuse(&verbs::VERBS[1], keyword));
        };
        self.intent = Intent::Define(name.clone());
        let after = parts.next();
        match after.as_ref().map(|after| (after.as_rule(), after.as_str())) {
            Some((Rule::no_body, _)) => return Ok(Action::Define(name, None)),
            Some((Rule::line_break, _)) if self.command_follows() => {
                return Ok(Action::Define(name, None));
            }
            // To foma a blank after the name already begins the body.
            Some((Rule::line_break, "")) => {
                self.at = self.reader.row(self.at)?.end;
                let text = format!("the definition of `{}` must begin on this line", name.text);
                return Err(Diagnostic::error(name.span, text)
                    .note("`define NAME` alone on a line names the net on top of the stack")
                    .help("move the start of the expression up, or put its `[` after the name"));
            }
            _ => {}
        }
        let Some(list) = after.filter(|after| after.as_rule() == Rule::parameters) else {
            return Ok(Action::Define(name, Some(self.expression(start)?)));
        };
        let (list_span, closed) = (self.reader.place(&list, base), list.as_str().ends_with(')'));
        let parameters = list.into_inner().filter(|part| part.as_rule() == Rule::parameter);
        let parameters: Vec<Text> =
            parameters.map(|part| self.text(self.reader.place(&part, base))).collect();
        self.intent = Intent::DefineFunction(name.clone(), parameters.len());
        let body = self.expression(start);
        if !closed {
            let text = format!("the parameters of `{}` are not a list of names", name.text);
            return Err(Diagnostic::error(list_span, text).help(
                "a function reads `define F(X, Y) X Y ;`; for an optional part, put a space before `(`",
            ));
        }
        Ok(Action::DefineFunction { name, parameters, body: body? })
    }

    fn command_follows(&mut self) -> bool {
        let here = self.at;
        let follows = self.opening().is_none_or(|(_, words, assigned)| {
            let words: Vec<&str> = words.iter().map(|&word| self.reader.slice(word)).collect();
            assigned.is_some() || verbs::find(&words).is_some()
        });
        self.at = here;
        follows
    }

    /// The words from here to the end of the line, less a final `;`.
    fn symbols(&mut self) -> Parsed<Vec<Span>> {
        let base = self.at;
        let pair = self.reader.matched(Rule::symbols, base)?;
        self.at = self.line_end();
        let mut symbols: Vec<Span> =
            pair.into_inner().map(|symbol| self.reader.place(&symbol, base)).collect();
        let ends = |&symbol: &Span| {
            let text = self.reader.slice(symbol);
            text.ends_with(';') && !text.ends_with("%;")
        };
        if let Some(last) = symbols.iter().position(ends) {
            self.at = symbols[last].end as usize;
            symbols[last].end -= 1;
            symbols.truncate(last + usize::from(!symbols[last].range().is_empty()));
        }
        Ok(symbols)
    }

    fn symbol(&self, span: Span) -> Text {
        Text { text: symbol_name(self.reader.slice(span)), span }
    }

    /// A member of a list, where `a-z` is a range of letters.
    fn range(&self, span: Span) -> Vec<Text> {
        match self.reader.slice(span).chars().collect::<Vec<_>>()[..] {
            [from, '-', to] if from != '%' && from != '"' => {
                (from..=to).map(|letter| Text { text: letter.to_string(), span }).collect()
            }
            _ => vec![self.symbol(span)],
        }
    }

    fn substitution(&mut self, kind: Substitution, form: &Spelling, name: Span) -> Parsed<Action> {
        let symbols = self.symbols()?;
        let word = |at: usize| symbols.get(at).map(|&symbol| self.reader.slice(symbol));
        let split = (1..symbols.len()).find(|&at| word(at) == Some("for"));
        let split = split.filter(|&at| {
            word(at + 1).is_some()
                && word(at + 2).is_none_or(|extra| extra.starts_with(['#', '!']))
                && (kind != Substitution::Defined || at == 1)
        });
        let split = split.ok_or_else(|| misuse(form, name))?;
        let read = |&span: &Span| match kind {
            Substitution::Label => self.text(span),
            _ => self.symbol(span),
        };
        let nothing = split == 1
            && word(0) == Some("NOTHING")
            && kind == Substitution::Symbol
            && self.reader.settings.dialect != Dialect::Foma;
        let new = if nothing { Vec::new() } else { symbols[..split].iter().map(read).collect() };
        Ok(Action::Substitute { kind, new, old: read(&symbols[split + 1]) })
    }

    fn arguments(&mut self, spelling: &Spelling, name: Span) -> Parsed<Arguments> {
        let verb = spelling.verb;
        let applies = matches!(verb, Verb::Apply(_) | Verb::ApplyNearest);
        let line = &self.reader.text[self.at..self.line_end()];
        let mut arguments = Arguments::default();
        let is_raw = matches!(verb, Verb::Print(Print::Echo | Print::Help) | Verb::System)
            || (applies && !names_input_file(line));
        if is_raw {
            let text = if applies { line.trim() } else { line.strip_prefix(' ').unwrap_or(line) };
            let start = self.at + line.find(text).unwrap_or(0);
            let span = self.reader.span(start, start + text.len());
            arguments.text = (!text.is_empty()).then(|| self.text(span));
            self.at = self.line_end();
        } else {
            self.words_and_files(&mut arguments)?;
        }
        if matches!(verb, Verb::Save(save) if save != super::Save::Dot)
            && arguments.output.is_none()
        {
            arguments.output = arguments.text.take();
        }
        if matches!(verb, Verb::Read(_) | Verb::ReadLexc) {
            self.intent = Intent::Push;
        }
        let (takes, reads_lines) = (spelling.arguments, applies || matches!(verb, Verb::Read(_)));
        let may_write =
            matches!(verb, Verb::Save(_) | Verb::Print(_) | Verb::Unsupported) || applies;
        let extra = arguments.output.as_ref().filter(|_| !may_write);
        if let Some(extra) = extra.or(arguments.text.as_ref().filter(|_| takes.is_empty())) {
            let (command, text) = (spelling.name(), excerpt(&extra.text));
            return Err(Diagnostic::error(
                extra.span,
                format!("`{command}` does not take `{text}`"),
            )
            .help(format!("write `{}`", format!("{command} {takes}").trim_end())));
        }
        if arguments.text.is_none() && arguments.output.is_none() {
            if !takes.is_empty() && !takes.starts_with('[') {
                return Err(misuse(spelling, name));
            }
            arguments.lines = reads_lines.then(|| self.lines());
        }
        Ok(arguments)
    }

    fn words_and_files(&mut self, arguments: &mut Arguments) -> Parsed<()> {
        let base = self.at;
        let pair = self.reader.matched(Rule::arguments, base)?;
        self.at = base + pair.as_span().end();
        let (mut spans, mut side) = ([None::<Span>; 2], 0);
        for part in pair.into_inner().flatten() {
            let span = self.reader.place(&part, base);
            match part.as_rule() {
                Rule::from => arguments.redirected = true,
                Rule::append => arguments.append = true,
                Rule::redirection => side = 1,
                _ => spans[side] = Some(spans[side].map_or(span, |first| first.to(span))),
            }
        }
        [arguments.text, arguments.output] = spans.map(|span| {
            let raw = self.reader.slice(span?);
            Some(Text { text: in_quotes(raw).unwrap_or(raw).to_owned(), span: span? })
        });
        Ok(())
    }

    /// The lines after this one, up to one that ends the input.
    fn lines(&mut self) -> Lines {
        let length = self.reader.text.len();
        self.at = (self.line_end() + 1).min(length);
        let start = self.at;
        while self.at < length {
            let (line_start, end) = (self.at, self.line_end());
            self.at = (end + 1).min(length);
            if Lines::is_end(&self.reader.text[line_start..end]) {
                return Lines { span: self.reader.span(start, line_start), ended: true };
            }
        }
        Lines { span: self.reader.span(start, length), ended: false }
    }
}

impl Lines {
    pub(crate) fn is_end(line: &str) -> bool {
        matches!(line.trim(), "END;" | "<ctrl-d>")
    }
}

/// `< words.txt` names a file, but `<n>cat` is an analysis.
fn names_input_file(line: &str) -> bool {
    let file = line.trim_start().strip_prefix('<');
    file.is_some_and(|file| !file.split(' ').next().is_some_and(|word| word.contains('>')))
}

/// The empty name is epsilon.
fn symbol_name(raw: &str) -> String {
    match in_quotes(raw).unwrap_or(raw) {
        "@_EPSILON_SYMBOL_@" => String::new(),
        name if name != raw => name.to_owned(),
        "0" => String::new(),
        _ => unescape(raw),
    }
}

/// The upper and lower symbol of `a:b`, or of `a`.
pub(crate) fn label_sides(label: &str) -> [String; 2] {
    let splits = |&at: &usize| {
        at > 0 && !label[..at].ends_with('%') && label[..at].matches('"').count().is_multiple_of(2)
    };
    let colon = label.match_indices(':').map(|(at, _)| at).find(splits);
    colon.map_or([label, label], |at| [&label[..at], &label[at + 1..]]).map(symbol_name)
}

fn in_quotes(text: &str) -> Option<&str> {
    text.strip_prefix('"')?.strip_suffix('"')
}

fn misuse(spelling: &Spelling, at: Span) -> Diagnostic {
    let name = spelling.name();
    Diagnostic::error(at, format!("this `{name}` is not complete"))
        .help(format!("write `{name} {}`", spelling.arguments))
}
