//! `morfa.Token`.

use pyo3::prelude::*;
use pyo3::types::{PyList, PyString, PyTuple};

use crate::pickling;

/// A word of running text, a punctuation mark, or several that the net knows as one entry.
///
/// >>> import morfa
/// >>> text = "Dos árboles."
/// >>> token = morfa.open("spanish").analyze_text(text)[1]
/// >>> token
/// Token('árboles', start=4, end=11, readings=[Reading('árbol+Noun+Masc+Plur', weight=0.0)])
/// >>> text[token.start : token.end]
/// 'árboles'
#[pyclass(module = "morfa", frozen)]
pub(crate) struct Token {
    /// The token as it is written.
    #[pyo3(get)]
    pub(crate) text: Py<PyString>,
    /// Where it starts, as an index into the string.
    #[pyo3(get)]
    pub(crate) start: usize,
    /// The index just past it.
    #[pyo3(get)]
    pub(crate) end: usize,
    /// Its analyses, of which an unknown word has none.
    #[pyo3(get)]
    pub(crate) readings: Py<PyList>,
}

#[pymethods]
impl Token {
    fn __str__(&self) -> &Py<PyString> {
        &self.text
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let (text, readings) = (self.text.bind(py).repr()?, self.readings.bind(py).repr()?);
        Ok(format!("Token({text}, start={}, end={}, readings={readings})", self.start, self.end))
    }

    fn __eq__(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
        self.fields(py)?.eq(other.fields(py)?)
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        self.fields(py)?.get_slice(0, 3).hash()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        pickling::reduce(py, "Token", self.fields(py)?)
    }
}

impl Token {
    fn fields<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        (&self.text, self.start, self.end, &self.readings).into_pyobject(py)
    }
}

#[pyfunction]
pub(crate) fn restore_token(
    text: Py<PyString>,
    start: usize,
    end: usize,
    readings: Py<PyList>,
) -> Token {
    Token { text, start, end, readings }
}
