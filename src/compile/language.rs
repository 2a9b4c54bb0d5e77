//! The source languages of a cascade.

use std::path::Path;

/// What a file is taken for, by its extension.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    Lexc,
    Lexd,
    Twolc,
    Script,
    Regex,
}

impl Language {
    pub(crate) fn of(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "lexc" => Self::Lexc,
            "lexd" => Self::Lexd,
            "twol" | "twolc" => Self::Twolc,
            "xfst" | "foma" | "xfscript" | "script" => Self::Script,
            "regex" | "xre" => Self::Regex,
            _ => return None,
        })
    }
}

/// Whether a file that begins with `head` is a compiled net. `.foma` names both scripts and nets.
pub(crate) fn is_compiled(path: &Path, head: &[u8]) -> bool {
    Language::of(path).is_none_or(|language| language == Language::Script)
        && crate::formats::recognises(head)
}
