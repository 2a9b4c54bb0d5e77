//! A project's targets.

use super::{Grammar, Loaded, Transducer};
use crate::compile::{self, Variant};
use crate::project::Target;
use crate::report::Error;

impl Grammar {
    /// The targets that its manifest defines, by name.
    pub fn targets(&self) -> &[Target] {
        &self.project.targets
    }

    /// One of its [targets](Self::targets), as a grammar.
    pub fn target(&self, name: &str) -> Result<Self, Error> {
        let mut project = self.project.clone();
        project.options.variant = Target::named(name, self.targets())?.variant.clone();
        Self::new(project, self.cache.clone())
    }

    /// The nets of these targets, in this order. The work that they share is done once.
    pub fn compile_targets(&self, names: &[&str]) -> Result<Loaded<Vec<Transducer>>, Error> {
        let variant = |name: &&str| Ok(&Target::named(name, self.targets())?.variant);
        let variants: Vec<&Variant> = names.iter().map(variant).collect::<Result<_, Error>>()?;
        let mut all =
            Loaded { value: vec![None; names.len()], warnings: Vec::new(), files: Vec::new() };
        while let Some(first) = all.value.iter().position(Option::is_none) {
            let alike = Vec::from_iter(
                (first..names.len())
                    .filter(|&other| variants[other].without == variants[first].without),
            );
            let built = self.recorded(|mut cx| {
                cx.options.variant = variants[first].clone();
                compile::build_variants(
                    cx,
                    self.sources(),
                    &Vec::from_iter(alike.iter().map(|&position| variants[position])),
                )
            })?;
            for (position, net) in alike.into_iter().zip(built.value) {
                all.value[position] = Some(self.transducer_of(net));
            }
            let (said, read) = (all.warnings.clone(), all.files.clone());
            all.warnings
                .extend(built.warnings.into_iter().filter(|warning| !said.contains(warning)));
            all.files.extend(built.files.into_iter().filter(|file| !read.contains(file)));
        }
        Ok(all.map(|nets| nets.into_iter().flatten().collect()))
    }
}
