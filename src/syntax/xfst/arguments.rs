//! What follows the name of a command that holds no expression: words, symbols, files and lines.

use super::expression::Parsed;
use super::leaf::unescape;
use super::verbs::Spelling;
use super::{
    Action, Arguments, Intent, Lines, Print, Rule, Save, Script, Substitution, Text, Verb, excerpt,
};
use crate::source::{Diagnostic, Span};
use crate::syntax::Dialect;

impl Script<'_> {
    /// The words from here to the end of the line, less a final `;`.
    pub(super) fn symbols(&mut self) -> Parsed<Vec<Span>> {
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
    pub(super) fn range(&self, span: Span) -> Vec<Text> {
        match self.reader.slice(span).chars().collect::<Vec<_>>()[..] {
            [from, '-', to] if from != '%' && from != '"' => {
                (from..=to).map(|letter| Text { text: letter.to_string(), span }).collect()
            }
            _ => vec![self.symbol(span)],
        }
    }

    pub(super) fn substitution(
        &mut self,
        kind: Substitution,
        form: &Spelling,
        name: Span,
    ) -> Parsed<Action> {
        let symbols = self.symbols()?;
        let word = |at: usize| symbols.get(at).map(|&symbol| self.reader.slice(symbol));
        let split = (1..symbols.len()).find(|&at| word(at) == Some("for"));
        let split = split.filter(|&at| {
            word(at + 1).is_some()
                && word(at + 2).is_none_or(|extra| extra.starts_with(['#', '!']))
                && (kind != Substitution::Defined || at == 1)
        });
        let split = split.ok_or_else(|| misuse(form, name))?;
        let read = |&span: &Span| self.text(span);
        let nothing = split == 1
            && word(0) == Some("NOTHING")
            && kind != Substitution::Defined
            && self.reader.settings.dialect != Dialect::Foma;
        let new = if nothing { Vec::new() } else { symbols[..split].iter().map(read).collect() };
        Ok(Action::Substitute { kind, new, old: read(&symbols[split + 1]) })
    }

    pub(super) fn arguments(&mut self, spelling: &Spelling, name: Span) -> Parsed<Arguments> {
        let verb = spelling.verb;
        let applies = matches!(verb, Verb::Apply(_) | Verb::ApplyNearest);
        let line = || &self.reader.text[self.at..self.line_end()];
        let mut arguments = Arguments::default();
        let is_raw = matches!(verb, Verb::Print(Print::Echo | Print::Help) | Verb::System)
            || (applies && !names_input_file(line()));
        if is_raw {
            let line = line();
            let text = if applies { line.trim() } else { line.strip_prefix(' ').unwrap_or(line) };
            let start = self.at + line.find(text).unwrap_or(0);
            let span = self.reader.span(start, start + text.len());
            arguments.text = (!text.is_empty()).then(|| self.text(span));
            self.at = self.line_end();
        } else {
            self.words_and_files(&mut arguments)?;
        }
        if matches!(verb, Verb::Save(_)) && arguments.redirected {
            return Err(misuse(spelling, name));
        }
        if matches!(verb, Verb::Save(save) if save != Save::Dot) && arguments.output.is_none() {
            arguments.output = arguments.text.take();
        }
        if matches!(verb, Verb::Read(_) | Verb::ReadLexc | Verb::ReadLexd) {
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
pub(crate) fn symbol_name(raw: &str) -> String {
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

pub(super) fn misuse(spelling: &Spelling, at: Span) -> Diagnostic {
    let name = spelling.name();
    Diagnostic::error(at, format!("this `{name}` is not complete"))
        .help(format!("write `{name} {}`", spelling.arguments))
}
