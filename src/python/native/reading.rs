//! `morfa.Reading`.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

use morfa::Analysis;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyString, PyTuple};

use crate::page::{Entry, Page, Part, Splitter};
use crate::pickling;

/// One result of a lookup: an analysis, or a generated word.
///
/// Readings are equal if their outputs and weights are, and sort as results do: the lightest
/// first, then by output. The lemma and tags of a generated word are those it was made from.
///
/// >>> import morfa
/// >>> reading = morfa.open("spanish").analyze("árboles")[0]
/// >>> reading
/// Reading('árbol+Noun+Masc+Plur', weight=0.0)
/// >>> print(reading)
/// árbol+Noun+Masc+Plur
/// >>> reading.lemma, reading.tags
/// ('árbol', ('+Noun', '+Masc', '+Plur'))
#[pyclass(module = "morfa", frozen, eq, ord, hash)]
pub(crate) struct Reading {
    page: Arc<Page>,
    entry: Entry,
    made: OnceLock<Box<Made>>,
}

/// What has been asked for. All the tokens of a word share its readings, and so the cost of these.
#[derive(Default)]
struct Made {
    output: OnceLock<Py<PyString>>,
    lemma: OnceLock<Py<PyString>>,
    tags: OnceLock<Py<PyTuple>>,
}

/// `make` runs outside the cell's lock, as it may let another thread in.
fn once<'a, 'py, T>(
    cell: &'a OnceLock<Py<T>>,
    make: impl FnOnce() -> PyResult<Bound<'py, T>>,
) -> PyResult<&'a Py<T>> {
    match cell.get() {
        Some(made) => Ok(made),
        None => make().map(|made| cell.get_or_init(|| made.unbind())),
    }
}

impl Reading {
    #[inline]
    pub(crate) fn new(page: &Arc<Page>, entry: Entry) -> Self {
        Self { page: page.clone(), entry, made: OnceLock::new() }
    }

    fn made(&self) -> &Made {
        self.made.get_or_init(Box::default)
    }

    fn split<T>(
        &self,
        fresh: impl FnOnce(Analysis<'_>) -> T,
        restored: impl FnOnce(&Part, &[Part]) -> T,
    ) -> T {
        match &self.page.splitter {
            Splitter::Tags(tags) => fresh(tags.split(self.entry.analysis(&self.page.text))),
            Splitter::Restored(split) => restored(&split.0, &split.1),
        }
    }

    fn bytes(&self) -> &[u8] {
        self.entry.output(&self.page.text)
    }

    fn plain_parts(&self) -> Vec<Part> {
        let plain = |part: morfa::Part<'_>| {
            (part.lemma, part.tags.into_iter().map(str::to_owned).collect())
        };
        self.split(
            |analysis| analysis.parts().into_iter().map(plain).collect(),
            |_, parts| parts.to_vec(),
        )
    }
}

#[pymethods]
impl Reading {
    /// The analysis or the generated word, with no flag diacritics.
    #[getter]
    fn output(&self, py: Python<'_>) -> PyResult<&Py<PyString>> {
        once(&self.made().output, || PyString::from_bytes(py, self.bytes()))
    }

    /// The weight of the lightest path that gives this output.
    #[getter]
    fn weight(&self) -> f64 {
        widen(self.entry.weight)
    }

    /// All of the analysis that is no tag. For a compound, see `parts`.
    #[getter]
    fn lemma(&self, py: Python<'_>) -> PyResult<&Py<PyString>> {
        let lemma = || self.split(|analysis| analysis.lemma(), |(lemma, _), _| lemma.clone());
        once(&self.made().lemma, || Ok(PyString::new(py, &lemma())))
    }

    /// The tags in order, as the net spells them.
    #[getter]
    fn tags(&self, py: Python<'_>) -> PyResult<&Py<PyTuple>> {
        once(&self.made().tags, || {
            self.split(
                |analysis| {
                    PyTuple::new(
                        py,
                        Vec::from_iter(analysis.tags().map(|tag| PyString::intern(py, tag))),
                    )
                },
                |(_, tags), _| PyTuple::new(py, tags),
            )
        })
    }

    /// Each lemma with its own tags. A compound, or a word with a clitic, has several.
    ///
    /// >>> import morfa
    /// >>> compounds = morfa.regex('{sun} "+N":0 "#":0 {set} "+N":0 "+Pl":s')
    /// >>> compounds.analyze("sunsets")[0].parts
    /// (Part(lemma='sun', tags=('+N',)), Part(lemma='set', tags=('+N', '+Pl')))
    #[getter]
    fn parts<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        static PART: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        let class = PART.import(py, "morfa._results", "Part")?;
        let part = |(lemma, tags): Part| class.call1((lemma, PyTuple::new(py, tags)?));
        PyTuple::new(py, self.plain_parts().into_iter().map(part).collect::<PyResult<Vec<_>>>()?)
    }

    fn __str__(&self, py: Python<'_>) -> PyResult<&Py<PyString>> {
        self.output(py)
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let output = self.output(py)?.bind(py).repr()?;
        Ok(format!("Reading({output}, weight={:?})", self.weight()))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let whole = (self.lemma(py)?, self.tags(py)?);
        pickling::reduce(
            py,
            "Reading",
            (self.output(py)?, self.entry.weight, whole, self.plain_parts()),
        )
    }
}

#[pyfunction]
pub(crate) fn restore_reading(output: &str, weight: f32, whole: Part, parts: Vec<Part>) -> Reading {
    let mut text = Vec::new();
    let entry = Entry::alone(output, weight, &mut text);
    let splitter = Splitter::Restored(Box::new((whole, parts)));
    Reading::new(&Arc::new(Page { text, splitter }), entry)
}

/// By its shortest digits, so that a weight written as 0.1 equals Python's 0.1.
pub(crate) fn widen(weight: f32) -> f64 {
    match weight.fract() == 0.0 && weight.abs() < 1e6 {
        true => weight.into(),
        false => weight.to_string().parse().unwrap_or(weight.into()),
    }
}

impl Ord for Reading {
    fn cmp(&self, other: &Self) -> Ordering {
        self.entry
            .weight
            .total_cmp(&other.entry.weight)
            .then_with(|| self.bytes().cmp(other.bytes()))
    }
}

impl PartialOrd for Reading {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Reading {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Reading {}

impl Hash for Reading {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.bytes(), self.entry.weight.to_bits()).hash(hasher);
    }
}
