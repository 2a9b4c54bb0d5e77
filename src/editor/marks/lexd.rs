//! The marks of a lexd file.

use super::{Kind, Marks, Section};
use crate::fst::Symbols;
use crate::source::{FileId, Sources, Span};
use crate::syntax::ParseOptions;
use crate::syntax::lexd::{self, Column, FilterTerm, Line, Statement, Tag, Target};

struct Reader<'a> {
    sources: &'a Sources,
    marks: Marks,
}

pub(super) fn read(sources: &Sources, file: FileId, options: ParseOptions) -> Marks {
    let (symbols, problems) = (&mut Symbols::default(), &mut Vec::new());
    let mut parser =
        lexd::Reader { symbols, problems, max_depth: options.max_depth, splits_marks: false };
    let statements = parser.read(sources, &[file]);
    let mut reader = Reader { sources, marks: Marks::default() };
    for (span, statement) in statements {
        let marks = &mut reader.marks;
        match statement {
            Statement::Patterns(Some(name)) => {
                marks.add_section(span, name.span, Kind::Pattern, &name.text)
            }
            Statement::Patterns(None) => {
                let name = marks.names.intern("PATTERNS");
                let mark = super::Mark { span, kind: Kind::Pattern, name, defines: true };
                marks.sections.push(Section { mark, extent: span });
            }
            Statement::Lexicon { name, defaults, .. } => {
                marks.add_section(span, name.span, Kind::Lexicon, &name.text);
                reader.tags(&defaults, true);
            }
            Statement::Alias { old, new } => {
                marks.add_name(old.span, Kind::Lexicon, &old.text, false);
                marks.add_section(span, new.span, Kind::Lexicon, &new.text);
            }
            Statement::Line(line) => reader.line(&line),
            Statement::Entry(columns) => {
                let lemmas = Vec::from_iter(columns.iter().map(|column| reader.column(column)));
                let written = lemmas.first().copied().flatten();
                let lemma = written.map_or("", |written| sources.slice(written)).replace('\\', "");
                reader.marks.add_entry(span, written, &lemma);
            }
            Statement::Unreadable => marks.errors.push(span),
        }
        reader.marks.extend_section(span);
    }
    reader.marks
}

impl Reader<'_> {
    fn line(&mut self, line: &Line) {
        for element in line.slots.iter().flat_map(|slot| &slot.alternatives) {
            match &element.target {
                Target::Named(references) => {
                    for name in references.iter().flatten().map(|reference| &reference.name) {
                        self.marks.add_name(name.span, Kind::Lexicon, &name.text, false);
                    }
                }
                Target::Anonymous(column) => {
                    self.column(column);
                    self.marks.add_entry(column.span, None, "");
                }
                Target::Group(inner, _) => self.line(inner),
            }
            for term in &element.filter {
                match term {
                    FilterTerm::Tag(tag) => self.tags(std::slice::from_ref(tag), false),
                    FilterTerm::AnyOf(tags) | FilterTerm::OneOf(tags) => self.tags(tags, false),
                }
            }
        }
    }

    fn tags(&mut self, tags: &[Tag], are_given: bool) {
        for Tag { name, is_negative } in tags {
            let span = Span { start: name.span.start + u32::from(*is_negative), ..name.span };
            self.marks.add_name(span, Kind::FilterTag, &name.text, are_given && !is_negative);
        }
    }

    /// Gives the place of the letters that it begins with.
    fn column(&mut self, column: &Column) -> Option<Span> {
        let (text, mut at, mut lemma_end) = (self.sources.slice(column.span), 0, None);
        while let Some(letter) = text[at..].chars().next() {
            let through =
                |close| text[at..].find(close).map_or(text.len(), |length| at + length + 1);
            let end = match letter {
                '<' => through('>'),
                '{' => through('}'),
                '[' if column.regex.is_none() => through(']'),
                '\\' => text.ceil_char_boundary(at + 2),
                _ => at + letter.len_utf8(),
            };
            let (span, written) = (column.span.part(at..end), &text[at..end]);
            match letter {
                '<' | '{' => _ = self.marks.add_name(span, Kind::Symbol, written, false),
                '\\' => self.marks.add(span, Kind::Escape),
                '[' | ':' => {}
                _ => self.marks.add(span, Kind::Letters),
            }
            if "<[:".contains(letter) || column.regex.is_some() {
                lemma_end.get_or_insert(at);
            }
            at = end;
        }
        self.tags(&column.tags, true);
        Some(column.span.part(0..lemma_end.unwrap_or(at)))
    }
}
