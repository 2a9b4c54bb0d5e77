//! The operations on transducers, by name.

use morfa::{Error, Transducer};
use pyo3::prelude::*;

use crate::arguments::choice;
use crate::net::Net;

type Unary = fn(&Transducer) -> Result<Transducer, Error>;
type Binary = fn(&Transducer, &Transducer) -> Result<Transducer, Error>;

const UNARY: [(&str, Unary); 8] = [
    ("complement", Transducer::complement),
    ("eliminate_flags", Transducer::eliminate_flags),
    ("invert", Transducer::invert),
    ("lower", Transducer::lower),
    ("minimize", Transducer::minimize),
    ("reverse", Transducer::reverse),
    ("star", Transducer::star),
    ("upper", Transducer::upper),
];

const BINARY: [(&str, Binary); 6] = [
    ("compose", Transducer::compose),
    ("concatenate", Transducer::concatenate),
    ("cross", Transducer::cross),
    ("intersect", Transducer::intersect),
    ("subtract", Transducer::subtract),
    ("union", Transducer::union),
];

#[pyfunction]
pub(crate) fn transform(py: Python<'_>, operation: &str, net: &Net) -> PyResult<Net> {
    let operation = choice("operation", operation, &UNARY)?;
    net.with_copy(py, move |net| operation(&net)).map(Net::of_transducer)
}

#[pyfunction]
pub(crate) fn combine(py: Python<'_>, operation: &str, left: &Net, right: &Net) -> PyResult<Net> {
    let (operation, right) = (choice("operation", operation, &BINARY)?, right.transducer(py)?);
    left.with_copy(py, move |left| operation(&left, &right)).map(Net::of_transducer)
}

#[pyfunction]
pub(crate) fn substitute(py: Python<'_>, net: &Net, old: String, new: String) -> PyResult<Net> {
    net.with_copy(py, move |net| net.substitute(&old, &new)).map(Net::of_transducer)
}
