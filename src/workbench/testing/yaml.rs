//! GiellaLT's YAML tests, read as events so that a repeated key adds to the earlier one.

use std::collections::BTreeMap;

use saphyr_parser::{Event, Marker, Parser, ScalarStyle, StrInput};

use super::expectations::{Assertion, Group};
use crate::source::{Diagnostic, FileId, Span};

/// The groups under `Tests`. `Config` is passed over, since the grammar to test is given.
pub(super) fn read(text: &str, file: FileId) -> Result<Vec<Group>, Diagnostic> {
    let parser = Parser::new_from_str(text);
    let mut reader = Reader { text, file, parser, at: Marker::default(), anchors: BTreeMap::new() };
    let mut groups = None;
    loop {
        match reader.next()? {
            Event::StreamEnd => break,
            Event::MappingStart(..) => reader.document(&mut groups)?,
            Event::StreamStart | Event::DocumentStart(_) | Event::DocumentEnd => {}
            event if is_null(&event) => {}
            _ => return Err(reader.expected("`Tests:`")),
        }
    }
    groups.ok_or_else(|| {
        Diagnostic::error(Span::new(file, 0, 0), "this file has no `Tests:`").help(SHAPE)
    })
}

const SHAPE: &str = "under `Tests:` come the titles of groups, and under each `ANALYSIS: FORM` or `ANALYSIS: [FORM, ~WRONG]`";

fn is_null(event: &Event) -> bool {
    matches!(event, Event::Scalar(text, ScalarStyle::Plain, ..) if text.is_empty() || text == "~")
}

struct Reader<'a> {
    text: &'a str,
    file: FileId,
    parser: Parser<'a, StrInput<'a>>,
    /// Where the last event began.
    at: Marker,
    anchors: BTreeMap<usize, Vec<String>>,
}

impl<'a> Reader<'a> {
    fn next(&mut self) -> Result<Event<'a>, Diagnostic> {
        match self.parser.next_event() {
            Some(Ok((event, span))) => {
                self.at = span.start;
                Ok(event)
            }
            Some(Err(error)) => {
                self.at = *error.marker();
                Err(self.error(format!("this is not valid YAML: {}", error.info())))
            }
            None => Err(self.error("the file ends too early".to_owned())),
        }
    }

    fn error(&self, problem: String) -> Diagnostic {
        let earlier = self.text.split_inclusive('\n').take(self.at.line().saturating_sub(1));
        let line_start: usize = earlier.map(str::len).sum();
        let before = self.text[line_start..].chars().take(self.at.col());
        let start = line_start + before.map(char::len_utf8).sum::<usize>();
        Diagnostic::error(Span::new(self.file, start, start), problem)
    }

    fn expected(&self, what: &str) -> Diagnostic {
        self.error(format!("expected {what}")).help(SHAPE)
    }

    /// The next key of a mapping, or `None` at its end.
    fn key(&mut self, what: &str) -> Result<Option<String>, Diagnostic> {
        match self.next()? {
            Event::MappingEnd => Ok(None),
            Event::Scalar(text, ..) => Ok(Some(text.trim().to_owned())),
            _ => Err(self.expected(what)),
        }
    }

    /// Whether a mapping begins, rather than nothing at all.
    fn opens(&mut self, what: &str) -> Result<bool, Diagnostic> {
        match self.next()? {
            Event::MappingStart(..) => Ok(true),
            event if is_null(&event) => Ok(false),
            _ => Err(self.expected(what)),
        }
    }

    fn document(&mut self, groups: &mut Option<Vec<Group>>) -> Result<(), Diagnostic> {
        while let Some(key) = self.key("`Tests:`")? {
            if key == "Tests" {
                self.groups(groups.get_or_insert_default())?;
            } else if groups.is_some() && !key.starts_with("Conf") {
                // Passing over it would lose tests unseen.
                let error = self.error(format!("`{key}` stands outside `Tests:`"));
                return Err(error.help("indent it like the other groups"));
            } else {
                self.skip_value()?;
            }
        }
        Ok(())
    }

    fn skip_value(&mut self) -> Result<(), Diagnostic> {
        let mut depth = 0;
        loop {
            match self.next()? {
                Event::MappingStart(..) | Event::SequenceStart(..) => depth += 1,
                Event::MappingEnd | Event::SequenceEnd => depth -= 1,
                _ => {}
            }
            if depth <= 0 {
                return Ok(());
            }
        }
    }

    fn groups(&mut self, groups: &mut Vec<Group>) -> Result<(), Diagnostic> {
        if !self.opens("a group's title and a colon")? {
            return Ok(());
        }
        while let Some(title) = self.key("a group's title")? {
            if self.opens(&format!("the tests of the group `{title}` on the lines below it"))? {
                groups.push(Group {
                    title,
                    net_type: None,
                    only: None,
                    assertions: self.assertions()?,
                });
            }
        }
        Ok(())
    }

    fn assertions(&mut self) -> Result<Vec<Assertion>, Diagnostic> {
        let mut assertions = Vec::new();
        while let Some(key) = self.key("an analysis")? {
            let (line, (analysis, denied)) = (self.at.line(), negation(&key));
            let assertion = |form: Option<&str>, forbidden| Assertion {
                line,
                analysis: analysis.to_owned(),
                form: form.map(str::to_owned),
                forbidden,
            };
            let forms = self.forms()?;
            if forms.is_empty() {
                assertions.push(assertion(None, false));
            }
            let forms = forms.iter().map(|form| negation(form));
            assertions
                .extend(forms.map(|(form, negated)| assertion(Some(form), negated != denied)));
        }
        Ok(assertions)
    }

    /// A scalar stays text whatever it looks like: `no` and `007` are words.
    fn forms(&mut self) -> Result<Vec<String>, Diagnostic> {
        let (forms, anchor) = match self.next()? {
            event if is_null(&event) => return Ok(Vec::new()),
            Event::Scalar(form, _, anchor, _) => (vec![form.trim().to_owned()], anchor),
            Event::Alias(anchor) if self.anchors.contains_key(&anchor) => {
                return Ok(self.anchors[&anchor].clone());
            }
            Event::SequenceStart(anchor, _) => {
                let mut forms = Vec::new();
                loop {
                    match self.next()? {
                        Event::SequenceEnd => break (forms, anchor),
                        event if is_null(&event) => {}
                        Event::Scalar(form, ..) => forms.push(form.trim().to_owned()),
                        _ => {
                            return Err(self.expected("a form; quote one with a colon or brackets"));
                        }
                    }
                }
            }
            _ => return Err(self.expected("a form or a list of forms")),
        };
        if anchor != 0 {
            self.anchors.insert(anchor, forms.clone());
        }
        Ok(forms)
    }
}

fn negation(text: &str) -> (&str, bool) {
    let rest = text.strip_prefix('~').filter(|rest| !rest.is_empty());
    (rest.map_or(text, str::trim_start), rest.is_some())
}
