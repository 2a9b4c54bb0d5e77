//! The report of `compile --timings`.

use std::io::{self, Write};
use std::time::Duration;

use morfa::Compiled;

const SLOWEST: usize = 10;

pub(super) fn print(compiled: &Compiled, writing: Duration, total: Duration) -> io::Result<()> {
    let mut out = io::stderr().lock();
    let millis = |time: Duration| time.as_secs_f64() * 1000.0;
    let totals = compiled.timings();
    writeln!(out, "Phases (threads overlap, so they may add up to more than the total):")?;
    for phase in totals.iter().filter(|timing| timing.rule.is_none()) {
        writeln!(out, "{:>10.1} ms  {}", millis(phase.time), phase.name)?;
    }
    writeln!(out, "{:>10.1} ms  lay out and write", millis(writing))?;
    let (states, arcs) = (compiled.transducer().state_count(), compiled.transducer().arc_count());
    writeln!(out, "{:>10.1} ms  total, for {states} states and {arcs} arcs", millis(total))?;
    writeln!(out, "Slowest rules and expressions:")?;
    for (timing, place) in
        totals.iter().filter_map(|timing| Some((timing, timing.rule.as_ref()?))).take(SLOWEST)
    {
        writeln!(
            out,
            "{:>10.1} ms  {}:{}  {}",
            millis(timing.time),
            place.path.display(),
            place.line,
            timing.name
        )?;
    }
    Ok(())
}
