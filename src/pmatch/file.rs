//! The file of a compiled tokeniser, which docs/net-format.md describes.

use std::path::Path;

use super::{Pmatch, Program};
use crate::report::Error;
use crate::runtime::Analyzer;
use crate::runtime::analyzer::damaged;
use crate::runtime::image::checksum;

/// No net of any program begins so.
const MAGIC: &str = "morfa tokeniser, version ";
const VERSION: u32 = 1;

fn seal(record: &[u8]) -> String {
    format!("{:016x}", u64::from_le_bytes(checksum(record)))
}

impl Pmatch {
    pub(crate) fn recognises(head: &[u8]) -> bool {
        head.starts_with(MAGIC.as_bytes())
    }

    /// The content of its file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let lengths = Vec::from_iter(self.nets.iter().map(|net| net.as_bytes().len()));
        let record = serde_json::to_string(&(&self.program, lengths))
            .expect("strings and numbers are always JSON");
        let mut bytes =
            format!("{MAGIC}{VERSION}\n{}\n{record}\n", seal(record.as_bytes())).into_bytes();
        self.nets.iter().for_each(|net| bytes.extend_from_slice(net.as_bytes()));
        bytes
    }

    /// Checks the content of the file `path` as [`Analyzer::load`] checks a net.
    pub fn from_bytes(path: &Path, bytes: &[u8]) -> Result<Self, Error> {
        let name = format!("`{}`", path.display());
        let mut lines = bytes.splitn(4, |&byte| byte == b'\n');
        let [header, sum, record, mut rest] =
            std::array::from_fn(|_| lines.next().unwrap_or_default());
        let version =
            header.strip_prefix(MAGIC.as_bytes()).and_then(|digits| str::from_utf8(digits).ok());
        match version.map(str::parse::<u32>) {
            Some(Ok(VERSION)) => {}
            Some(Ok(later)) => return Err(Error::other_version(&name, later, VERSION)),
            _ => {
                return Err(Error::new(format!("{name} is no tokeniser that morfa compiled"))
                    .with_help("compile its .pmscript with morfa, which cannot read what HFST makes of one"));
            }
        }
        let parsed = serde_json::from_slice::<(Program, Vec<usize>)>(record).ok();
        let (program, lengths) = parsed
            .filter(|(program, lengths)| {
                sum == seal(record).as_bytes() && program.is_valid(lengths.len())
            })
            .ok_or_else(|| damaged(&name, "its list of branches is cut short or altered"))?;
        let net = |length| {
            let image =
                rest.split_off(..length).ok_or_else(|| damaged(&name, "it is cut short"))?;
            Analyzer::open(image.to_vec().into(), &name)
        };
        let nets = lengths.into_iter().map(net).collect::<Result<_, _>>()?;
        if rest.is_empty() {
            Ok(Self { program, nets })
        } else {
            Err(damaged(&name, "something follows its last net"))
        }
    }
}

impl Program {
    fn is_valid(&self, nets: usize) -> bool {
        let mut contexts =
            self.branches.iter().flat_map(|branch| branch.left.iter().chain(&branch.right));
        self.contexts.iter().all(|context| context.is_valid())
            && self.branches.iter().all(|branch| branch.net < nets)
            && contexts.all(|&context| context < self.contexts.len())
    }
}
