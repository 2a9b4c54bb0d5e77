//! Advice that names a setting, which each front end spells in its own way.

use super::Message;

/// Advice writes one of these as `` `name = value` ``, much as `morfa.toml` does.
const SETTINGS: [&str; 11] = [
    "accept",
    "allow",
    "att-epsilon",
    "dialect",
    "encoding",
    "finite",
    "limit",
    "max-depth",
    "max-length",
    "max-memory",
    "text",
];

impl Message {
    /// Rewrites each `` `name = value` `` in the help and the notes, so that they name a setting as
    /// the caller's users know it: as a flag, say, or a keyword argument. A switch has the value `true`.
    ///
    /// ```
    /// let error = morfa::Error::new("too large").with_help("raise `max-memory = MB`");
    /// let as_flag = |name: &str, value: &str| format!("--{name} {value}");
    /// let message = error.messages()[0].clone().spell_settings(as_flag);
    /// assert_eq!(message.help(), Some("raise `--max-memory MB`"));
    /// ```
    #[must_use]
    pub fn spell_settings(mut self, spell: impl Fn(&str, &str) -> String) -> Self {
        let respelt = |quoted: &str| match quoted.split_once(" = ") {
            Some((name, value)) if SETTINGS.contains(&name) => spell(name, value),
            _ => quoted.to_owned(),
        };
        for advice in self.help.iter_mut().chain(&mut self.notes) {
            *advice = advice.split('`').map(respelt).collect::<Vec<_>>().join("`");
        }
        self
    }
}
