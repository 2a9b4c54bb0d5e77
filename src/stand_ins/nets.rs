//! Files and pipes of nets. As in HFST, a result has the back end of its operands.

use std::io::{self, Read, Write};
use std::path::Path;

use morfa::convert::{self, Format};
use morfa::steps::{Text, TwoLevelRules};
use morfa::{Error, Output, Product, TextReader, Transducer};

use super::arguments::{Arguments, unsupported};
use super::{Outcome, compiler};

/// The nets of one file, each with its name.
pub(super) struct Nets {
    pub(super) format: Format,
    pub(super) nets: Vec<(String, Transducer)>,
}

pub(super) enum Content {
    Nets(Nets),
    Rules(TwoLevelRules),
}

/// What messages call the file `path`.
pub(super) fn shown(path: &Path) -> &Path {
    if path == "-" { Path::new("<stdin>") } else { path }
}

pub(super) fn read_bytes(path: &Path) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let read = if path == "-" {
        io::stdin().read_to_end(&mut bytes).map(|_| bytes)
    } else {
        std::fs::read(path)
    };
    read.map_err(|cause| Error::io("read", shown(path), &cause))
}

/// For input that is answered as it comes.
pub(super) fn open(path: &Path) -> Result<Box<dyn Read>, Error> {
    Ok(match path == "-" {
        true => Box::new(io::stdin()),
        false => {
            Box::new(std::fs::File::open(path).map_err(|cause| Error::io("read", path, &cause))?)
        }
    })
}

pub(super) fn read_source(path: &Path) -> Result<Text, Error> {
    Ok(Text::new(shown(path), read_bytes(path)?))
}

/// A file's lines, in UTF-8 or UTF-16 and with any line ends.
pub(super) fn read_lines(path: &Path) -> Result<Vec<String>, Error> {
    let (bytes, mut lines) = (read_bytes(path)?, Vec::new());
    let mut reader = TextReader::new(&bytes[..], None);
    while let Some(block) = reader.next_block()? {
        if let Some(line) = block.undecodable.first() {
            return Err(at_line(path, *line, "this line is not UTF-8"));
        }
        lines.extend(block.text.lines().map(str::to_owned));
    }
    Ok(lines)
}

pub(super) fn at_line(path: &Path, line: impl std::fmt::Display, text: &str) -> Error {
    Error::new(format!("{}:{line}: {text}", shown(path).display()))
}

pub(super) fn write_bytes(path: &Path, bytes: &[u8]) -> Outcome {
    match path == "-" {
        true => io::stdout().write_all(bytes).and_then(|()| io::stdout().flush())?,
        false => Output::new(path, Product::Other)?.write(bytes, &[])?,
    }
    Ok(std::process::ExitCode::SUCCESS)
}

/// The back end that `--format` names. HFST's default has weights.
pub(super) fn chosen_format(arguments: &Arguments) -> Result<Format, Error> {
    let name = arguments.value("format").unwrap_or("openfst").to_ascii_lowercase();
    Ok(match name.replace("optimised", "optimized").as_str() {
        "openfst-tropical" | "ofst-tropical" | "openfst" | "ofst" => Format::Hfst,
        "foma" => Format::HfstFoma,
        "optimized-lookup-weighted" | "optimized-lookup" | "olw" | "ol" => Format::HfstolWeighted,
        "optimized-lookup-unweighted" | "olu" => Format::HfstolUnweighted,
        _ => return Err(unsupported(&format!("the format `{name}`"))),
    })
}

impl Content {
    pub(super) fn read(path: &Path) -> Result<Self, Error> {
        let bytes = read_bytes(path)?;
        if let Some(rules) = TwoLevelRules::from_bytes(shown(path), &bytes)? {
            return Ok(Self::Rules(rules));
        }
        let format = match Format::of_content(&bytes) {
            Some(Format::Att) => {
                return Err(Error::new(format!(
                    "`{}` is text, and no compiled net",
                    shown(path).display()
                )));
            }
            Some(Format::Foma) => Format::HfstFoma,
            Some(Format::Morfa) | None => Format::Hfst,
            Some(format) => format,
        };
        Ok(Self::Nets(Nets { format, nets: convert::read(shown(path), &bytes, None)? }))
    }

    /// Rules become a net each.
    pub(super) fn into_nets(self) -> Result<Nets, Error> {
        match self {
            Self::Nets(nets) => Ok(nets),
            Self::Rules(rules) => {
                Ok(Nets { format: Format::Hfst, nets: rules.transducers(&compiler())? })
            }
        }
    }
}

impl Nets {
    pub(super) fn unnamed(format: Format, nets: impl IntoIterator<Item = Transducer>) -> Self {
        Self { format, nets: nets.into_iter().map(|net| (String::new(), net)).collect() }
    }

    pub(super) fn read(path: &Path) -> Result<Self, Error> {
        Content::read(path)?.into_nets()
    }

    pub(super) fn into_transducers(self) -> Vec<Transducer> {
        self.nets.into_iter().map(|(_, net)| net).collect()
    }

    pub(super) fn map(
        self,
        mut change: impl FnMut(Transducer) -> Result<Transducer, Error>,
    ) -> Result<Self, Error> {
        let nets = self.nets.into_iter().map(|(name, net)| Ok((name, change(net)?)));
        Ok(Self { nets: nets.collect::<Result<_, Error>>()?, ..self })
    }

    /// A back end with no weights drops them without a word, as in HFST.
    pub(super) fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        match &Vec::from_iter(self.nets.iter().map(|(name, net)| (&**name, net)))[..] {
            [] => Ok(Vec::new()),
            nets => Ok(convert::write(self.format, nets)?.bytes),
        }
    }

    pub(super) fn write(&self, arguments: &Arguments) -> Outcome {
        write_bytes(arguments.output(), &self.to_bytes()?)
    }
}

/// Reads the one input, changes each of its nets, and writes them.
pub(super) fn each_net(
    arguments: &Arguments,
    change: impl FnMut(Transducer) -> Result<Transducer, Error>,
) -> Outcome {
    Nets::read(arguments.input()?)?.map(change)?.write(arguments)
}

/// The nets of two files side by side. A lone net goes with each of the other file's.
pub(super) fn paired(first: Nets, second: Nets) -> Result<(Format, Vec<[Transducer; 2]>), Error> {
    let format = if first.format == second.format { first.format } else { Format::Hfst };
    let [mut firsts, mut seconds] = [first, second].map(Nets::into_transducers);
    let count = firsts.len().max(seconds.len());
    for nets in [&mut firsts, &mut seconds] {
        match nets.len() {
            length if length == count => {}
            1 => nets.resize(count, nets[0].clone()),
            length => {
                return Err(Error::new(format!(
                    "one input has {length} nets, and the other {count}"
                )));
            }
        }
    }
    Ok((format, firsts.into_iter().zip(seconds).map(Into::into).collect()))
}
