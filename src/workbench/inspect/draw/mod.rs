//! Pictures of nets: DOT for Graphviz, and SVG laid out here.
//!
//! The layout is Sugiyama's: `columns` ranks the states and orders each column, `heights` places
//! them, and `svg` runs the arrows through the places kept for them.

mod caption;
mod columns;
mod diagram;
mod dot;
mod heights;
mod svg;

use crate::fst::{Fst, Symbols};
use crate::report::Error;
use diagram::Diagram;

const MAX_STATES: usize = 150;
const MAX_ARROWS: usize = 250;

/// Refuses a net whose picture could not be read.
pub(crate) fn check_size(fst: &Fst) -> Result<(), Error> {
    let arrows = |state| {
        let mut targets: Vec<_> = fst.arcs(state).iter().map(|arc| arc.target).collect();
        targets.sort_unstable();
        targets.dedup();
        targets.len()
    };
    let (states, arrows) = (fst.state_count(), fst.states().map(arrows).sum::<usize>());
    if states <= MAX_STATES && arrows <= MAX_ARROWS {
        return Ok(());
    }
    Err(Error::new(format!(
        "the net is too large to read as a picture: it has {states} states and {arrows} arrows, \
         and the limits are {MAX_STATES} and {MAX_ARROWS}"
    )))
}

/// Graphviz source for a net of any size.
pub(crate) fn to_dot(fst: &Fst, symbols: &Symbols) -> String {
    dot::write(&Diagram::new(fst, symbols))
}

/// A finished picture, of a net that passes [`check_size`].
pub(crate) fn to_svg(fst: &Fst, symbols: &Symbols) -> Result<String, Error> {
    check_size(fst)?;
    Ok(svg::write(&Diagram::new(fst, symbols)))
}
