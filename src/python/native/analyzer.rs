//! `morfa.Analyzer`.

use std::sync::OnceLock;

use morfa::Direction;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::arguments::optional_count;
use crate::inputs::Inputs;
use crate::lookup::{Lookup, Options};
use crate::net::Net;
use crate::text::Split;

/// Looks words up, in both directions. Every `Transducer` and `Grammar` is one.
///
/// Its methods share these options:
///
/// - limit: give at most so many of the best results of each input.
/// - exact: do not try an unknown input again trimmed and in its other Unicode normal form.
/// - ignore_case: try an unknown input in lower case too.
/// - max_steps: the most work to spend on one input, before its results are cut short. The
///   default of 50 million takes a second or two.
#[pyclass(module = "morfa", frozen, subclass)]
pub(crate) struct Analyzer {
    #[pyo3(get, name = "_net")]
    net: Py<Net>,
    /// By direction.
    lookups: [OnceLock<Lookup>; 2],
}

#[pymethods]
impl Analyzer {
    #[new]
    fn new(net: &Bound<'_, PyAny>) -> PyResult<Self> {
        let net = net.cast::<Net>().map_err(|_| {
            PyTypeError::new_err("make one with morfa.open, morfa.compile or morfa.regex")
        })?;
        Ok(Self { net: net.clone().unbind(), lookups: Default::default() })
    }

    /// The analyses of a written word: the lightest first, then in byte order.
    ///
    /// >>> import morfa
    /// >>> english = morfa.open("english")
    /// >>> english.analyze("mice")
    /// [Reading('mouse+Noun+Plur', weight=0.0)]
    /// >>> english.analyze("zzz")
    /// []
    #[pyo3(signature = (word, *, limit=None, exact=false, ignore_case=false, max_steps=None))]
    fn analyze<'py>(
        &self,
        py: Python<'py>,
        word: &str,
        limit: Option<i64>,
        exact: bool,
        ignore_case: bool,
        max_steps: Option<i64>,
    ) -> PyResult<Bound<'py, PyList>> {
        self.one(py, Direction::Analyze, word, Options::new(limit, exact, ignore_case, max_steps)?)
    }

    /// The written words for an analysis.
    ///
    /// >>> import morfa
    /// >>> morfa.open("english").generate("mouse+Noun+Plur")
    /// [Reading('mice', weight=0.0)]
    #[pyo3(signature = (analysis, *, limit=None, exact=false, ignore_case=false, max_steps=None))]
    fn generate<'py>(
        &self,
        py: Python<'py>,
        analysis: &str,
        limit: Option<i64>,
        exact: bool,
        ignore_case: bool,
        max_steps: Option<i64>,
    ) -> PyResult<Bound<'py, PyList>> {
        let options = Options::new(limit, exact, ignore_case, max_steps)?;
        self.one(py, Direction::Generate, analysis, options)
    }

    /// What `analyze` gives for each word, but sooner.
    ///
    /// A word that comes again is looked up once, and the work is shared among `threads`: by
    /// default, one for each core.
    ///
    /// >>> import morfa
    /// >>> morfa.open("english").analyze_many(["mice", "zzz"])
    /// [[Reading('mouse+Noun+Plur', weight=0.0)], []]
    #[pyo3(signature = (words, *, limit=None, exact=false, ignore_case=false, max_steps=None, threads=None))]
    fn analyze_many<'py>(
        &self,
        words: &Bound<'py, PyAny>,
        limit: Option<i64>,
        exact: bool,
        ignore_case: bool,
        max_steps: Option<i64>,
        threads: Option<i64>,
    ) -> PyResult<Vec<Bound<'py, PyList>>> {
        let options = Options::new(limit, exact, ignore_case, max_steps)?;
        self.many(Direction::Analyze, words, options, threads)
    }

    /// What `generate` gives for each analysis, in the way of `analyze_many`.
    ///
    /// >>> import morfa
    /// >>> morfa.open("english").generate_many(["mouse+Noun+Sing", "mouse+Noun+Plur"])
    /// [[Reading('mouse', weight=0.0)], [Reading('mice', weight=0.0)]]
    #[pyo3(signature = (analyses, *, limit=None, exact=false, ignore_case=false, max_steps=None, threads=None))]
    fn generate_many<'py>(
        &self,
        analyses: &Bound<'py, PyAny>,
        limit: Option<i64>,
        exact: bool,
        ignore_case: bool,
        max_steps: Option<i64>,
        threads: Option<i64>,
    ) -> PyResult<Vec<Bound<'py, PyList>>> {
        let options = Options::new(limit, exact, ignore_case, max_steps)?;
        self.many(Direction::Generate, analyses, options, threads)
    }

    /// Splits running text into the longest entries that the net knows, and analyzes them.
    ///
    /// White space is left out. Case is ignored unless `exact` is given.
    ///
    /// >>> import morfa
    /// >>> tokens = morfa.open("english").analyze_text("Mice zzz!")
    /// >>> [(token.text, [reading.lemma for reading in token.readings]) for token in tokens[:2]]
    /// [('Mice', ['mouse']), ('zzz', [])]
    #[pyo3(signature = (text, *, limit=None, exact=false, ignore_case=None, max_steps=None))]
    fn analyze_text<'py>(
        &self,
        py: Python<'py>,
        text: &str,
        limit: Option<i64>,
        exact: bool,
        ignore_case: Option<bool>,
        max_steps: Option<i64>,
    ) -> PyResult<Bound<'py, PyList>> {
        let options = Options::new(limit, exact, ignore_case.unwrap_or(!exact), max_steps)?;
        let (lookup, side) = (self.lookup(py, Direction::Analyze)?, &self.net.get().side);
        let split = Split::of(py, text, lookup, options)?;
        if side.is_pending() {
            let sample = side.sample(text.split_whitespace());
            side.consider(py, lookup, sample, split.answers.has_readings())?;
        }
        split.into_tokens(py, text)
    }
}

impl Analyzer {
    #[inline]
    fn lookup(&self, py: Python<'_>, direction: Direction) -> PyResult<&Lookup> {
        let (kept, net) = (&self.lookups[direction as usize], self.net.get());
        if let Some(lookup) = kept.get() {
            return Ok(lookup);
        }
        let analyzer = net.analyzer(py)?;
        Ok(kept.get_or_init(|| Lookup::new(analyzer, direction, net.budget.clone())))
    }

    #[inline]
    fn one<'py>(
        &self,
        py: Python<'py>,
        direction: Direction,
        input: &str,
        options: Options,
    ) -> PyResult<Bound<'py, PyList>> {
        let (lookup, side) = (self.lookup(py, direction)?, &self.net.get().side);
        let list = lookup.one(py, input, options)?;
        if side.is_pending() {
            side.consider(py, lookup, vec![input.to_owned()], !list.is_empty())?;
        }
        Ok(list)
    }

    fn many<'py>(
        &self,
        direction: Direction,
        strings: &Bound<'py, PyAny>,
        options: Options,
        threads: Option<i64>,
    ) -> PyResult<Vec<Bound<'py, PyList>>> {
        let (py, threads) = (strings.py(), optional_count("threads", threads)?);
        let (lookup, side) = (self.lookup(py, direction)?, &self.net.get().side);
        let inputs = Inputs::read(strings)?;
        let sample = side.sample(inputs.distinct.iter());
        let lists = lookup.many(py, inputs, options, threads)?;
        if side.is_pending() {
            side.consider(py, lookup, sample, lists.iter().any(|list| !list.is_empty()))?;
        }
        Ok(lists)
    }
}
