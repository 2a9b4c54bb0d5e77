use super::*;
use crate::fst::{self, Budget, Builder, Fst, Sym, Symbols};

const DECLARED: [&str; 5] = ["ab", "abä", "bä", "+N", "a0"];
const NAMES: [&str; 5] = ["Root", "A", "B", "#", "Missing"];

struct Line {
    lexicon: usize,
    sides: [String; 2],
    next: usize,
    weight: u8,
}

fn random_lines(random: &mut fastrand::Rng) -> Vec<Line> {
    const BITS: [&str; 8] = ["a", "a", "b", "ä", "+N", "0", "%0", "%b"];
    let line = |index: usize| {
        let mut side = || -> String {
            (0..random.usize(..4)).map(|_| BITS[random.usize(..BITS.len())]).collect()
        };
        let sides = [side(), side()];
        let lexicon = if index < 3 { 2 - index } else { random.usize(..3) };
        Line { lexicon, sides, next: random.usize(..5), weight: random.u8(..8).saturating_sub(5) }
    };
    (0..14).map(line).collect()
}

/// Tries every declared symbol at every place.
fn split(side: &str, symbols: &mut Symbols) -> Vec<Sym> {
    let marked = side.replace("%0", "Z").replace('%', "");
    let (plain, mut at) = (marked.replace('Z', "0"), 0);
    let mut found = Vec::new();
    while let Some(letter) = plain[at..].chars().next() {
        let matching = DECLARED.into_iter().filter(|name| plain[at..].starts_with(name));
        let name = matching.max_by_key(|name| name.len()).map_or(letter.to_string(), String::from);
        let is_epsilon = marked[at..].starts_with('0');
        found.push(if is_epsilon { Sym::EPSILON } else { symbols.intern(&name) });
        at += name.len();
    }
    found
}

/// A chain of states for each entry.
fn reference(lines: &[Line], symbols: &mut Symbols, alphabet: &[Sym]) -> Fst {
    let mut net = Builder::default();
    while net.state_count() < NAMES.len() {
        net.add_state();
    }
    net.set_final(3.into(), 0.0);
    for line in lines {
        let [upper, lower] = line.sides.each_ref().map(|side| split(side, symbols));
        let mut state = fst::StateId::new(line.lexicon);
        for at in 0..upper.len().max(lower.len()) {
            let symbol = |side: &[Sym]| side.get(at).copied().unwrap_or(Sym::EPSILON);
            let target = net.add_state();
            net.add_arc(state, fst::Arc::new(symbol(&upper), symbol(&lower), target));
            state = target;
        }
        net.add_arc(state, fst::Arc::epsilon(line.weight.into(), fst::StateId::new(line.next)));
    }
    net.finish(alphabet)
}

/// The lightest weight of each string of at most five pairs.
fn paths(net: &Fst) -> std::collections::BTreeMap<Vec<u64>, u32> {
    let net = net.remove_epsilons(&Budget::default()).unwrap();
    let mut found = std::collections::BTreeMap::new();
    let mut waiting = vec![(Fst::START, Vec::new(), 0.0)];
    while let Some((state, labels, weight)) = waiting.pop() {
        for arc in net.arcs(state).iter().filter(|_| labels.len() < 5) {
            waiting.push((arc.target, [&labels[..], &[arc.label()]].concat(), weight + arc.weight));
        }
        if net.is_final(state) {
            let best = found.entry(labels).or_insert(u32::MAX);
            *best = (*best).min((weight + net.final_weight(state)) as u32);
        }
    }
    found
}

#[test]
fn the_net_is_that_of_one_chain_for_each_entry() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut compared = 0;
    for _ in 0..300 {
        let lines = random_lines(&mut random);
        let mut text = format!("Multichar_Symbols {}\n", DECLARED.join(" "));
        for Line { lexicon, sides: [upper, lower], next, weight } in &lines {
            let (lexicon, next) = (NAMES[*lexicon], NAMES[*next]);
            text += &format!("LEXICON {lexicon}\n{upper}:{lower} {next} \"weight: {weight}\" ;\n");
        }
        let mut cx = Context::on_disk();
        let file = cx.sources.add("g.lexc", text.as_str());
        let (_, lexicon) = read(&mut cx, &[file], &Scope::default()).unwrap();
        let built = lexicon.build(&[], &Budget::default()).unwrap();
        let expected = paths(&reference(&lines, &mut cx.symbols, built.alphabet()));
        assert_eq!(paths(&built), expected, "{text}");
        compared += expected.len();
    }
    assert!(compared > 1000);
}

#[test]
fn no_text_upsets_the_lints() {
    const BITS: &[&str] = &[
        "+", "N", "+N", "@", "@P.F.A@", "@R.F.B@", "@P.F@", "%<", ">", "{", "}", "[", "]", "^",
        "0", "%0", "1", "c", "h", "ch", "é", "e", "\u{301}", "\u{958}", "\u{441}", "я", "\u{a0}",
        "\u{200d}", "%\n", "% ", "/", "@ZERO@",
    ];
    let mut random = fastrand::Rng::with_seed(3);
    let mut kinds = std::collections::BTreeSet::new();
    for _ in 0..400 {
        let mut word = || -> String {
            (0..random.usize(1..4)).map(|_| BITS[random.usize(..BITS.len())]).collect()
        };
        let [a, b, c, d, e, f, g] = std::array::from_fn(|_| word());
        let text = format!(
            "Multichar_Symbols +N ch @P.F.A@ @R.F.B@ @P.F@ {a}\nLEXICON Root\n{b}:{c} Root ;\n\
             {d} A ;\nLEXICON A\n{e}: A ;\n{f} ;\n# ;\nLEXICON {g}\n"
        );
        let mut cx = Context::on_disk();
        cx.options.syntax.dialect = if random.bool() { Dialect::Foma } else { Dialect::Standard };
        let file = cx.sources.add("g.lexc", text.as_str());
        assert!(read(&mut cx, &[file], &Scope::default()).is_ok(), "{text}");
        for warning in cx.diagnostics {
            let name = warning.name.unwrap();
            assert!(crate::project::check_warning_name(name).is_ok(), "{name}");
            assert!(cx.sources.message(warning).render(false).contains("g.lexc"));
            kinds.insert(name);
        }
    }
    assert!(kinds.len() > 10, "the texts reach too few lints: {kinds:?}");
}
