//! Listing a net's words, some at a time.

use morfa::inspect::{Listing, Word};
use morfa::{Error, Transducer};
use pyo3::prelude::*;

use crate::arguments::choice;
use crate::job::Kept;
use crate::net::Net;

type Rest<'a> = Box<dyn Iterator<Item = Result<Word, Error>> + Send + 'a>;

self_cell::self_cell!(
    struct Cursor {
        owner: Transducer,
        #[not_covariant]
        dependent: Rest,
    }
);

/// For one generator, which ends at the first error. After that, it would start again.
#[pyclass(module = "morfa._native", frozen)]
pub(crate) struct Words {
    net: Py<Net>,
    listing: Listing,
    cursor: Kept<Cursor>,
}

#[pymethods]
impl Words {
    #[new]
    fn new(net: Py<Net>, sides: &str) -> PyResult<Self> {
        let choices =
            [("upper", Listing::UPPER), ("lower", Listing::LOWER), ("both", Listing::PAIRS)];
        Ok(Self { net, listing: choice("sides", sides, &choices)?, cursor: Kept::default() })
    }

    /// The next `count`, or the last few.
    fn take(&self, py: Python<'_>, count: usize) -> PyResult<Vec<(String, String)>> {
        let (net, listing) = (self.net.get(), self.listing);
        let transducer = net.transducer(py)?;
        self.cursor.run(py, &net.budget, move |cursor, job| {
            let cursor = cursor.get_or_insert_with(|| {
                Cursor::new(job.adopt(&transducer), |net| Box::new(net.words(listing)))
            });
            let sides = |word: Word| (word.upper, word.lower);
            cursor.with_dependent_mut(|_, rest| {
                rest.take(count).map(|word| word.map(sides)).collect()
            })
        })
    }
}
