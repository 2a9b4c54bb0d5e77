//! `morfa new`.

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use morfa::{Error, Output, Product, samples};

use crate::cli::Outcome;

#[derive(clap::Args)]
pub(in crate::cli) struct New {
    /// The folder for the project; no file in it is ever overwritten
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Copy this sample instead of the template
    #[arg(long, value_name = "SAMPLE", value_parser = clap::builder::PossibleValuesParser::new(samples::NAMES))]
    from: Option<String>,
}

impl New {
    pub(super) fn run(self) -> Outcome {
        let files =
            self.from.as_deref().and_then(samples::copy_of).unwrap_or_else(samples::template);
        let mut paths = files.iter().map(|(path, _)| self.folder.join(path));
        if let Some(taken) = paths.find(|path| path.symlink_metadata().is_ok()) {
            return Err(Error::new(format!("`{}` exists already", taken.display()))
                .with_help("choose a new or empty folder"));
        }
        for (path, content) in &files {
            let path = self.folder.join(path);
            let folder = path.parent().unwrap_or(&self.folder);
            fs::create_dir_all(folder).map_err(|cause| Error::io("create", folder, &cause))?;
            Output::new(&path, Product::Other)?.write(content, &[])?;
        }
        let folder = self.folder.display();
        writeln!(
            io::stdout(),
            "Created {folder}. Start from its morfa.toml, and try `morfa test {folder}`."
        )?;
        Ok(ExitCode::SUCCESS)
    }
}
