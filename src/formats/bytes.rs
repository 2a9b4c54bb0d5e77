//! Reading little-endian fields without trusting them.

use super::Problem;

pub(super) struct Input<'a> {
    bytes: &'a [u8],
    position: usize,
}

impl<'a> Input<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0 }
    }

    pub(super) fn rest(&self) -> &'a [u8] {
        &self.bytes[self.position..]
    }

    pub(super) fn damage(&self, what: impl std::fmt::Display) -> Problem {
        format!("it is damaged near byte {}: {what}", self.position)
    }

    /// As [`Self::damage`] for text, about the line just read.
    pub(super) fn damaged_line(&self, what: impl std::fmt::Display) -> Problem {
        let line = memchr::memchr_iter(b'\n', &self.bytes[..self.position]).count();
        format!("it is damaged at line {line}: {what}")
    }

    fn cut_short(&self) -> Problem {
        format!("it is cut short or damaged: it ends inside a net, at byte {}", self.bytes.len())
    }

    pub(super) fn take(&mut self, length: usize) -> Result<&'a [u8], Problem> {
        let taken = self.rest().get(..length).ok_or_else(|| self.cut_short())?;
        self.position += length;
        Ok(taken)
    }

    /// What comes before the next `end`, which is passed over.
    pub(super) fn until(&mut self, end: u8) -> Result<&'a [u8], Problem> {
        let length = memchr::memchr(end, self.rest()).ok_or_else(|| self.cut_short())?;
        Ok(&self.take(length + 1)?[..length])
    }

    fn array<const N: usize>(&mut self) -> Result<[u8; N], Problem> {
        let array = *self.rest().first_chunk().ok_or_else(|| self.cut_short())?;
        self.position += N;
        Ok(array)
    }

    pub(super) fn u16(&mut self) -> Result<u16, Problem> {
        self.array().map(u16::from_le_bytes)
    }

    pub(super) fn u32(&mut self) -> Result<u32, Problem> {
        self.array().map(u32::from_le_bytes)
    }

    pub(super) fn u64(&mut self) -> Result<u64, Problem> {
        self.array().map(u64::from_le_bytes)
    }

    pub(super) fn f32(&mut self) -> Result<f32, Problem> {
        self.array().map(f32::from_le_bytes)
    }

    /// `count`, if that many `things` of at least `size` bytes each can still follow.
    pub(super) fn room_for(&self, count: u64, size: usize, things: &str) -> Result<usize, Problem> {
        if count > (self.rest().len() / size).min(i32::MAX as usize) as u64 {
            return Err(format!(
                "it is cut short or damaged: there is no room after byte {} for {count} {things}",
                self.position
            ));
        }
        Ok(count as usize)
    }

    pub(super) fn text(&self, bytes: &'a [u8]) -> Result<&'a str, Problem> {
        str::from_utf8(bytes).map_err(|_| self.damage("a symbol or a name is not UTF-8 text"))
    }
}

/// Appends a number in decimal: several times faster than `write!`, which shows in large files.
pub(super) fn push_decimal(out: &mut Vec<u8>, mut number: u32) {
    let start = out.len();
    loop {
        out.push(b'0' + (number % 10) as u8);
        number /= 10;
        if number == 0 {
            return out[start..].reverse();
        }
    }
}
