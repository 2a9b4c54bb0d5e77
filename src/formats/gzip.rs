//! The gzip wrapping of foma's files, and of AT&T text as Apertium ships it.

use std::io::{self, Read, Write};

use flate2::Compression;
use flate2::bufread::MultiGzDecoder;
use flate2::write::GzEncoder;

use super::Problem;

/// Content up to this size is unpacked at once; anything larger is measured first.
const TRUSTED: u64 = 32 << 20;
/// Content may be this large, or else `MAX_GROWTH` times the packed size.
const ALWAYS_ALLOWED: u64 = 256 << 20;
const MAX_GROWTH: u64 = 100;

pub(super) fn recognises(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0x1f, 0x8b])
}

pub(super) fn unpack(bytes: &[u8]) -> Result<Vec<u8>, Problem> {
    let damaged = |cause: io::Error| format!("its gzip packing is cut short or damaged: {cause}");
    let mut decoder = MultiGzDecoder::new(bytes);
    let mut content = Vec::new();
    decoder.by_ref().take(TRUSTED).read_to_end(&mut content).map_err(damaged)?;
    if content.len() as u64 == TRUSTED && super::Kind::of(&content).is_some() {
        let limit = ALWAYS_ALLOWED.max(MAX_GROWTH * bytes.len() as u64);
        let mut whole = MultiGzDecoder::new(bytes).take(limit + 1);
        let size = io::copy(&mut whole, &mut io::sink()).map_err(damaged)?;
        if size > limit {
            return Err(format!(
                "it unpacks to more than {} MB, out of all proportion to its size; \
                 if you trust it, unpack it with gunzip first",
                limit >> 20
            ));
        }
        content.reserve_exact((size - TRUSTED) as usize);
        decoder.read_to_end(&mut content).map_err(damaged)?;
    }
    Ok(content)
}

/// The first bytes of the content, less any further gzip wrapping, which no reader takes.
pub(super) fn unpack_head(bytes: &[u8]) -> Vec<u8> {
    let mut head = Vec::new();
    let read = MultiGzDecoder::new(bytes).take(super::HEAD_LENGTH as u64).read_to_end(&mut head);
    if read.is_ok() && !recognises(&head) { head } else { Vec::new() }
}

pub(super) fn pack(content: &[u8]) -> Result<Vec<u8>, Problem> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::new(4));
    encoder.write_all(content).and_then(|()| encoder.finish()).map_err(|cause| cause.to_string())
}
