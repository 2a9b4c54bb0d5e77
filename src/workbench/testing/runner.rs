//! Running one file of tests, whatever its kind.

use std::path::Path;

use super::expectations::{Group, direction_named};
use super::pairs::Judge;
use super::snapshot::Snapshot;
use super::{Case, Recording, Suite, TestOptions, lexc, pairs, snapshot_path, yaml};
use crate::algorithms::IndirectSort;
use crate::compile::{self, Context, Language, Options, twolc};
use crate::files::samples;
use crate::project::Project;
use crate::report::Error;
use crate::runtime::{Analyzer, Direction};
use crate::source::FileId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Words,
    Yaml,
    /// A source, with tests in its comments.
    Source(Language),
}

impl Kind {
    pub(crate) fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "words" => Some(Self::Words),
            "yaml" | "yml" => Some(Self::Yaml),
            _ => Language::of(path).map(Self::Source),
        }
    }
}

pub(crate) struct Runner<'a> {
    /// `None` will do if every file is a twolc file.
    pub(crate) analyzer: Option<&'a Analyzer>,
    /// For the tests that are written for a target, by its name.
    pub(crate) targets: &'a [(String, Analyzer)],
    pub(crate) project: &'a Project,
    pub(crate) options: &'a TestOptions,
}

impl Runner<'_> {
    pub(crate) fn run(&self, path: &Path) -> Suite {
        let mut suite =
            Suite { path: samples::shown(path), cases: Vec::new(), error: None, recording: None };
        // The grammar's warnings have been dealt with.
        let options = Options { deny_warnings: false, ..self.project.options.clone() };
        let cx = Context::new(options, self.project.files.clone());
        let cases = match Kind::of(path) {
            Some(Kind::Words) => {
                self.recording(cx, path).map(|recording| suite.recording.insert(recording).cases())
            }
            Some(Kind::Source(Language::Twolc)) => self.two_level(cx, path),
            Some(Kind::Source(Language::Script | Language::Regex)) => self.rewrite(cx, path),
            Some(kind) => self.groups(cx, path, kind),
            None => Err(Error::new(format!("`{}` is not a test file", path.display()))
                .with_help("tests are in .words, .yaml, .lexc, .lexd, .twolc and .xfst files")),
        };
        match cases {
            Ok(cases) => suite.cases = cases,
            Err(error) => suite.error = Some(error),
        }
        suite
    }

    fn analyzer(&self) -> Result<&Analyzer, Error> {
        self.analyzer.ok_or_else(|| Error::new("there is no grammar to test"))
    }

    fn recording(&self, mut cx: Context, path: &Path) -> Result<Recording, Error> {
        let words = read(&mut cx, path)?;
        let path = snapshot_path(path);
        let mut stored = None;
        if cx.files.kind(&path).is_some() {
            let snapshot = read(&mut cx, &path)?;
            let text = cx.sources.text(snapshot);
            match Snapshot::parse(text, snapshot) {
                Ok(snapshot) => stored = Some(snapshot),
                Err(_) if self.options.accept && Snapshot::later_version(text).is_none() => {}
                Err(error) => return Err(cx.sources.error([error])),
            }
        }
        Ok(Recording::new(path, stored, cx.sources.text(words), self.analyzer()?))
    }

    /// The types of net that the chosen tests in a file are written for. A file that cannot be read has none.
    pub(crate) fn net_types(&self, path: &Path) -> Vec<String> {
        let cx = Context::new(self.project.options.clone(), self.project.files.clone());
        match Kind::of(path) {
            Some(kind @ (Kind::Yaml | Kind::Source(Language::Lexc | Language::Lexd))) => {
                let groups = self.chosen_groups(cx, path, kind).unwrap_or_default();
                groups
                    .into_iter()
                    .filter(|group| !group.assertions.is_empty())
                    .filter_map(|group| group.net_type)
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    /// Each has the type that it or its file names.
    fn chosen_groups(&self, mut cx: Context, path: &Path, kind: Kind) -> Result<Vec<Group>, Error> {
        let file = read(&mut cx, path)?;
        let parse = match kind {
            Kind::Yaml => yaml::read,
            Kind::Source(Language::Lexd) => lexc::read_in_lexd,
            _ => lexc::read,
        };
        let mut groups = parse(cx.sources.text(file), file).map_err(|e| cx.sources.error([e]))?;
        let net_type = read_name(path).0.filter(|_| kind == Kind::Yaml);
        groups.retain_mut(|group| {
            group.net_type = group.net_type.take().or(net_type.map(str::to_owned));
            self.options.group.as_ref().is_none_or(|text| group.title.contains(text))
                && group
                    .net_type
                    .as_ref()
                    .zip(self.options.net_type.as_ref())
                    .is_none_or(|(a, b)| a == b)
        });
        Ok(groups)
    }

    fn groups(&self, cx: Context, path: &Path, kind: Kind) -> Result<Vec<Case>, Error> {
        let (chosen, only) = (self.options, read_name(path).1.filter(|_| kind == Kind::Yaml));
        let mut cases = Vec::new();
        for group in self.chosen_groups(cx, path, kind)? {
            let target =
                self.targets.iter().find(|(name, _)| Some(name) == group.net_type.as_ref());
            for direction in [Direction::Generate, Direction::Analyze] {
                if ![only, group.only, chosen.direction].contains(&Some(direction.reversed())) {
                    let extra = direction == Direction::Analyze && chosen.ignore_extra_analyses;
                    cases.extend(group.check(
                        target.map_or_else(|| self.analyzer(), |target| Ok(&target.1))?,
                        direction,
                        extra,
                    ));
                }
            }
        }
        cases.indirect_sort_by_key(|case| case.line);
        Ok(cases)
    }

    fn two_level(&self, mut cx: Context, path: &Path) -> Result<Vec<Case>, Error> {
        let file = read(&mut cx, path)?;
        let text = cx.sources.text(file).clone();
        let tests = pairs::read(&text, file).map_err(|error| cx.sources.error([error]))?;
        if tests.is_empty() && pairs::pair_strings(&text).next().is_none() {
            return Ok(Vec::new());
        }
        let rules = twolc::compile(&mut cx, file);
        let (rules, _) = cx.conclude(rules)?;
        let mut judge = Judge::new(&rules, &cx.symbols, &cx.sources);
        let mut cases = judge.check_pair_strings(&text);
        cases.extend(tests.iter().map(|test| judge.check(test)));
        cases.indirect_sort_by_key(|case| case.line);
        Ok(cases)
    }

    fn rewrite(&self, mut cx: Context, path: &Path) -> Result<Vec<Case>, Error> {
        let file = read(&mut cx, path)?;
        let text = cx.sources.text(file).clone();
        let tests = pairs::read(&text, file).map_err(|error| cx.sources.error([error]))?;
        if tests.is_empty() {
            return Ok(Vec::new());
        }
        let rules = compile::build(cx, &[path.to_owned()])?.analyzer()?;
        Ok(tests.iter().map(|test| test.rewrite(&rules)).collect())
    }
}

fn read(cx: &mut Context, path: &Path) -> Result<FileId, Error> {
    let file = cx.read_text(path, None);
    Ok(cx.conclude(file)?.0)
}

/// The type and the one direction that a name such as `nouns_gt-norm.gen.yaml` gives.
fn read_name(path: &Path) -> (Option<&str>, Option<Direction>) {
    let mut parts = path.file_name().and_then(|name| name.to_str()).unwrap_or("").split('.');
    let net_type = parts.next().and_then(|stem| Some(stem.rsplit_once('_')?.1));
    (net_type, parts.find_map(direction_named))
}
