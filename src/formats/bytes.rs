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

    /// Reads a line of whole numbers that single spaces part, and tells how many there were. `None` if
    /// the line holds anything else, or too many.
    #[inline]
    pub(super) fn numbers(&mut self, numbers: &mut [i32]) -> Result<Option<usize>, Problem> {
        let (mut count, mut value, mut digits, mut sign) = (0, 0i64, 0, 1);
        for (length, &byte) in self.rest().iter().enumerate() {
            match byte {
                b'0'..=b'9' if digits < 10 => {
                    (value, digits) = (10 * value + i64::from(byte - b'0'), digits + 1)
                }
                b'-' if digits == 0 && sign == 1 => sign = -1,
                b' ' | b'\n' if digits > 0 && count < numbers.len() && value <= i32::MAX.into() => {
                    numbers[count] = sign * value as i32;
                    (count, value, digits, sign) = (count + 1, 0, 0, 1);
                    if byte == b'\n' {
                        self.position += length + 1;
                        return Ok(Some(count));
                    }
                }
                _ => break,
            }
        }
        self.until(b'\n').map(|_| None)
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
#[inline]
pub(super) fn push_decimal(out: &mut Vec<u8>, number: u32) {
    let (mut rest, mut digits, mut length) = (number, 0u128, 0);
    loop {
        (digits, length) = (digits << 8 | u128::from(b'0' + (rest % 10) as u8), length + 1);
        rest /= 10;
        if rest == 0 {
            break;
        }
    }
    // Copying a fixed size spares a call.
    let end = out.len() + length;
    out.extend_from_slice(&digits.to_le_bytes());
    out.truncate(end);
}
