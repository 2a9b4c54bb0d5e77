//! Checking what Python passes.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyIterator, PyString};

/// A count of at least 1.
pub(crate) fn count(name: &str, value: i64) -> PyResult<usize> {
    let count = usize::try_from(value).ok().filter(|&count| count > 0);
    count.ok_or_else(|| PyValueError::new_err(format!("{name} must be at least 1, not {value}")))
}

pub(crate) fn optional_count(name: &str, value: Option<i64>) -> PyResult<Option<usize>> {
    value.map(|value| count(name, value)).transpose()
}

/// The one of `choices` that `value` names.
pub(crate) fn choice<T: Copy>(name: &str, value: &str, choices: &[(&str, T)]) -> PyResult<T> {
    let chosen = choices.iter().find(|(spelling, _)| *spelling == value);
    chosen.map(|&(_, chosen)| chosen).ok_or_else(|| {
        let names = Vec::from_iter(choices.iter().map(|(spelling, _)| format!("'{spelling}'")));
        PyValueError::new_err(format!("{name} must be one of {}, not '{value}'", names.join(", ")))
    })
}

/// Refuses a lone string, which would pass for its letters.
pub(crate) fn iterate<'py>(strings: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyIterator>> {
    if strings.is_instance_of::<PyString>() || strings.is_instance_of::<PyBytes>() {
        return Err(PyTypeError::new_err("expected an iterable of strings, not one string"));
    }
    strings.try_iter()
}

/// The item at `position` of an iterable of strings.
#[inline]
pub(crate) fn string_at<'a>(item: &'a Bound<'_, PyAny>, position: usize) -> PyResult<&'a str> {
    match item.cast::<PyString>() {
        Ok(string) => string.to_str(),
        Err(_) => {
            let kind = item.get_type().name()?;
            Err(PyTypeError::new_err(format!("item {position} must be a str, not {kind}")))
        }
    }
}
