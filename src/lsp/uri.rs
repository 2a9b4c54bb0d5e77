//! `file:` URIs and paths.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use lsp_types::Uri;
use serde_json::Value;

fn percent_encoded(bytes: &[u8], also_kept: &str) -> String {
    bytes.iter().fold(String::new(), |mut text, &byte| {
        match byte.is_ascii_alphanumeric()
            || "-._~/".bytes().chain(also_kept.bytes()).any(|kept| kept == byte)
        {
            true => text.push(byte.into()),
            false => _ = write!(text, "%{byte:02X}"),
        }
        text
    })
}

/// Escapes what some editors leave raw in a message's URIs, and lsp-types would refuse.
pub(super) fn escape_all(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(escape_all),
        Value::Object(fields) => {
            for (key, field) in fields {
                match field {
                    Value::String(uri) if key == "uri" || key == "rootUri" => {
                        *uri = percent_encoded(uri.as_bytes(), "%:@!$&'()*+,;=")
                    }
                    _ => escape_all(field),
                }
            }
        }
        _ => {}
    }
}

/// `None` for anything but a local file.
pub(super) fn to_path(uri: &Uri) -> Option<PathBuf> {
    let is_local = uri.authority().is_none_or(|host| matches!(host.as_str(), "" | "localhost"));
    let path = uri.path().as_estr().decode().into_string().ok()?;
    // Windows has `/c:/folder`.
    let path = if cfg!(windows) { path.trim_start_matches('/') } else { &path };
    (uri.scheme()?.eq_lowercase("file") && is_local).then(|| PathBuf::from(path))
}

pub(super) fn from_path(path: &Path) -> Option<Uri> {
    let path = path.to_str()?;
    let path = if cfg!(windows) {
        &format!("/{}", path.trim_start_matches(r"\\?\").replace('\\', "/"))
    } else {
        path
    };
    format!("file://{}", percent_encoded(path.as_bytes(), ":")).parse().ok()
}
