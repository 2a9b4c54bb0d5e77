//! Bytes as editors save them, to clean text.

use std::borrow::Cow;
use std::sync::Arc;

use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE};

use crate::report::Error;

/// A character encoding, for text that is neither UTF-8 nor UTF-16.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

impl Encoding {
    /// By any of its usual names, such as `latin1` or `windows-1251`.
    pub fn named(label: &str) -> Result<Self, Error> {
        let bare = label.replace(['-', '_'], "");
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())
            .or_else(|| encoding_rs::Encoding::for_label_no_replacement(bare.as_bytes()))
            .map(Self)
            .ok_or_else(|| {
                Error::new(format!("`{label}` is not a known encoding"))
                    .with_help("encodings have names such as latin1, windows-1251 or koi8-r")
            })
    }

    /// Its standard name.
    pub fn name(self) -> &'static str {
        self.0.name()
    }

    /// The encoding that the first bytes of a text declare or betray, and the length of its
    /// byte-order mark. UTF-16 with no mark shows in the zero bytes of its ASCII characters.
    pub(crate) fn sniff(bytes: &[u8]) -> Option<(Self, usize)> {
        if let Some((encoding, mark)) = encoding_rs::Encoding::for_bom(bytes) {
            return Some((Self(encoding), mark));
        }
        let head = &bytes[..bytes.len().min(4096)];
        let zeros = |parity| head.iter().skip(parity).step_by(2).filter(|&&b| b == 0).count();
        let (even, odd) = (zeros(0), zeros(1));
        let (encoding, line_end) =
            if odd > even { (UTF_16LE, [b'\n', 0]) } else { (UTF_16BE, [0, b'\n']) };
        let regular =
            even.max(odd) > (head.len() / 40).max(1) && even.min(odd) * 4 <= even.max(odd);
        // Stray zero bytes in other text leave its line ends as they were.
        let lines_agree = !head.contains(&b'\n') || head.chunks(2).any(|unit| unit == line_end);
        (regular && lines_agree).then_some((Self(encoding), 0))
    }
}

/// Text that stops making sense after `before`.
#[derive(Debug)]
pub(crate) struct Undecodable {
    pub(crate) before: String,
    pub(crate) problem: String,
}

/// Decodes a whole file, drops its byte-order mark and turns CRLF and CR into LF.
///
/// `fallback` serves for what is neither UTF-8 nor UTF-16, so a project may mix old and new files.
pub(crate) fn decode(bytes: &[u8], fallback: Option<Encoding>) -> Result<Arc<str>, Undecodable> {
    let text = match Encoding::sniff(bytes) {
        Some((encoding, mark)) => transcode(&bytes[mark..], encoding)?,
        None => match simdutf8::basic::from_utf8(bytes) {
            Ok(text) => return Ok(unify_line_ends(text).into()),
            Err(_) => transcode(bytes, fallback.unwrap_or(Encoding(UTF_8)))?,
        },
    };
    Ok(unify_line_ends(&text).into())
}

fn transcode(bytes: &[u8], Encoding(encoding): Encoding) -> Result<String, Undecodable> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(room.unwrap_or(0));
    match decoder.decode_to_string_without_replacement(bytes, &mut text, true) {
        (DecoderResult::Malformed(length, after), read) => {
            let byte = bytes[read.saturating_sub(usize::from(length + after))];
            Err(Undecodable {
                before: unify_line_ends(&text).into_owned(),
                problem: format!("byte 0x{byte:02X} is not {} text", encoding.name()),
            })
        }
        _ => Ok(text),
    }
}

fn unify_line_ends(text: &str) -> Cow<'_, str> {
    match memchr::memchr(b'\r', text.as_bytes()) {
        Some(_) => text.replace("\r\n", "\n").replace('\r', "\n").into(),
        None => text.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let clean = "LEXICON Root\ncafé # ;\n";
        let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| -> Vec<u8> {
            text.encode_utf16().flat_map(order).collect()
        };
        let marked = format!("\u{feff}{clean}");
        for bytes in [
            marked.clone().into_bytes(),
            clean.replace('\n', "\r\n").into_bytes(),
            clean.replace('\n', "\r").into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(clean, u16::to_le_bytes),
            utf16(clean, u16::to_be_bytes),
        ] {
            assert_eq!(&*decode(&bytes, None).unwrap(), clean);
        }
    }

    #[test]
    fn stray_zero_bytes_do_not_make_utf_16() {
        for text in ["cats\0", "cats\0 and\0 dog\0 \n"] {
            assert_eq!(&*decode(text.as_bytes(), None).unwrap(), text);
        }
    }

    #[test]
    fn a_code_page_is_read_only_when_named() {
        let failure = decode(b"caf\xe9 #", None).unwrap_err();
        assert_eq!(failure.before, "caf");
        assert!(failure.problem.contains("0xE9"));
        let latin = Encoding::named("latin-1").ok();
        assert_eq!(&*decode(b"caf\xe9", latin).unwrap(), "café");
    }
}
