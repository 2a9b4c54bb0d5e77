//! Where results go, and in what format.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use morfa::convert::{self, Format};
use morfa::{Error, Output, Product, Transducer};

use super::Ui;

/// The formats of a command that has no other.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum ReportFormat {
    /// Text
    #[value(alias = "human")]
    Plain,
    /// One JSON object a line
    Json,
}

/// A guarded file, or for `-` standard output.
pub(super) struct Destination(Option<Output>);

impl Destination {
    pub(super) fn new(path: &Path, product: Product) -> Result<Self, Error> {
        (path != "-").then(|| Output::new(path, product)).transpose().map(Self)
    }

    /// For refusing before a long piece of work.
    pub(super) fn check(&self, inputs: &[PathBuf]) -> Result<(), Error> {
        self.0.iter().try_for_each(|file| file.check(inputs))
    }

    pub(super) fn write(&self, bytes: &[u8], inputs: &[PathBuf]) -> Result<(), Error> {
        match &self.0 {
            Some(file) => file.write(bytes, inputs),
            None => Ok(io::stdout().write_all(bytes).and_then(|()| io::stdout().flush())?),
        }
    }
}

/// A destination for nets.
pub(super) struct NetFile {
    pub(super) destination: Destination,
    format: Format,
    /// Whether to refuse a format that cannot hold all of the net.
    denies_losses: bool,
}

impl NetFile {
    /// In the format that the extension names, or else in morfa's own.
    pub(super) fn by_extension(path: &Path, denies_losses: bool) -> Result<Self, Error> {
        Self::new(path, Format::of_path(path).unwrap_or(Format::Morfa), denies_losses)
    }

    pub(super) fn new(path: &Path, format: Format, denies_losses: bool) -> Result<Self, Error> {
        let product = if format == Format::Morfa { Product::Analyzer } else { Product::Other };
        Ok(Self { destination: Destination::new(path, product)?, format, denies_losses })
    }

    pub(super) fn write(
        &self,
        nets: &[(&str, &Transducer)],
        inputs: &[PathBuf],
        ui: &Ui,
    ) -> Result<(), Error> {
        // This spares a copy of the file's content.
        if let (Format::Morfa, [(_, net)]) = (self.format, nets) {
            return self.destination.write(net.analyzer()?.as_bytes(), inputs);
        }
        let written = convert::write(self.format, nets)?;
        if !written.losses.is_empty() && self.denies_losses {
            let losses = written.losses.join("; ");
            return Err(Error::new(format!(
                "nothing was written, as warnings are denied: {losses}"
            )));
        }
        self.destination.write(&written.bytes, inputs)?;
        written.losses.into_iter().for_each(|loss| ui.warn(loss));
        Ok(())
    }
}

/// The format whose name is the extension of `path`.
pub(super) fn named_by_extension<F: clap::ValueEnum>(path: &Path) -> Option<F> {
    F::from_str(path.extension()?.to_str()?, true).ok()
}

/// For a command that cannot guess, and whose option for it is `--to`.
pub(super) fn unknown_format<F: clap::ValueEnum>(path: &Path) -> Error {
    let values = F::value_variants().iter().filter_map(F::to_possible_value);
    let names: Vec<String> = values.map(|value| value.get_name().to_owned()).collect();
    Error::new(format!("the name `{}` does not say which format to write", path.display()))
        .with_help(format!("add `--to` with one of {}", names.join(", ")))
}
