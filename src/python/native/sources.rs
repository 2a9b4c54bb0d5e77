//! Sources with their options, and what needs them: compiling, explaining and testing.

use std::path::PathBuf;

use morfa::files::Disk;
use morfa::testing::{Case, Suite, TestOptions};
use morfa::{Budget, Cache, Compiler, Dialect, Direction, Error, Grammar, GrammarKind, Loaded};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::arguments::{choice, count, iterate, string_at};
use crate::job::Job;
use crate::messages::{self, MessageData};
use crate::net::Net;
use crate::side::SideCheck;

const DIALECTS: [(&str, Dialect); 3] =
    [("standard", Dialect::Standard), ("foma", Dialect::Foma), ("hfst", Dialect::Hfst)];
const DIRECTIONS: [(&str, Direction); 2] =
    [("analyze", Direction::Analyze), ("generate", Direction::Generate)];

/// A net, its warnings, and the files that it was made from.
type NetData = (Net, Vec<MessageData>, Vec<PathBuf>);
/// Line, group, name and problems.
type FailureData = (Option<usize>, String, String, Vec<String>);
/// The file, its number of tests, those that failed, and why they could not be run.
type SuiteData = (String, usize, Vec<FailureData>, Option<String>);

#[pyclass(module = "morfa._native", frozen)]
pub(crate) struct Sources {
    compiler: Compiler,
    threads: usize,
    is_inverted: bool,
}

#[pymethods]
impl Sources {
    /// Each of `parts` is a path, or a name with its text. Relative paths start from `folder`.
    #[new]
    fn new(
        parts: Vec<(PathBuf, Option<String>)>,
        folder: PathBuf,
        options: &Bound<'_, PyDict>,
    ) -> PyResult<Self> {
        // A text has no path of its own to be kept under.
        let cache = Cache::of_user().filter(|_| parts.iter().all(|(_, text)| text.is_none()));
        let mut compiler = Compiler::new().files(Disk::in_folder(folder)).cache(cache);
        for (path, text) in parts {
            compiler = match text {
                Some(text) => compiler.text(path, text),
                None => compiler.source(path),
            };
        }
        let py = options.py();
        let mut sources = Self { compiler, threads: 0, is_inverted: false };
        for (name, value) in options {
            let name: String = name.extract()?;
            sources = sources.with(&name, &value).map_err(|error| {
                match error.is_instance_of::<PyTypeError>(py) {
                    true => PyTypeError::new_err(format!("option '{name}': {}", error.value(py))),
                    false => error,
                }
            })?;
        }
        Ok(sources)
    }

    /// The net, in the form for lookup or else in that for algebra.
    fn load(&self, py: Python<'_>, for_lookup: bool) -> PyResult<NetData> {
        fn data<T>(loaded: Loaded<T>, net: impl FnOnce(T) -> Net) -> NetData {
            (net(loaded.value), messages::data(&loaded.warnings), loaded.files)
        }
        let is_inverted = self.is_inverted;
        self.run(py, move |grammar| {
            let side = SideCheck::new(grammar.kind() == GrammarKind::ForeignNet, is_inverted);
            Ok(match for_lookup {
                true => {
                    data(grammar.analyzer()?, |net| Net::of_analyzer(net, grammar.budget(), side))
                }
                false => data(grammar.transducer()?, Net::of_transducer),
            })
        })
    }

    /// The explanation as JSON, and as a report.
    fn explain(
        &self,
        py: Python<'_>,
        analysis: String,
        form: Option<String>,
    ) -> PyResult<(String, String)> {
        self.run(py, move |grammar| {
            let explanation = grammar.explainer()?.explain(&analysis, form.as_deref())?;
            Ok((explanation.to_json(), explanation.render(false)))
        })
    }

    fn test(
        &self,
        py: Python<'_>,
        files: Vec<PathBuf>,
        ignore_extra_analyses: bool,
        direction: Option<&str>,
        group: Option<String>,
        net_type: Option<String>,
    ) -> PyResult<Vec<SuiteData>> {
        let direction = direction.map(|name| choice("direction", name, &DIRECTIONS)).transpose()?;
        let options = TestOptions::default().ignore_extra_analyses(ignore_extra_analyses);
        let options = direction.into_iter().fold(options, TestOptions::direction);
        let options = group.into_iter().fold(options, TestOptions::group);
        let options = net_type.into_iter().fold(options, TestOptions::net_type);
        self.run(py, move |grammar| {
            Ok(grammar.test(&files, &options)?.value.iter().map(suite_data).collect())
        })
    }
}

impl Sources {
    /// An option that is `None` is left to the manifest.
    fn with(mut self, name: &str, value: &Bound<'_, PyAny>) -> PyResult<Self> {
        type Setter = fn(Compiler, &Bound<'_, PyAny>) -> PyResult<Compiler>;
        let set: Setter = match name {
            "allow" => |compiler, names| {
                iterate(names)?.enumerate().try_fold(compiler, |compiler, (position, name)| {
                    Ok(compiler.allow(string_at(&name?, position)?))
                })
            },
            "att_epsilon" => |compiler, name| Ok(compiler.att_epsilon(name.extract::<String>()?)),
            "cache" => {
                |compiler, on| Ok(if on.extract()? { compiler } else { compiler.cache(None) })
            }
            "deny_warnings" => |compiler, on| Ok(compiler.deny_warnings(on.extract()?)),
            "dialect" => |compiler, name| {
                Ok(compiler.dialect(choice("dialect", name.extract()?, &DIALECTS)?))
            },
            "encoding" => |compiler, name| Ok(compiler.encoding(name.extract::<String>()?)),
            "invert" => |compiler, on| Ok(compiler.invert(on.extract()?)),
            "max_depth" => |compiler, n| Ok(compiler.max_depth(count("max_depth", n.extract()?)?)),
            "max_memory" => {
                |compiler, n| Ok(compiler.max_memory(count("max_memory", n.extract()?)?))
            }
            "resolve_left_conflicts" => {
                |compiler, on| Ok(compiler.resolve_left_conflicts(on.extract()?))
            }
            "split_marks" => |compiler, on| Ok(compiler.split_marks(on.extract()?)),
            "target" => |compiler, name| Ok(compiler.target(name.extract::<String>()?)),
            "threads" => |compiler, n| Ok(compiler.threads(count("threads", n.extract()?)?)),
            _ => return Err(PyTypeError::new_err("there is none of this name")),
        };
        if !value.is_none() {
            self.compiler = set(self.compiler, value)?;
            match name {
                "invert" => self.is_inverted = value.extract()?,
                "threads" => self.threads = value.extract()?,
                _ => {}
            }
        }
        Ok(self)
    }

    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(Grammar) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let compiler = self.compiler.clone();
        let job = Job::new(&Budget::default().threads(self.threads));
        job.run(py, move |job| work(compiler.cancellation(&job.cancellation).open()?))
    }
}

fn suite_data(suite: &Suite) -> SuiteData {
    let failure =
        |case: &Case| (case.line, case.group.clone(), case.name.clone(), case.problems.clone());
    (
        suite.path.to_string_lossy().into_owned(),
        suite.cases.len(),
        suite.failures().map(failure).collect(),
        suite.error.as_ref().map(|error| messages::report(error.messages())),
    )
}
