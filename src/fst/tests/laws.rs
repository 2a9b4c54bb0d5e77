//! Each operation against its definition on strings, and the laws that tie them together.

use super::{Relation, Shape, World, lightest};
use crate::fst::{Arc, Builder, FlagMode, Fst, OperationError, Side, Sym, postorder};

fn worlds(count: u64) -> impl Iterator<Item = (u64, World)> {
    (0..count).map(|seed| (seed, World::new(seed)))
}

#[test]
fn minimizing_and_removing_epsilons_keep_the_weighted_relation() {
    for (seed, mut world) in worlds(150) {
        let net = world.net(Shape::ANY);
        let expected = world.relation(&net, 2);
        assert_eq!(
            world.relation(&net.remove_epsilons(&world.budget).unwrap(), 2),
            expected,
            "seed {seed}"
        );
        assert_eq!(world.relation(&net.trim(), 2), expected, "seed {seed}");
        assert_eq!(world.relation(&world.minimal(net), 2), expected, "seed {seed}");
    }
}

#[test]
fn the_live_states_are_those_that_the_reversed_net_reaches() {
    for seed in 0..200 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut builder = Builder::with_states(40);
        builder.set_final(random.u32(..40).into(), 0.0);
        for _ in 0..random.usize(30..90) {
            builder.add_arc(random.u32(..40).into(), Arc::epsilon(0.0, random.u32(..40).into()));
        }
        let net = builder.finish(&[]);
        let reversed = net.reverse();
        let reached = postorder(41, |state| reversed.arcs(state).iter().map(|arc| arc.target));
        let expected = Vec::from_iter(net.states().map(|state| reached.contains(&(state + 1))));
        assert_eq!(net.live_states(), expected, "seed {seed}");
    }
}

#[test]
fn refinement_finds_as_few_states_as_reversing_twice() {
    for (seed, mut world) in worlds(400) {
        let shape = Shape { weights: false, ..Shape::ANY };
        let parts = [world.net(shape), world.net(shape), world.net(shape)];
        let joined = Fst::concatenate(&[&parts[0], &parts[1]], &world.budget).unwrap();
        let net = joined.shuffle(&parts[2], &world.budget).unwrap().trim();
        let turn = |net: &Fst| net.reverse().determinize(&world.budget).unwrap().trim();
        let slow = turn(&turn(&net));
        let fast = world.minimal(net);
        assert_eq!(
            (fast.state_count(), fast.all_arcs()),
            (slow.state_count(), slow.all_arcs()),
            "seed {seed}"
        );
    }
}

#[test]
fn composition_joins_on_the_middle_string() {
    for (seed, mut world) in worlds(300) {
        let (a, b) = (world.net(Shape::FINITE), world.net(Shape::FINITE));
        let (first, second) = (world.relation(&a, 3), world.relation(&b, 3));
        let expected = lightest(first.iter().flat_map(|((upper, middle), weight)| {
            let matching = second
                .range((middle.clone(), Vec::new())..)
                .take_while(move |((other, _), _)| other == middle);
            matching.map(move |((_, lower), more)| ((upper.clone(), lower.clone()), weight + more))
        }));
        let composed = a.compose(&b, FlagMode::Ordinary, &world.budget).unwrap();
        assert_eq!(world.relation(&composed, 3), expected, "seed {seed}");
    }
}

#[test]
fn composition_is_associative_and_inverts_backwards() {
    for (seed, mut world) in worlds(100) {
        let [a, b, c] = [(); 3].map(|()| world.net(Shape::ANY));
        let compose =
            |a: &Fst, b: &Fst| a.compose(b, FlagMode::Ordinary, &world.budget).unwrap().trim();
        let expected = world.relation(&compose(&compose(&a, &b), &c), 2);
        assert_eq!(world.relation(&compose(&a, &compose(&b, &c)), 2), expected, "seed {seed}");
        let backwards = compose(&compose(&c.invert(), &b.invert()), &a.invert());
        assert_eq!(world.relation(&backwards.invert(), 2), expected, "seed {seed}");
    }
}

