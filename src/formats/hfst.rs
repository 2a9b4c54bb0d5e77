//! The header that HFST puts before a net of any of its back ends.

use super::bytes::Input;
use super::{Named, Problem, foma, openfst, optimized};
use crate::fst::Symbols;

pub(super) const MAGIC: &[u8] = b"HFST\0";

pub(super) const TROPICAL: &str = "TROPICAL_OPENFST";
pub(super) const FOMA: &str = "FOMA";
pub(super) const OPTIMIZED: &str = "HFST_OL";
pub(super) const OPTIMIZED_WEIGHTED: &str = "HFST_OLW";

/// The header's type and name.
fn header(input: &mut Input) -> Result<[Option<String>; 2], Problem> {
    input.take(MAGIC.len())?;
    let length = input.u16()?;
    input.take(1)?;
    let header = String::from_utf8_lossy(input.take(length.into())?);
    let fields: Vec<&str> = header.split('\0').collect();
    Ok(["type", "name"].map(|key| {
        fields.chunks_exact(2).find(|pair| pair[0] == key).map(|pair| pair[1].to_owned())
    }))
}

/// The type that a header at the start of `bytes` names.
pub(super) fn kind(bytes: &[u8]) -> Option<String> {
    let [kind, _] = header(&mut Input::new(bytes)).ok().filter(|_| bytes.starts_with(MAGIC))?;
    kind
}

pub(super) fn read(input: &mut Input, symbols: &mut Symbols) -> Result<Named, Problem> {
    let [kind, name] = header(input)?;
    let fst = match kind.as_deref() {
        Some(TROPICAL) => openfst::read(input, symbols)?,
        Some(OPTIMIZED | OPTIMIZED_WEIGHTED) => optimized::read(input, symbols)?,
        Some(FOMA) => foma::read(input, symbols)?.1,
        Some(other @ ("LOG_OPENFST" | "SFST" | "XFSM")) => {
            return Err(format!(
                "it is an HFST net of type {other}; convert it with `hfst-fst2fst -t` first"
            ));
        }
        _ => return Err(input.damage("its header names no known type of net")),
    };
    Ok((name.unwrap_or_default(), fst))
}

pub(super) fn write_header(kind: &str, name: &str, out: &mut Vec<u8>) -> Result<(), Problem> {
    let header = format!("version\x003.3\0type\0{kind}\0name\0{name}\0");
    let length = u16::try_from(header.len()).ok().filter(|_| !name.contains('\0'));
    out.extend_from_slice(MAGIC);
    out.extend(length.ok_or("its name is too long, or holds a zero byte")?.to_le_bytes());
    out.push(0);
    out.extend_from_slice(header.as_bytes());
    Ok(())
}
