//! The algebra against sets of strings, and states and arcs.

use std::collections::BTreeSet;

use morfa::diff::{Verdict, compare};
use morfa::inspect::Listing;
use morfa::{Arc, State, Symbol, Transducer, TransducerBuilder};

type Relation = BTreeSet<(String, String)>;

fn random_relation(random: &mut fastrand::Rng) -> Relation {
    let mut text = || (0..random.usize(..3)).map(|_| random.char('a'..='b')).collect::<String>();
    (0..4).map(|_| (text(), text())).collect()
}

/// One path a pair, padded at the end.
fn built(relation: &Relation) -> Transducer {
    let mut builder = TransducerBuilder::new();
    for (upper, lower) in relation {
        let mut state = State::START;
        for at in 0..upper.len().max(lower.len()) {
            let [upper, lower] =
                [upper, lower].map(|text| text.get(at..=at).map_or(Symbol::Epsilon, Symbol::Named));
            let target = builder.add_state();
            builder.add_arc(state, Arc::new(upper, lower, target)).unwrap();
            state = target;
        }
        builder.set_final(state, 0.0).unwrap();
    }
    builder.build()
}

fn listed(net: Result<Transducer, morfa::Error>) -> Relation {
    net.unwrap()
        .words(Listing::PAIRS)
        .map(Result::unwrap)
        .map(|word| (word.upper, word.lower))
        .collect()
}

#[test]
fn each_operation_does_what_it_does_to_sets() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let (left, right) = (random_relation(&mut random), random_relation(&mut random));
        let (a, b) = (built(&left), built(&right));
        let both = || left.iter().flat_map(|first| right.iter().map(move |second| (first, second)));
        let each = |change: fn(&str, &str) -> (String, String)| {
            Relation::from_iter(left.iter().map(|(upper, lower)| change(upper, lower)))
        };
        assert_eq!(listed(a.union(&b)), &left | &right);
        assert_eq!(listed(a.intersect(&b)), &left & &right);
        assert_eq!(listed(a.subtract(&b)), &left - &right);
        assert_eq!(
            listed(a.concatenate(&b)),
            both().map(|(x, y)| (x.0.clone() + &y.0, x.1.clone() + &y.1)).collect()
        );
        assert_eq!(
            listed(a.compose(&b)),
            both().filter(|(x, y)| x.1 == y.0).map(|(x, y)| (x.0.clone(), y.1.clone())).collect()
        );
        assert_eq!(listed(a.cross(&b)), both().map(|(x, y)| (x.0.clone(), y.1.clone())).collect());
        assert_eq!(listed(a.invert()), each(|upper, lower| (lower.into(), upper.into())));
        assert_eq!(
            listed(a.reverse()),
            each(|upper, lower| (upper.chars().rev().collect(), lower.chars().rev().collect()))
        );
        assert_eq!(listed(a.upper()), each(|upper, _| (upper.into(), upper.into())));
        assert_eq!(listed(a.lower()), each(|_, lower| (lower.into(), lower.into())));
        assert_eq!(
            listed(a.substitute("a", "")),
            each(|upper, lower| (upper.replace('a', ""), lower.replace('a', "")))
        );
        assert_eq!(
            listed(a.complement().unwrap().intersect(&b.upper().unwrap())).len(),
            (&listed(b.upper()) - &left).len()
        );
    }
}

#[test]
fn a_net_can_be_rebuilt_from_its_arcs() {
    let net =
        Transducer::regex(r#"["@P.F.A@" a::1.5 | ?:b | [? - x]]* "@R.F.A@" [c -> 0]"#).unwrap();
    let mut builder = TransducerBuilder::new();
    net.alphabet().for_each(|name| builder.add_symbol(name));
    net.states().skip(1).for_each(|state| assert_eq!(builder.add_state(), state));
    for state in net.states() {
        net.arcs(state).for_each(|arc| builder.add_arc(state, arc).unwrap());
        net.final_weight(state)
            .into_iter()
            .for_each(|weight| builder.set_final(state, weight).unwrap());
    }
    let copy = builder.build();
    assert_eq!(copy.analyzer().unwrap().as_bytes(), net.analyzer().unwrap().as_bytes());
    assert_ne!(
        compare(&net, &copy.eliminate_flags().unwrap(), &Default::default()).unwrap().verdict(),
        Verdict::Different
    );
}

#[test]
fn a_malformed_arc_is_refused() {
    let (mut builder, start) = (TransducerBuilder::new(), State::START);
    let foreign = TransducerBuilder::new().add_state();
    let arc = Arc::new(Symbol::Named("a"), Symbol::Epsilon, start);
    assert!(builder.add_arc(foreign, arc).is_err() && builder.set_final(foreign, 0.0).is_err());
    assert!(builder.add_arc(start, arc.weighing(f32::NAN)).is_err());
    assert!(builder.add_arc(start, Arc::new(Symbol::Identity, Symbol::Unknown, start)).is_err());
    assert_eq!(builder.build().arcs(foreign).len(), 0);
}
