use crate::fst::{Budget, FlagMode, Fst, Refusal};
use std::sync::Arc;

pub(super) fn compose_all(
    factors: Vec<Arc<Fst>>,
    flags: FlagMode,
    budget: &Budget,
) -> Result<Arc<Fst>, Refusal> {
    let mut factors = factors.into_iter();
    let mut all = factors.next().unwrap();
    for next in factors {
        let raw = all.compose(&next, flags, budget)?;
        let n = (raw.state_count(), raw.arc_count());
        all = Arc::new(raw.minimize(budget)?);
        if std::env::var_os("TRACE").is_some() {
            eprintln!(
                "{} {} -> {n:?} {} {}",
                next.state_count(),
                next.arc_count(),
                all.state_count(),
                all.arc_count()
            );
        }
    }
    Ok(all)
}