#[test]
fn a_pipeline_gives_the_same_paths_as_composing_in_turn() {
    for (seed, mut world) in worlds(120) {
        let flags =
            [FlagMode::Ordinary, FlagMode::Unmatched, FlagMode::Invisible][seed as usize % 3];
        let flag = Fst::one_of(&[world.symbols.intern("@P.F.A@"), Sym::EPSILON]);
        let shape = Shape { weights: false, ..Shape::ANY };
        let (start, end) = (world.net(shape), world.net(shape));
        let net = world.minimal(Fst::concatenate(&[&start, &flag, &end], &world.budget).unwrap());
        let mut rules = Vec::new();
        while rules.len() < 2 + seed as usize % 3 {
            let (change, budget) = (world.net(Shape { cycles: false, ..shape }), &world.budget);
            let rule = Fst::union(&[&change, &Fst::any()], budget)
                .unwrap()
                .repeat(0, None, budget)
                .unwrap();
            rules.extend(Some(world.minimal(rule)).filter(|rule| rule.fits_pipeline(flags)));
        }
        let budget = &world.budget;
        let in_turn = rules
            .iter()
            .fold(net.clone(), |net, rule| net.compose(rule, flags, budget).unwrap().trim());
        let at_once = net
            .compose_through(&rules.iter().collect::<Vec<_>>(), flags, usize::MAX, budget)
            .unwrap()
            .unwrap();
        assert_eq!(world.minimal(at_once), world.minimal(in_turn), "seed {seed}");
    }
}

#[test]
fn rational_operations_follow_their_definitions() {
    let product = |a: &Relation, b: &Relation| {
        let joined = a.iter().flat_map(|(x, v)| {
            b.iter().map(move |(y, w)| (([&*x.0, &y.0].concat(), [&*x.1, &y.1].concat()), v + w))
        });
        lightest(joined.filter(|((upper, lower), _)| upper.len().max(lower.len()) <= 2))
    };
    for (seed, mut world) in worlds(40) {
        let (a, b) = (world.net(Shape::ANY), world.net(Shape::FINITE));
        let (first, second) = (world.relation(&a, 2), world.relation(&b, 2));
        let check = |net: Result<Fst, OperationError>, expected: Relation| {
            assert_eq!(world.relation(&net.unwrap(), 2), expected, "seed {seed}")
        };
        check(
            Fst::union(&[&a, &b], &world.budget),
            lightest(first.clone().into_iter().chain(second.clone())),
        );
        check(Fst::concatenate(&[&a, &b], &world.budget), product(&first, &second));
        check(
            b.repeat(1, Some(2), &world.budget),
            lightest(second.clone().into_iter().chain(product(&second, &second))),
        );
        let plus = b.repeat(1, None, &world.budget).unwrap();
        check(
            Fst::concatenate(&[&b.repeat(0, None, &world.budget).unwrap(), &b], &world.budget),
            world.relation(&plus, 2),
        );
        let backwards = |word: &[Sym]| word.iter().rev().copied().collect();
        check(
            Ok(a.reverse()),
            lightest(
                first.iter().map(|((upper, lower), &weight)| {
                    ((backwards(upper), backwards(lower)), weight)
                }),
            ),
        );
    }
}

#[test]
fn boolean_operations_follow_membership() {
    for (seed, mut world) in worlds(200) {
        let (a, b) = (world.net(Shape::LANGUAGE), world.net(Shape::LANGUAGE));
        let budget = world.budget.clone();
        let (both, only, outside) = (
            a.intersect(&b, &budget).unwrap(),
            a.subtract(&b, &budget).unwrap(),
            a.complement(&budget).unwrap(),
        );
        let (contains, once) = (a.contains(&budget).unwrap(), a.contains_one(&budget).unwrap());
        let (both, only, contains, once) = (
            world.minimal(both),
            world.minimal(only),
            world.minimal(contains),
            world.minimal(once),
        );
        for _ in 0..20 {
            let word = world.word(4);
            let (in_a, in_b) = (world.accepts(&a, &word), world.accepts(&b, &word));
            assert_eq!(world.accepts(&both, &word), in_a && in_b, "seed {seed}");
            assert_eq!(world.accepts(&only, &word), in_a && !in_b, "seed {seed}");
            assert_eq!(world.accepts(&outside, &word), !in_a, "seed {seed}");
            let spans = (0..=word.len()).flat_map(|end| (0..=end).map(move |start| start..end));
            let matches = spans.filter(|span| world.accepts(&a, &word[span.clone()])).count();
            assert_eq!(world.accepts(&contains, &word), matches > 0, "seed {seed}");
            assert_eq!(world.accepts(&once, &word), matches == 1, "seed {seed}");
        }
    }
}

