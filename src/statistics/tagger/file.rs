//! A tagger's file: a magic number, a version, and a checksum of the three parts that follow. Those
//! are the transitions and the emissions as `.morfa` images and the guesser as JSON, each after its
//! length. Numbers are little-endian, and the checksum is XXH3's 64 bits.

use std::path::Path;

use xxhash_rust::xxh3::xxh3_64;

use super::{Guesser, TaggerModel};
use crate::files::Files;
use crate::fst::{Budget, Symbols};
use crate::report::Error;
use crate::runtime::Analyzer;

const MAGIC: &[u8] = b"\x89morfa-tagger\r\n\0";
const VERSION: u32 = 1;

impl TaggerModel {
    /// The content of its file.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        let lay_out = |fst| Analyzer::from_fst(fst, &self.symbols);
        let (transitions, emissions) = Budget::default()
            .run(|| Ok((lay_out(&self.transitions)?, lay_out(&self.emissions)?)))?;
        let guesser = serde_json::to_vec(&self.guesser).map_err(std::io::Error::from)?;
        let mut body = Vec::new();
        for part in [transitions.as_bytes(), emissions.as_bytes(), &guesser] {
            body.extend((part.len() as u64).to_le_bytes());
            body.extend_from_slice(part);
        }
        Ok([MAGIC, &VERSION.to_le_bytes(), &xxh3_64(&body).to_le_bytes(), &body].concat())
    }

    /// Reads a file that holds what [`Self::to_bytes`] gave, in this release or an earlier one.
    pub fn load(files: &dyn Files, path: &Path) -> Result<Self, Error> {
        let bytes = files.read(path).map_err(|cause| Error::io("read", path, &cause))?;
        Self::from_bytes(&bytes).map_err(|problem| {
            Error::new(format!("`{}` {problem}", path.display()))
                .with_help("`morfa learn tagger TREEBANK.conllu -o MODEL` makes one")
        })
    }

    pub(in crate::statistics) fn from_bytes(bytes: &[u8]) -> Result<Self, String> {
        const CUT: &str = "is damaged: it is cut short";
        let rest = bytes.strip_prefix(MAGIC).ok_or("is not a tagger")?;
        let (&version, rest) = rest.split_first_chunk().ok_or(CUT)?;
        let version = u32::from_le_bytes(version);
        if version != VERSION {
            return Err(format!(
                "has format version {version}, and this morfa reads version {VERSION}"
            ));
        }
        let (&checksum, body) = rest.split_first_chunk().ok_or(CUT)?;
        if u64::from_le_bytes(checksum) != xxh3_64(body) {
            return Err("is damaged: its checksum is wrong".into());
        }
        Self::from_parts(body).ok_or_else(|| "is damaged: one of its parts is malformed".into())
    }

    fn from_parts(mut body: &[u8]) -> Option<Self> {
        let mut part = || {
            let (&length, rest) = body.split_first_chunk()?;
            let (part, rest) =
                rest.split_at_checked(u64::from_le_bytes(length).try_into().ok()?)?;
            body = rest;
            Some(part)
        };
        let mut symbols = Symbols::default();
        let mut net = || Analyzer::from_bytes(part()?).ok()?.to_fst(&mut symbols).ok();
        let (transitions, emissions) = (net()?, net()?);
        let guesser: Guesser = serde_json::from_slice(part()?).ok()?;
        let is_whole = body.is_empty() && guesser.is_consistent();
        is_whole.then_some(Self { symbols, transitions, emissions, guesser })
    }
}
