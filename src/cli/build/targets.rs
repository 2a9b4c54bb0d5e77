//! `morfa build`.

use std::io::Write;
use std::process::ExitCode;

use morfa::Error;

use crate::cli::output::NetFile;
use crate::cli::{CompileArgs, Outcome, Ui};

#[derive(clap::Args)]
pub(in crate::cli) struct Build {
    /// Targets of this project [default: all that have outputs]
    #[arg(value_name = "TARGET")]
    targets: Vec<String>,
    #[command(flatten)]
    grammar: CompileArgs,
}

impl Build {
    pub(super) fn run(mut self, ui: &Ui) -> Outcome {
        self.targets.extend(self.grammar.target.take());
        let project = self.grammar.open(None, ui)?;
        self.targets.iter().try_for_each(|name| project.target(name).map(drop))?;
        let is_wanted = |name| self.targets.is_empty() || self.targets.contains(name);
        let mut targets =
            Vec::from_iter(project.targets().iter().filter(|target| is_wanted(&target.name)));
        targets.retain(|target| !target.outputs.is_empty() || !self.targets.is_empty());
        if targets.is_empty() || targets.iter().any(|target| target.outputs.is_empty()) {
            let bare = targets.iter().find(|target| target.outputs.is_empty());
            let text = bare.map_or("the project has no target with outputs".to_owned(), |target| {
                format!("the target `{}` has no outputs", target.name)
            });
            return Err(Error::new(text).with_help("under `[targets.NAME]` in morfa.toml, write `outputs = { \"NAME.morfa\" = \"both\" }`"));
        }
        let mut files = Vec::new();
        for (position, target) in targets.iter().enumerate() {
            for output in &target.outputs {
                files.push((
                    position,
                    output,
                    NetFile::new(&output.path, output.format, self.grammar.deny_warnings)?,
                ));
            }
        }
        let built = ui.compiling(|| {
            project.compile_targets(&Vec::from_iter(targets.iter().map(|target| &*target.name)))
        })?;
        ui.report(&built.warnings);
        for (position, output, file) in files {
            if let Some(folder) =
                output.path.parent().filter(|folder| !folder.as_os_str().is_empty())
            {
                std::fs::create_dir_all(folder)
                    .map_err(|cause| Error::io("create", folder, &cause))?;
            }
            let inverse = output.is_inverted.then(|| built.value[position].swap_sides());
            file.write(
                &[("", inverse.as_ref().unwrap_or(&built.value[position]))],
                &built.files,
                ui,
            )?;
            // A closed pipe must not leave the other outputs unwritten.
            let _ = writeln!(
                std::io::stdout(),
                "{}: {}",
                targets[position].name,
                output.path.display()
            );
        }
        Ok(ExitCode::SUCCESS)
    }
}
