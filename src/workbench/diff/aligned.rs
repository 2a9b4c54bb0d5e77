//! The coarse approximation: paths that the other net does not have arc for arc.

use crate::fst::{Arc, Budget, Fst, Interner, NOT_FINAL, OperationError, Rows, Side, StateId, Sym};

/// The paths of `own`, less those that `other` has with the same pairs and weights. Trimmed.
///
/// Follows one path of `other`, so it takes away the most if that is deterministic. Linear in the
/// reachable product, which for two versions of a net is about the size of one.
pub(super) fn unmatched(own: &Fst, other: &Fst, budget: &Budget) -> Result<Fst, OperationError> {
    const ASTRAY: StateId = StateId::NONE;
    let mut places = Interner::default();
    places.append((Fst::START, Fst::START));
    // Most states have one partner, and may go astray: neither needs hashing.
    let mut first = vec![[None; 2]; own.state_count()];
    first[Fst::START][0] = Some((Fst::START, Fst::START));
    let mut rows = Rows::with_capacity(own.state_count(), own.arc_count());
    while let Some((state, partner)) = places.get(rows.state_count()) {
        let mut others = if partner == ASTRAY { &[] } else { other.arcs(partner) };
        for arc in own.arcs(state) {
            others = &others
                [others.iter().take_while(|other_arc| order(other_arc) < order(arc)).count()..];
            let twin = others.first().filter(|other_arc| order(other_arc) == order(arc));
            let place = (arc.target, twin.map_or(ASTRAY, |twin| twin.target));
            let slot = &mut first[arc.target][usize::from(twin.is_none())];
            let target = match *slot.get_or_insert_with(|| (place.1, places.append(place))) {
                (known, number) if known == place.1 => number,
                _ => places.intern(place),
            };
            rows.push(Arc { target, ..*arc });
        }
        // Where the other is lighter, the comparison the other way round keeps the path.
        let weight = own.final_weight(state);
        let is_matched = partner != ASTRAY && other.final_weight(partner) <= weight;
        rows.end_state(if is_matched { NOT_FINAL } else { weight });
        budget.check(rows.bytes() + places.bytes())?;
    }
    Ok(rows.finish_over(own.alphabet().to_vec()).trim())
}

/// For each state of `own`, whether `other` lacks the paths that lead there. Linear.
pub(super) fn astray(own: &Fst, other: &Fst) -> Vec<bool> {
    let mut partners = vec![None; own.state_count()];
    partners[Fst::START] = Some(Fst::START);
    let mut pending = vec![Fst::START];
    while let Some(state) = pending.pop() {
        let others = partners[state].map_or(&[][..], |partner| other.arcs(partner));
        for arc in own.arcs(state) {
            let twin = others.binary_search_by_key(&order(arc), order).ok();
            if let (Some(twin), None) = (twin, partners[arc.target]) {
                partners[arc.target] = Some(others[twin].target);
                pending.push(arc.target);
            }
        }
    }
    partners.iter().map(Option::is_none).collect()
}

/// The flags at which the paths of `own` part from `other`, if they part at nothing else. Linear.
pub(super) fn parting_flags(own: &Fst, other: &Fst, side: Side) -> Vec<Sym> {
    if !own.has_flags() {
        return Vec::new();
    }
    let (astray, mut symbols) = (astray(own, other), Vec::new());
    for state in own.states().filter(|&state| !astray[state]) {
        symbols.extend(
            own.arcs(state).iter().filter(|arc| astray[arc.target]).map(|arc| arc.on(side)),
        );
    }
    if symbols.iter().all(|symbol| symbol.is_flag()) { symbols } else { Vec::new() }
}

/// The pair and the weight.
fn order(arc: &Arc) -> u128 {
    arc.key() >> u32::BITS
}
