//! Messages on standard input and output. lsp-server's own reader stops at the first malformed one.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message, Notification, RequestId, Response};
use serde::Serialize;
use serde_json::{Value, json};

use super::uri;

pub(super) enum Received {
    Message(Message),
    /// With its `id`, which is null if it has none.
    Malformed(Value, ErrorCode, String),
    /// `exit`, or the end of the input.
    End,
}

/// Hands on each message, for as long as `deliver` takes them.
pub(super) fn listen(deliver: impl Fn(Received) -> bool) {
    let mut input = io::stdin().lock();
    while let Ok(Some(body)) = read_body(&mut input) {
        let received = parse(&body);
        if matches!(&received, Received::Message(Message::Notification(sent)) if sent.method == "exit")
            || !deliver(received)
        {
            break;
        }
    }
    deliver(Received::End);
}

/// Whatever precedes a `Content-Length` is skipped, so that the stream recovers from a wrong one.
fn read_body(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    const MAX_LENGTH: u64 = 1 << 30;
    let (mut length, mut line) = (None, Vec::new());
    loop {
        line.clear();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let header = String::from_utf8_lossy(&line).to_ascii_lowercase();
        match (header.rsplit_once("content-length:"), length) {
            (Some((_, number)), _) => {
                length = number.trim().parse().ok().filter(|&length| length <= MAX_LENGTH)
            }
            (None, Some(length)) if header.trim().is_empty() => {
                let mut body = Vec::new();
                input.take(length).read_to_end(&mut body)?;
                return Ok(Some(body));
            }
            _ => {}
        }
    }
}

fn parse(body: &[u8]) -> Received {
    let text = String::from_utf8_lossy(body);
    let mut value: Value = match serde_json::from_str(&text)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(&text)))
    {
        Ok(value) => value,
        Err(cause) => {
            return Received::Malformed(Value::Null, ErrorCode::ParseError, cause.to_string());
        }
    };
    uri::escape_all(&mut value);
    let id = value.get("id").cloned().unwrap_or_default();
    match serde_json::from_value(value) {
        // A request whose `id` is of no use would otherwise pass for a notification.
        Ok(message) if id.is_null() || !matches!(message, Message::Notification(_)) => {
            Received::Message(message)
        }
        _ => Received::Malformed(
            id,
            ErrorCode::InvalidRequest,
            "this is no request, response or notification".to_owned(),
        ),
    }
}

/// JSON with U+FFFD for each half of a surrogate pair that stands alone, as an editor's text may have.
fn without_lone_surrogates(mut json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut mended = String::new();
    while let Some(at) = json.find('\\') {
        let (before, escape) = json.split_at(at);
        let (kept, length) = match (unit(escape), escape.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (&escape[..12], 12),
            (Some(0xd800..0xe000), _) => ("\\ufffd", 6),
            _ => (&escape[..escape.ceil_char_boundary(2)], escape.ceil_char_boundary(2)),
        };
        mended.extend([before, kept]);
        json = &escape[length..];
    }
    mended + json
}

pub(super) fn send(message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut io::stdout().lock())
}

pub(super) fn notify<N: lsp_types::notification::Notification>(
    params: N::Params,
) -> io::Result<()> {
    send(Notification::new(N::METHOD.to_owned(), params))
}

/// Why a request gets no result.
pub(super) struct Refusal(pub(super) ErrorCode, pub(super) String);

pub(super) fn respond(id: RequestId, answer: Result<impl Serialize, Refusal>) -> io::Result<()> {
    send(match answer {
        Ok(result) => Response::new_ok(id, result),
        Err(Refusal(code, text)) => Response::new_err(id, code as i32, text),
    })
}

/// Answers a message that could not be read. lsp-server has no response with a null `id`.
pub(super) fn refuse(id: Value, code: ErrorCode, problem: &str) -> io::Result<()> {
    let body =
        json!({"jsonrpc": "2.0", "id": id, "error": {"code": code as i32, "message": problem}})
            .to_string();
    let mut out = io::stdout().lock();
    write!(out, "Content-Length: {}\r\n\r\n{body}", body.len()).and_then(|()| out.flush())
}
