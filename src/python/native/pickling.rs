//! The form of a pickle, which `morfa/_pickling.py` reads.

use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyString, PyTuple};

/// Raise it when the state of any kind changes, and go on reading the earlier ones.
pub(crate) const VERSION: u32 = 1;

/// What `__reduce__` returns.
pub(crate) fn reduce<'py>(
    py: Python<'py>,
    kind: &str,
    state: impl IntoPyObject<'py>,
) -> PyResult<Bound<'py, PyTuple>> {
    static RESTORE: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let restore = RESTORE.import(py, "morfa._pickling", "restore")?;
    (restore, (VERSION, PyString::intern(py, kind), state)).into_pyobject(py)
}
