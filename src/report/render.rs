//! A message's three wordings: for people, for programs, and in one line.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use serde_json::{Value, json};

use super::{Edit, Label, Location, Message, Severity};

impl Message {
    /// The message for people: the source line with the place underlined, and a likely fix.
    pub fn render(&self, colour: bool) -> String {
        let level = if self.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
        let mut title = level.primary_title(&self.text);
        if let Some(name) = &self.name {
            title = title.id(name);
        }
        let places = self.place.iter().map(|place| (place, AnnotationKind::Primary));
        let related = self.related.iter().map(|place| (place, AnnotationKind::Context));
        let snippets = places.chain(related).map(|(place, kind)| {
            let label = Some(place.text.as_str()).filter(|label| !label.is_empty());
            Snippet::source(&place.excerpt)
                .path(place.location.path.to_string_lossy())
                .line_start(place.location.line)
                .annotation(kind.span(place.marked.clone()).label(label))
        });
        let group = Group::with_title(title)
            .elements(snippets)
            .elements(self.notes.iter().map(|note| Level::NOTE.message(note)))
            .elements(self.help.iter().map(|help| Level::HELP.message(help)));
        if colour { Renderer::styled() } else { Renderer::plain() }.render(&[group])
    }

    /// The message for programs, as one line of JSON.
    pub fn to_json(&self) -> String {
        let place = |label: &Label| {
            let token = &label.excerpt[label.marked.clone()];
            located(&label.location, json!({"token": token, "label": label.text}))
        };
        let edit = |edit: &Edit| located(&edit.location, json!({"replacement": edit.replacement}));
        json!({
            "severity": self.level(),
            "name": self.name,
            "message": self.text,
            "place": self.place.as_ref().map(place),
            "related": self.related.iter().map(place).collect::<Vec<_>>(),
            "notes": self.notes,
            "help": self.help,
            "edits": self.edits().iter().map(edit).collect::<Vec<_>>(),
        })
        .to_string()
    }

    fn level(&self) -> &'static str {
        if self.severity == Severity::Error { "error" } else { "warning" }
    }
}

fn located(location: &Location, mut object: Value) -> Value {
    object["file"] = location.path.to_string_lossy().into();
    object["line"] = location.line.into();
    object["column"] = location.column.into();
    object["end_line"] = location.end_line.into();
    object["end_column"] = location.end_column.into();
    object
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(location) = self.location() {
            write!(f, "{location}: ")?;
        }
        f.write_str(self.level())?;
        if let Some(name) = &self.name {
            write!(f, "[{name}]")?;
        }
        write!(f, ": {}", self.text.replace(char::is_control, " "))?;
        match &self.help {
            Some(help) => write!(f, "; {}", help.replace(char::is_control, " ")),
            None => Ok(()),
        }
    }
}
