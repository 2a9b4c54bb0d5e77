//! The escapes, superblanks and signs of a stream that comes in blocks.

use crate::report::Error;
use crate::stream::format::is_reserved;
use crate::stream::sink::Outlet;

#[derive(Clone, Copy)]
pub(super) enum Event<'a> {
    /// With no reserved character.
    Text(&'a str),
    /// The character after a backslash.
    Escaped(&'a str),
    /// Some of a superblank or a word-bound blank as it is written, and whether that starts here.
    Blank(&'a str, bool),
    /// A reserved character with no backslash, or NUL.
    Sign(u8),
    End,
}

pub(super) enum Fault {
    /// What is wrong with the stream here.
    Malformed(String),
    Other(Error),
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Other(error)
    }
}

pub(super) trait Handler {
    fn handle(&mut self, event: Event<'_>, out: &mut Outlet<'_>) -> Result<(), Fault>;
    /// Answers what more input cannot change, which is everything if this `is_last`.
    fn settle(&mut self, is_last: bool, out: &mut Outlet<'_>) -> Result<(), Error>;
}

pub(super) fn stray(sign: u8) -> Fault {
    let sign = char::from(sign);
    Fault::Malformed(format!(
        "`{sign}` has no place here; write `\\{sign}` for the character itself"
    ))
}

/// Counted from 0, the column in code points.
#[derive(Clone, Copy, Default)]
struct Position {
    line: usize,
    column: usize,
}

impl Position {
    fn after(self, text: &str) -> Self {
        match text.rsplit_once('\n') {
            None => Self { column: self.column + text.chars().count(), ..self },
            Some((_, last)) => Self {
                line: self.line + memchr::memchr_iter(b'\n', text.as_bytes()).count(),
                column: last.chars().count(),
            },
        }
    }

    fn error(self, fault: Fault) -> Error {
        match fault {
            Fault::Malformed(text) => Error::new(format!(
                "line {}, column {} of the input: {text}",
                self.line + 1,
                self.column + 1
            )),
            Fault::Other(error) => error,
        }
    }
}

#[derive(Default)]
pub(super) struct Reader {
    /// Of the next block.
    position: Position,
    is_escaped: bool,
    /// How many `]` in a row end the open blank, if there is one.
    closers: usize,
    closers_seen: usize,
    blank_start: Position,
}

impl Reader {
    /// `None` is the end of the stream. If it `is_plain`, only NUL is special.
    pub(super) fn read(
        &mut self,
        block: Option<&str>,
        is_plain: bool,
        handler: &mut dyn Handler,
        out: &mut Outlet<'_>,
    ) -> Result<(), Error> {
        let Some(text) = block else {
            let malformed = |text: &str| Fault::Malformed(text.to_owned());
            return match (self.closers, self.is_escaped) {
                (1.., _) => Err(self.blank_start.error(malformed("this `[` is never closed"))),
                (_, true) => {
                    Err(self.position.error(malformed("the stream ends after a backslash")))
                }
                _ => handler.handle(Event::End, out).map_err(|fault| self.position.error(fault)),
            };
        };
        let (mut at, mut blank_start) = (0, None);
        while at < text.len() {
            let (rest, start) = (&text[at..], at);
            let is_special = |&byte: &u8| byte == 0 || (!is_plain && is_reserved(byte));
            let (event, length) =
                match rest.as_bytes().iter().position(is_special).unwrap_or(rest.len()) {
                    _ if self.closers > 0 => self.blank(rest, 0),
                    _ if std::mem::take(&mut self.is_escaped) => {
                        let length = rest.ceil_char_boundary(1);
                        (Event::Escaped(&rest[..length]), length)
                    }
                    length @ 1.. => (Event::Text(&rest[..length]), length),
                    _ if rest.starts_with('\\') => {
                        (self.is_escaped, at) = (true, at + 1);
                        continue;
                    }
                    _ if rest.starts_with('[') => {
                        (self.closers, blank_start) =
                            (1 + usize::from(rest.starts_with("[[")), Some(at));
                        self.blank(rest, self.closers)
                    }
                    _ => (Event::Sign(rest.as_bytes()[0]), 1),
                };
            at += length;
            handler
                .handle(event, out)
                .map_err(|fault| self.position.after(&text[..start]).error(fault))?;
        }
        if let Some(start) = blank_start.filter(|_| self.closers > 0) {
            self.blank_start = self.position.after(&text[..start]);
        }
        self.position = self.position.after(text);
        Ok(())
    }

    /// As much of the open blank as `text` has, which begins with so many `openers` of it.
    fn blank<'a>(&mut self, text: &'a str, openers: usize) -> (Event<'a>, usize) {
        let closes = |byte: u8| {
            let is_sign = !self.is_escaped;
            self.is_escaped = is_sign && byte == b'\\';
            self.closers_seen = if is_sign && byte == b']' { self.closers_seen + 1 } else { 0 };
            self.closers_seen == self.closers
        };
        let end = text.bytes().skip(openers).position(closes).map(|last| openers + last + 1);
        if end.is_some() {
            (self.closers, self.closers_seen) = (0, 0);
        }
        let length = end.unwrap_or(text.len());
        (Event::Blank(&text[..length], openers > 0), length)
    }
}
