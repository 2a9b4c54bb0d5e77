//! Errors and warnings, on their way to `morfa/_messages.py`.

use morfa::{Error, Message};
use pyo3::prelude::*;

/// After this many warnings of one kind, an error's text only counts the rest.
const MAX_PER_KIND: usize = 10;

/// A message's JSON, and its report for people.
pub(crate) type MessageData = (String, String);

pub(crate) fn data(messages: &[Message]) -> Vec<MessageData> {
    let spelt = messages.iter().map(|message| message.clone().spell_settings(as_keyword));
    spelt.map(|message| (message.to_json(), message.render(false))).collect()
}

/// A `morfa.Error`.
pub(crate) fn raise(py: Python<'_>, error: &Error) -> PyErr {
    let made = py.import("morfa._messages").and_then(|module| {
        module.call_method1("read_error", (report(error.messages()), data(error.messages())))
    });
    made.map_or_else(|failure| failure, PyErr::from_value)
}

pub(crate) fn report(messages: &[Message]) -> String {
    let (shown, left_out) = morfa::abridge(messages, MAX_PER_KIND);
    let counts = left_out.into_iter().map(|(name, count)| {
        Message::warning(format!("{count} more `{name}` warnings; `.messages` has them all"))
    });
    let paragraph = |message: Message| {
        let end = if message.location().is_some() { "\n\n" } else { "\n" };
        message.spell_settings(as_keyword).render(false) + end
    };
    let text: String = shown.into_iter().cloned().chain(counts).map(paragraph).collect();
    text.trim_end().to_owned()
}

fn as_keyword(name: &str, value: &str) -> String {
    match name {
        // Only the command records snapshots.
        "accept" => "morfa test --accept".to_owned(),
        "allow" => format!("allow=[\"{value}\"]"),
        "att-epsilon" | "dialect" | "encoding" => {
            format!("{}=\"{}\"", name.replace('-', "_"), value.trim_matches('\''))
        }
        _ if value == "true" => format!("{name}=True"),
        _ => format!("{}={value}", name.replace('-', "_")),
    }
}
