//! Running one file of tests, whatever its kind.

use std::path::{Path, PathBuf};

use hashbrown::HashMap;

use super::expectations::{Group, direction_named};
use super::pairs::Judge;
use super::snapshot::Snapshot;
use super::{Case, Recording, Suite, lexc, pairs, snapshot_path, yaml};
use crate::compile::project::Project;
use crate::compile::{Context, Language, Options, twolevel};
use crate::runtime::{Analyzer, Direction};
use crate::source::{Error, FileId};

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

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TestFile {
    pub(crate) path: PathBuf,
    /// Whether it belongs to a built-in sample, and is not on disk.
    pub(crate) built_in: bool,
}

/// Which of the tests in groups to run, and how strictly.
#[derive(Clone, Debug, Default)]
pub(crate) struct Selection {
    pub(crate) ignore_extra_analyses: bool,
    pub(crate) direction: Option<Direction>,
    /// Only the groups whose title holds this text.
    pub(crate) group: Option<String>,
    /// Leaves out the groups that are written for another type of transducer.
    pub(crate) net_type: Option<String>,
}

pub(crate) struct Runner<'a> {
    /// `None` will do if every file is a twolc file.
    pub(crate) analyzer: Option<&'a Analyzer>,
    pub(crate) options: &'a Options,
    /// The files of built-in samples.
    pub(crate) memory: &'a HashMap<PathBuf, Vec<u8>>,
    pub(crate) selection: &'a Selection,
    /// Takes a damaged snapshot for a missing one, since it is about to be replaced.
    pub(crate) replace_damaged: bool,
}

impl Runner<'_> {
    pub(crate) fn run(&self, file: &TestFile) -> Suite {
        let mut suite =
            Suite { path: file.path.clone(), cases: Vec::new(), error: None, recording: None };
        // The grammar's warnings have been dealt with.
        let mut cx = Context::new(Options { deny_warnings: false, ..self.options.clone() });
        if file.built_in {
            cx.memory = self.memory.clone();
        }
        let cases = match Kind::of(&file.path) {
            Some(Kind::Words) => {
                self.recording(cx, file).map(|recording| suite.recording.insert(recording).cases())
            }
            Some(Kind::Source(Language::Twolc)) => self.two_level(cx, &file.path),
            Some(Kind::Source(Language::Script | Language::Regex)) => self.rewrite(cx, &file.path),
            Some(kind) => self.groups(cx, &file.path, kind),
            None => Err(Error::new(format!("`{}` is not a test file", file.path.display()))
                .with_help("tests are in .words, .yaml, .lexc, .twolc and .xfst files")),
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

    fn recording(&self, mut cx: Context, file: &TestFile) -> Result<Recording, Error> {
        let words = read(&mut cx, &file.path)?;
        let path = snapshot_path(&file.path);
        let mut stored = None;
        let exists = if file.built_in { cx.memory.contains_key(&path) } else { path.exists() };
        if exists {
            let snapshot = read(&mut cx, &path)?;
            let text = cx.sources.text(snapshot);
            match Snapshot::parse(text, snapshot) {
                Ok(snapshot) => stored = Some(snapshot),
                Err(_) if self.replace_damaged && Snapshot::later_version(text).is_none() => {}
                Err(error) => return Err(cx.sources.error([error])),
            }
        }
        Ok(Recording::new(path, stored, cx.sources.text(words), self.analyzer()?))
    }

    fn groups(&self, mut cx: Context, path: &Path, kind: Kind) -> Result<Vec<Case>, Error> {
        let file = read(&mut cx, path)?;
        let parse = if kind == Kind::Yaml { yaml::read } else { lexc::read };
        let groups = parse(cx.sources.text(file), file).map_err(|e| cx.sources.error([e]))?;
        let (net_type, only) = if kind == Kind::Yaml { read_name(path) } else { (None, None) };
        let chosen = self.selection;
        let is_chosen = |group: &&Group| {
            let written_for = group.net_type.as_deref().or(net_type);
            chosen.group.as_ref().is_none_or(|text| group.title.contains(text))
                && written_for.zip(chosen.net_type.as_deref()).is_none_or(|(a, b)| a == b)
        };
        let mut cases = Vec::new();
        for group in groups.iter().filter(is_chosen) {
            for direction in [Direction::Generate, Direction::Analyze] {
                if ![only, group.only, chosen.direction].contains(&Some(direction.reversed())) {
                    let extra = direction == Direction::Analyze && chosen.ignore_extra_analyses;
                    cases.extend(group.check(self.analyzer()?, direction, extra));
                }
            }
        }
        cases.sort_by_key(|case| case.line);
        Ok(cases)
    }

    fn two_level(&self, mut cx: Context, path: &Path) -> Result<Vec<Case>, Error> {
        let file = read(&mut cx, path)?;
        let text = cx.sources.text(file).clone();
        let tests = pairs::read(&text, file).map_err(|error| cx.sources.error([error]))?;
        if tests.is_empty() && pairs::pair_strings(&text).next().is_none() {
            return Ok(Vec::new());
        }
        let rules = twolevel::compile(&mut cx, file);
        let (rules, _) = cx.conclude(rules)?;
        let mut judge = Judge::new(&rules, &cx.symbols, &cx.sources);
        let mut cases = judge.check_pair_strings(&text);
        cases.extend(tests.iter().map(|test| judge.check(test)));
        cases.sort_by_key(|case| case.line);
        Ok(cases)
    }

    fn rewrite(&self, mut cx: Context, path: &Path) -> Result<Vec<Case>, Error> {
        let file = read(&mut cx, path)?;
        let text = cx.sources.text(file).clone();
        let tests = pairs::read(&text, file).map_err(|error| cx.sources.error([error]))?;
        if tests.is_empty() {
            return Ok(Vec::new());
        }
        let rules = Project::open_in(cx, &[path])?.build()?.analyzer()?;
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
