//! A grammar's tests: snapshots, GiellaLT YAML, and the tests in the comments of its sources.
//!
//! ```
//! let grammar = morfa::Compiler::new().text("g.lexc", "LEXICON Root\nox # ;\n!!€ oxen: ox").open()?;
//! let suites = grammar.test(&[], &Default::default())?.value;
//! assert_eq!(suites[0].failures().next().map(|case| &*case.name), Some("generate ox"));
//! # Ok::<(), morfa::Error>(())
//! ```

use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::{Grammar, Loaded};
use crate::compile::Language;
use crate::files::samples;
use crate::report::Error;
use crate::runtime::Analyzer;
pub use crate::workbench::testing::{Case, Recording, Suite, TestOptions, is_test_file, junit};
use crate::workbench::testing::{Runner, chosen_files, snapshot_path};

impl Grammar {
    /// Runs the tests in the `named` files and folders. With none, it runs those that the manifest
    /// lists and those in the sources. A file that holds no test gives no suite. A test
    /// whose type is the name of a target runs against that.
    pub fn test(
        &self,
        named: &[PathBuf],
        options: &TestOptions,
    ) -> Result<Loaded<Vec<Suite>>, Error> {
        self.test_with(named, options, &|| self.analyzer())
    }

    /// As [`Self::test`], for a caller that may have the analyzer at hand.
    pub(crate) fn test_with(
        &self,
        named: &[PathBuf],
        options: &TestOptions,
        analyzer: &dyn Fn() -> Result<Loaded<Analyzer>, Error>,
    ) -> Result<Loaded<Vec<Suite>>, Error> {
        let mut tests = chosen_files(&self.project, named)?;
        // Two-level rules are tested without being built into a net, which alone may be vast.
        let is_twolc = |path: &PathBuf| Language::of(path) == Some(Language::Twolc);
        let loaded = match self.sources().iter().chain(&tests).all(is_twolc) {
            true => Loaded { value: None, warnings: Vec::new(), files: self.files() },
            false => analyzer()?.map(Some),
        };
        // A script may name lexicons of its own.
        for path in loaded.files.iter().filter(|_| named.is_empty()) {
            if matches!(Language::of(path), Some(Language::Lexc | Language::Lexd))
                && !tests.contains(path)
            {
                tests.push(path.clone());
            }
        }
        let runner = Runner {
            analyzer: loaded.value.as_ref(),
            targets: &[],
            project: &self.project,
            options,
        };
        let (mut targets, mut read) = (Vec::new(), Vec::new());
        if !self.targets().is_empty() {
            let types = Vec::from_iter(tests.iter().flat_map(|path| runner.net_types(path)));
            for target in self.targets().iter().filter(|target| types.contains(&target.name)) {
                let Loaded { value, files, .. } = self.target(&target.name)?.analyzer()?;
                targets.push((target.name.clone(), value));
                read.extend(files.into_iter().filter(|file| !loaded.files.contains(file)));
            }
        }
        let runner = Runner { targets: &targets, ..runner };
        let mut suites: Vec<Suite> =
            self.budget().run(|| Ok(tests.par_iter().map(|path| runner.run(path)).collect()))?;
        suites.retain(|suite| suite.error.is_some() || !suite.cases.is_empty());
        let files = [loaded.files, read, with_snapshots(&tests)].concat();
        Ok(Loaded { value: suites, warnings: loaded.warnings, files })
    }

    /// The test files and snapshots that [`Self::test`] would read, be they there or not.
    pub fn test_files(&self, named: &[PathBuf]) -> Result<Vec<PathBuf>, Error> {
        Ok(with_snapshots(&chosen_files(&self.project, named)?))
    }
}

fn with_snapshots(tests: &[PathBuf]) -> Vec<PathBuf> {
    let on_disk = tests.iter().map(PathBuf::as_path).filter(|path| !samples::is_built_in(path));
    on_disk.flat_map(|path: &Path| [path.to_owned(), snapshot_path(path)]).collect()
}
