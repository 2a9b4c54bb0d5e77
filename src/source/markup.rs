//! Users' text inside HTML and XML.

/// `text` as the content of an element. An attribute's value needs its quotes escaped too.
pub(crate) fn escape_markup(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
