//! The marks of a script, and of regular expressions wherever they stand.

use super::{Kind, Mark, Marks, Section};
use crate::compile::Language;
use crate::fst::Sym;
use crate::source::{FileId, Span};
use crate::syntax::ParseOptions;
use crate::syntax::xfst::{
    self, Action, Arguments, Change, FileKind, Intent, Script, Substitution, Text, Verb,
    is_compound_name, symbol_name,
};

pub(super) fn read_expressions(text: &str, file: FileId, options: ParseOptions) -> Marks {
    let (mut marks, whole) = (Marks::default(), Span::new(file, 0, text.len()));
    add_expression(&mut marks, text, whole, options, &[], &[]);
    add_statement(&mut marks, whole);
    marks
}

pub(super) fn read_script(text: &str, file: FileId, options: ParseOptions) -> Marks {
    let (mut marks, mut compound_names) = (Marks::default(), Vec::new());
    let mut script = Script::new(text, file, options);
    while let Some(command) = script.next() {
        let span = command.span;
        let (mut name, mut parameters, mut body) = (None, &[][..], None);
        match &command.action {
            Action::Regex(expression) => {
                body = Some(expression.span);
                add_statement(&mut marks, span);
            }
            Action::Define(defined, expression) => {
                (name, body) = (Some(defined), expression.as_ref().map(|body| body.span))
            }
            Action::DefineFunction { name: defined, parameters: listed, body: expression } => {
                (name, parameters, body) = (Some(defined), listed, Some(expression.span));
            }
            Action::Mistake(mistake) => {
                marks.errors.push(span);
                if let Intent::Define(defined) | Intent::DefineFunction(defined, _) =
                    &mistake.intent
                {
                    name = Some(defined);
                }
            }
            Action::Substitute { kind, new, old } => {
                for word in new {
                    match kind {
                        Substitution::Defined => {
                            _ = marks.add_name(word.span, Kind::Definition, &word.text, false)
                        }
                        _ => add_label(&mut marks, word),
                    }
                }
                add_label(&mut marks, old);
            }
            Action::List(list, members) => {
                [list].into_iter().chain(members).for_each(|word| {
                    marks.add_symbol(word.span, &text[word.span.range()], &word.text, false)
                });
            }
            Action::Plain(verb, arguments) => add_arguments(&mut marks, *verb, arguments),
        }
        for parameter in parameters {
            marks.add_name(parameter.span, Kind::Variable, &parameter.text, true);
        }
        if let Some(body) = body {
            add_expression(&mut marks, text, body, options, &compound_names, parameters);
        }
        if let Some(name) = name {
            marks.add_section(span.to(name.span), name.span, Kind::Definition, &name.text);
            if is_compound_name(&name.text) {
                compound_names.push(name.text.clone());
                script.set_compound_names(&compound_names);
            }
        }
    }
    marks
}

/// A statement that may hold rules, and defines nothing.
fn add_statement(marks: &mut Marks, extent: Span) {
    let mark =
        Mark { span: extent.before(), kind: Kind::Keyword, name: Sym::EPSILON, defines: false };
    marks.sections.push(Section { mark, extent });
}

/// A symbol or a pair after `substitute`.
fn add_label(marks: &mut Marks, word: &Text) {
    match xfst::label_sides(&word.text) {
        [upper, lower] if upper == lower => {
            marks.add_symbol(word.span, &word.text, &symbol_name(&word.text), false)
        }
        _ => marks.add(word.span, Kind::Text),
    }
}

fn add_arguments(marks: &mut Marks, verb: Verb, arguments: &Arguments) {
    if let Some(word) = &arguments.text {
        match verb {
            Verb::Source => add_file(marks, word.span, &word.text, Some(Language::Script)),
            Verb::ReadLexc => add_file(marks, word.span, &word.text, Some(Language::Lexc)),
            Verb::ReadLexd => add_file(marks, word.span, &word.text, Some(Language::Lexd)),
            Verb::Read(kind) => add_file(marks, word.span, &word.text, language_of(kind)),
            Verb::LoadDefined => add_file(marks, word.span, &word.text, None),
            Verb::Push => _ = marks.add_name(word.span, Kind::Definition, &word.text, false),
            Verb::Undefine if word.span.range().len() == word.text.len() => {
                for name in word.text.split_whitespace() {
                    let at = name.as_ptr().addr() - word.text.as_ptr().addr();
                    marks.add_name(
                        word.span.part(at..at + name.len()),
                        Kind::Definition,
                        name,
                        false,
                    );
                }
            }
            Verb::Change(Change::EliminateFlag) => {
                _ = marks.add_name(word.span, Kind::Feature, &word.text, false)
            }
            _ => marks.add(word.span, Kind::Text),
        }
    }
    let others =
        [arguments.output.as_ref().map(|file| file.span), arguments.lines.map(|lines| lines.span)];
    others.into_iter().flatten().for_each(|span| marks.add(span, Kind::Text));
}

fn language_of(kind: FileKind) -> Option<Language> {
    (kind == FileKind::Regex).then_some(Language::Regex)
}

fn add_file(marks: &mut Marks, span: Span, name: &str, language: Option<Language>) {
    marks.add_name(span, Kind::File, name, false);
    marks.includes.push((name.to_owned(), language));
}

pub(super) fn add_expression(
    marks: &mut Marks,
    text: &str,
    span: Span,
    options: ParseOptions,
    compound_names: &[String],
    parameters: &[Text],
) {
    for (span, leaf) in xfst::leaves(text, span, options, compound_names) {
        match leaf {
            xfst::Kind::Word(word) => {
                let is_parameter = parameters.iter().any(|parameter| parameter.text == word);
                marks.add_name(
                    span,
                    if is_parameter { Kind::Variable } else { Kind::Definition },
                    &word,
                    false,
                );
            }
            xfst::Kind::Symbol(name) => marks.add_symbol(span, &text[span.range()], &name, false),
            xfst::Kind::Letters(_) => marks.add(span, Kind::Letters),
            xfst::Kind::Epsilon => marks.add(span, Kind::Epsilon),
            xfst::Kind::File(kind, name) => add_file(marks, span, &name, language_of(kind)),
            xfst::Kind::Pattern(_) => marks.add(span, Kind::Text),
            _ => marks.add(span, Kind::Keyword),
        }
    }
}
