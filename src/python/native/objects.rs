//! Making the objects that a corpus has millions of, so that the garbage collector passes them by.
//!
//! Going through them again and again took two thirds of the time of a loop over `analyze`. They hold
//! nothing that leads back to them, and CPython treats a tuple of strings in the same way. The price is
//! a leak for a caller who appends to a `Results` something that holds it.

use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyList, PyType};
use pyo3::{PyClass, ffi};

/// An empty `morfa.Results`. That class is Python's, as the stable ABI cannot extend `list`.
#[inline]
pub(crate) fn new_results(py: Python<'_>) -> PyResult<Bound<'_, PyList>> {
    static RESULTS: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    Ok(untracked(RESULTS.import(py, "morfa._results", "Results")?.call0()?.cast_into()?))
}

#[inline]
pub(crate) fn new_object<T>(py: Python<'_>, value: T) -> PyResult<Bound<'_, T>>
where
    T: PyClass + Into<PyClassInitializer<T>>,
{
    Bound::new(py, value).map(untracked)
}

#[inline]
fn untracked<T>(object: Bound<'_, T>) -> Bound<'_, T> {
    // SAFETY: the object is alive, the GIL is held, and only what is tracked is untracked. The
    // deallocators of lists and of pyo3's classes take objects in either state.
    unsafe {
        if ffi::PyObject_GC_IsTracked(object.as_ptr()) != 0 {
            ffi::PyObject_GC_UnTrack(object.as_ptr().cast());
        }
    }
    object
}
