//! The marks of a lexc file.

use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::{Kind, Marks, SourceFile, xfst};
use crate::compile::Language;
use crate::compile::lexc::splitter::{Code, Splitter};
use crate::source::{FileId, Span};
use crate::symbols::{Flag, is_tag_name};
use crate::syntax::lexc::{self, Entry, Form, Item, first_colon, unescape};
use crate::syntax::{Dialect, ParseOptions};

/// What the earlier files of a lexicon pass on to the next.
#[derive(Clone)]
pub(in crate::editor) struct Declarations {
    splitter: Splitter,
    names: Vec<String>,
    hash: u64,
    has_heading: bool,
}

impl Declarations {
    pub(in crate::editor) fn new(dialect: Dialect) -> Self {
        Self { splitter: Splitter::new(dialect), names: Vec::new(), hash: 0, has_heading: false }
    }

    pub(in crate::editor) fn key(&self) -> (u64, bool) {
        (self.hash, self.has_heading)
    }

    pub(in crate::editor) fn extend(&mut self, source: &SourceFile) {
        if source.language == Language::Lexc {
            for mark in source.marks.marks.iter().filter(|mark| mark.defines) {
                match mark.kind {
                    Kind::Symbol | Kind::Flag => self.declare(source.name(mark)),
                    kind => self.has_heading |= kind == Kind::Lexicon,
                }
            }
        }
    }

    fn declare(&mut self, name: &str) {
        self.splitter.declare(name, Code::declared(self.names.len()), 0);
        self.names.push(name.to_owned());
        self.hash = xxh3_64_with_seed(name.as_bytes(), self.hash);
    }
}

struct Reader<'a> {
    text: &'a str,
    options: ParseOptions,
    declarations: Declarations,
    marks: Marks,
    /// The letters that begin the present entry.
    lemma: String,
}

pub(super) fn read(
    text: &str,
    file: FileId,
    options: ParseOptions,
    earlier: &Declarations,
) -> Marks {
    let part = lexc::parse_file(text, file, options.dialect, earlier.has_heading);
    let errors = part
        .problems
        .iter()
        .filter(|problem| problem.is_error())
        .filter_map(|error| error.span)
        .collect();
    let marks = Marks { errors, ..Marks::default() };
    let mut reader =
        Reader { text, options, declarations: earlier.clone(), marks, lemma: String::new() };
    let mut done = 0;
    for &(before, item) in &part.items {
        part.entries[done..before].iter().for_each(|entry| reader.entry(entry));
        reader.item(item);
        done = before;
    }
    part.entries[done..].iter().for_each(|entry| reader.entry(entry));
    reader.marks
}

impl Reader<'_> {
    fn item(&mut self, item: Item) {
        match item {
            Item::SymbolsKeyword(_) => {}
            Item::Symbol(span) => {
                let written = &self.text[span.range()];
                let name = if written == "0" { "".into() } else { unescape(written) };
                self.marks.add_symbol(span, written, &name, true);
                if self.marks.marks.last().is_some_and(|mark| mark.defines) {
                    self.declarations.declare(&name);
                }
            }
            Item::Definition { name, body } => {
                self.marks.add_section(
                    name.to(body),
                    name,
                    Kind::Definition,
                    &self.text[name.range()],
                );
                xfst::add_expression(&mut self.marks, self.text, body, self.options, &[], &[]);
            }
            Item::Heading(name) => {
                let keyword = self.text[..name.start as usize]
                    .trim_end()
                    .len()
                    .saturating_sub("LEXICON".len());
                let extent = Span { start: keyword as u32, ..name };
                self.marks.add_section(extent, name, Kind::Lexicon, &self.text[name.range()]);
            }
        }
    }

    fn entry(&mut self, entry: &Entry) {
        let (mut form, mut continuation) = (entry.form, entry.continuation);
        // `+N:Next ;`, with no space.
        if let (Form::Absent, Some(colon)) = (form, first_colon(&self.text[continuation.range()])) {
            form = Form::Same(continuation.part(0..colon));
            continuation.start += colon as u32 + 1;
        }
        self.lemma.clear();
        let mut written = None;
        match form {
            Form::Absent => {}
            Form::Regex(body) => {
                xfst::add_expression(&mut self.marks, self.text, body, self.options, &[], &[])
            }
            Form::Same(side) => written = self.side(side, true),
            Form::Pair { upper, lower } => {
                written = self.side(upper, true);
                self.side(lower, false);
            }
        }
        match &self.text[continuation.range()] {
            "" => {}
            "#" => self.marks.add(continuation, Kind::Keyword),
            name => _ = self.marks.add_name(continuation, Kind::Lexicon, name, false),
        }
        self.marks.add_entry(entry.span, written, &self.lemma);
        self.marks.extend_section(entry.span);
    }

    /// On the upper side it gathers the lemma, and gives its place.
    fn side(&mut self, side: Span, is_upper: bool) -> Option<Span> {
        let Self { text, declarations, marks, lemma, .. } = self;
        let (mut place, mut is_in_lemma) = (None::<Span>, is_upper);
        declarations.splitter.split(&text[side.range()], 0, |code, range| {
            let span = side.part(range);
            let (written, mut buffer) = (&text[span.range()], [0; 4]);
            let name = match (code.as_letter(), code.as_declared()) {
                (Some(letter), _) => {
                    marks.add(
                        span,
                        if written.len() > letter.len_utf8() {
                            Kind::Escape
                        } else {
                            Kind::Letters
                        },
                    );
                    &*letter.encode_utf8(&mut buffer)
                }
                (_, Some(index)) => {
                    let name = &*declarations.names[index];
                    let is_flag = Flag::parse(name).is_some();
                    marks.add_name(
                        span,
                        if is_flag { Kind::Flag } else { Kind::Symbol },
                        name,
                        false,
                    );
                    if is_flag {
                        return;
                    }
                    is_in_lemma &= !is_tag_name(name);
                    name
                }
                _ => return marks.add(span, Kind::Epsilon),
            };
            if is_in_lemma {
                lemma.push_str(name);
                place = Some(place.map_or(span, |place| place.to(span)));
            }
        });
        place
    }
}
