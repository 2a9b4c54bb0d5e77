//! A net in its two forms, for lookup and for algebra, each made from the other when first needed.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use morfa::convert::{self, Format};
use morfa::inspect::Paradigms;
use morfa::{Analyzer, Budget, Error, Output, Product, Transducer};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::arguments::choice;
use crate::inspect::Speller;
use crate::job::{Job, Kept};
use crate::side::SideCheck;

const FORMATS: [(&str, Format); 8] = [
    ("morfa", Format::Morfa),
    ("att", Format::Att),
    ("att-foma", Format::AttFoma),
    ("foma", Format::Foma),
    ("hfst", Format::Hfst),
    ("hfstol", Format::Hfstol),
    ("hfstol-weighted", Format::HfstolWeighted),
    ("hfstol-unweighted", Format::HfstolUnweighted),
];

#[pyclass(module = "morfa._native", frozen)]
pub(crate) struct Net {
    /// At least one of these two is set.
    analyzer: OnceLock<Arc<Analyzer>>,
    transducer: OnceLock<Arc<Transducer>>,
    pub(crate) budget: Budget,
    pub(crate) side: SideCheck,
    pub(crate) paradigms: Kept<Paradigms>,
    pub(crate) speller: Kept<Speller>,
}

impl Net {
    fn empty(budget: &Budget) -> Self {
        Self {
            analyzer: OnceLock::new(),
            transducer: OnceLock::new(),
            budget: budget.clone(),
            side: SideCheck::new(false, false),
            paradigms: Kept::default(),
            speller: Kept::default(),
        }
    }

    pub(crate) fn of_analyzer(analyzer: Analyzer, budget: &Budget, side: SideCheck) -> Self {
        Self { analyzer: Arc::new(analyzer).into(), side, ..Self::empty(budget) }
    }

    pub(crate) fn of_transducer(transducer: Transducer) -> Self {
        let empty = Self::empty(transducer.budget());
        Self { transducer: Arc::new(transducer).into(), ..empty }
    }

    pub(crate) fn analyzer(&self, py: Python<'_>) -> PyResult<Arc<Analyzer>> {
        if let Some(analyzer) = self.analyzer.get() {
            return Ok(analyzer.clone());
        }
        let made = self.with_copy(py, |net| net.analyzer())?;
        Ok(self.analyzer.get_or_init(|| Arc::new(made)).clone())
    }

    pub(crate) fn transducer(&self, py: Python<'_>) -> PyResult<Arc<Transducer>> {
        if let Some(transducer) = self.transducer.get() {
            return Ok(transducer.clone());
        }
        let analyzer = Analyzer::clone(&*self.analyzer(py)?);
        let made = Job::new(&self.budget).run(py, move |_| Transducer::from_analyzer(&analyzer))?;
        Ok(self.transducer.get_or_init(|| Arc::new(made)).clone())
    }

    /// Runs `work` as a job, on a copy of the transducer that has the job's budget.
    pub(crate) fn with_copy<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(Transducer) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let transducer = self.transducer(py)?;
        Job::new(&self.budget).run(py, move |job| work(job.adopt(&transducer)))
    }
}

#[pymethods]
impl Net {
    #[staticmethod]
    fn from_bytes(py: Python<'_>, data: Vec<u8>) -> PyResult<Self> {
        Job::new(&Budget::default()).run(py, move |job| {
            let side = SideCheck::new(false, false);
            Ok(Self::of_analyzer(Analyzer::from_bytes(&data)?, &job.budget, side))
        })
    }

    fn to_bytes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        Ok(PyBytes::new(py, self.analyzer(py)?.as_bytes()))
    }

    /// Gives what the format could not hold.
    fn save(
        &self,
        py: Python<'_>,
        path: PathBuf,
        format: Option<&str>,
        invert: bool,
        inputs: Vec<PathBuf>,
    ) -> PyResult<Vec<String>> {
        let named = format.map(|name| choice("format", name, &FORMATS)).transpose()?;
        let format = named.or_else(|| Format::of_path(&path)).ok_or_else(|| {
            let path = path.display();
            PyValueError::new_err(format!("the name `{path}` shows no format: add `format=`"))
        })?;
        let product = if format == Format::Morfa { Product::Analyzer } else { Product::Other };
        self.with_copy(py, move |net| {
            let output = Output::new(path, product)?;
            let net = if invert { net.swap_sides() } else { net };
            let written = convert::write(format, &[("", &net)])?;
            output.write(&written.bytes, &inputs)?;
            Ok(written.losses)
        })
    }

    /// Its states and arcs, and whether it has no path.
    fn size(&self, py: Python<'_>) -> PyResult<(usize, usize, bool)> {
        let net = self.transducer(py)?;
        Ok((net.state_count(), net.arc_count(), net.is_empty()))
    }

    fn alphabet(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        Ok(self.analyzer(py)?.alphabet().map(str::to_owned).collect())
    }

    fn to_svg(&self, py: Python<'_>) -> PyResult<String> {
        self.with_copy(py, |net| net.to_svg())
    }

    fn to_dot(&self, py: Python<'_>) -> PyResult<String> {
        self.with_copy(py, |net| Ok(net.to_dot()))
    }
}