#[test]
fn a_cross_product_pairs_every_two_strings() {
    for (seed, mut world) in worlds(40) {
        let shape = Shape { pairs: false, ..Shape::ANY };
        let (a, b) = (world.net(shape), world.net(shape));
        let (first, second) = (world.relation(&a, 2), world.relation(&b, 2));
        let expected = lightest(first.iter().flat_map(|(x, v)| {
            second.iter().map(move |(y, w)| ((x.0.clone(), y.1.clone()), v + w))
        }));
        let crossed = a.cross(&b, &world.budget).unwrap();
        assert_eq!(world.relation(&crossed, 2), expected, "seed {seed}");
        let uppers = world.relation(&crossed.project(Side::Upper), 2);
        assert!(second.is_empty() || uppers.keys().eq(first.keys()), "seed {seed}");
    }
}

#[test]
fn eliminating_flags_keeps_the_paths_that_obey_them() {
    let names = [
        "@P.F.A@", "@N.F.A@", "@U.F.B@", "@R.F.A@", "@D.F@", "@C.F@", "@U.G.A@", "@D.G.A@",
        "@R.G@", "@E.F.G@",
    ];
    for (seed, mut world) in worlds(300) {
        let flags: Vec<Sym> = names.iter().map(|name| world.symbols.intern(name)).collect();
        let mut builder = Builder::default();
        for state in 0..4 {
            let next = builder.add_state();
            for _ in 0..3 {
                let (flag, letter, middle) = (
                    flags[world.rng.usize(..flags.len())],
                    world.letters[world.rng.usize(..3)],
                    next,
                );
                let (upper, lower) =
                    [(flag, flag), (flag, flag), (flag, letter), (letter, flag), (letter, letter)]
                        [world.rng.usize(..5)];
                builder.add_arc(state.into(), Arc::new(upper, lower, middle));
            }
        }
        builder.set_final(4.into(), 0.0);
        let net = builder.finish(&[]);
        let obeyed = |word: &[Sym]| {
            let mut flags =
                word.iter().filter(|symbol| symbol.is_flag()).map(|&flag| world.symbols.name(flag));
            flags.try_fold(crate::symbols::reference::Features::default(), |features, flag| {
                features.after(flag)
            })?;
            Some(word.iter().copied().filter(|symbol| !symbol.is_flag()).collect())
        };
        let paths = world.relation(&net, 4).into_iter();
        let expected = lightest(paths.filter_map(|((upper, lower), weight)| {
            Some(((obeyed(&upper)?, obeyed(&lower)?), weight))
        }));
        let plain = net.eliminate_flags(None, &world.symbols, &world.budget).unwrap();
        assert_eq!(world.relation(&plain, 4), expected, "seed {seed}");
    }
}

#[test]
fn components_hold_the_states_that_reach_each_other() {
    for (seed, mut world) in worlds(200) {
        let net = world.net(Shape::ANY).shuffle(&world.net(Shape::ANY), &world.budget).unwrap();
        let mut reaches: Vec<u64> = net
            .states()
            .map(|state| net.arcs(state).iter().fold(0, |set, arc| set | 1 << arc.target.index()))
            .collect();
        for middle in 0..reaches.len() {
            let onward = reaches[middle];
            reaches
                .iter_mut()
                .filter(|set| **set >> middle & 1 == 1)
                .for_each(|set| *set |= onward);
        }
        let components = net.components(|_| true);
        for (a, b) in (0..reaches.len()).flat_map(|a| (0..=a).map(move |b| (a, b))) {
            let together = components.of_node[a] == components.of_node[b]
                && components.cyclic[components.of_node[a] as usize];
            assert_eq!(
                together,
                reaches[a] >> b & 1 == 1 && reaches[b] >> a & 1 == 1,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_negative_loop_that_reads_nothing_is_refused() {
    let budget = World::new(0).budget;
    let looped = Fst::empty_string().weighed(-1.0).repeat(0, None, &budget).unwrap();
    assert!(matches!(looped.minimize(&budget), Err(OperationError::Undefined(_))));
}
