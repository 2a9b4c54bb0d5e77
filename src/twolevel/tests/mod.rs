//! The compiled rules against a reference on strings, and the lookahead against its absence.

mod reference;

use std::sync::Arc;

use fastrand::Rng;

use self::reference::{PAIRS, Rule};
use super::letters::Letters;
use super::lookahead::Lookahead;
use super::product::Product;
use super::{Breach, Rules};
use crate::compile::Context;
use crate::compile::twolc::compile;
use crate::fst::{Arc as Transition, Budget, Builder, Fst, Sym};
use crate::source::Diagnostic;

fn compiled(text: &str) -> (Context, Arc<Rules>) {
    let mut cx = Context::on_disk();
    let file = cx.sources.add("rules.twol", text);
    let rules = compile(&mut cx, file).unwrap_or_else(|_| panic!("{text}\n{:?}", cx.diagnostics));
    (cx, rules)
}

fn random_rules(rng: &mut Rng) -> Vec<Rule> {
    (0..rng.usize(1..4)).map(|_| Rule::random(rng)).collect()
}

fn symbol(cx: &mut Context, letter: char) -> Sym {
    if letter == '0' { Sym::EPSILON } else { cx.symbols.intern_char(letter) }
}

fn product(lexicon: &Fst, rules: &Rules, look_ahead: bool) -> Fst {
    let (budget, letters) = (Budget::default(), Letters::of(lexicon, rules));
    let lookahead = match look_ahead {
        true => Lookahead::of(lexicon, rules, &letters, &budget).unwrap(),
        false => Lookahead::blind(lexicon, rules),
    };
    let mut product = Product::new(lexicon, rules, &letters, &lookahead);
    product.guesses.check(look_ahead);
    product.build(&budget).unwrap().minimize(&budget).unwrap()
}

#[test]
fn judging_and_composing_agree_with_the_reference() {
    let mut verdicts = [0; 2];
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let rules = random_rules(&mut rng);
        let text = reference::text(&rules);
        let (mut cx, compiled) = compiled(&text);
        for _ in 0..12 {
            let word: Vec<_> =
                (0..rng.usize(..5)).map(|_| PAIRS[rng.usize(..PAIRS.len())]).collect();
            let expected = reference::accepts(&rules, &word);
            verdicts[usize::from(expected)] += 1;
            let pairs: Vec<_> = word
                .iter()
                .map(|pair| (symbol(&mut cx, pair.0), symbol(&mut cx, pair.1)))
                .collect();
            assert_eq!(compiled.judge(&pairs).is_empty(), expected, "judging {word:?} by\n{text}");

            let lexical: Vec<_> = pairs
                .iter()
                .map(|pair| (pair.0, pair.0))
                .filter(|pair| pair.0 != Sym::EPSILON)
                .collect();
            let net = product(&Fst::path(&lexical), &compiled, true);
            let follow = |state, pair: &(Sym, Sym)| {
                net.arcs(state)
                    .iter()
                    .find(|arc| (arc.upper, arc.lower) == *pair)
                    .map(|arc| arc.target)
            };
            let found =
                pairs.iter().try_fold(Fst::START, follow).is_some_and(|end| net.is_final(end));
            assert_eq!(found, expected, "composing {word:?} with\n{text}");
        }
    }
    assert!(verdicts.iter().all(|&count| count > 500), "{verdicts:?}");
}

#[test]
fn the_lookahead_changes_no_result() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let text = reference::text(&random_rules(&mut rng));
        let (mut cx, rules) = compiled(&text);
        let mut lowers = ['a', 'b', 'c', 'q', '0'].map(|letter| symbol(&mut cx, letter)).to_vec();
        lowers.push(cx.symbols.intern("@P.F.V@"));
        let mut builder = Builder::default();
        let last = (0..6).fold(Fst::START, |_, _| builder.add_state());
        builder.set_final(last, 0.0);
        let last = last.bits();
        for index in 0..12 {
            let source = index % last;
            let target =
                if rng.u32(..6) == 0 { rng.u32(..=last) } else { rng.u32(source + 1..=last) };
            let upper = cx.symbols.intern(&index.to_string());
            builder.add_arc(
                source.into(),
                Transition::new(upper, lowers[rng.usize(..lowers.len())], target.into()),
            );
        }
        let lexicon = builder.finish(&[]);
        let [sighted, blind] =
            [true, false].map(|look_ahead| product(&lexicon, &rules, look_ahead));
        assert_eq!(sighted.all_arcs(), blind.all_arcs(), "seed {seed}\n{text}");
        assert!(
            sighted.states().all(|state| sighted.is_final(state) == blind.is_final(state)),
            "seed {seed}"
        );
    }
}

#[test]
fn a_rejection_names_the_rule_and_the_place() {
    let (mut cx, rules) =
        compiled("Alphabet a c a:b ; Rules \"soft\" a:b <=> c _ ; \"glide\" 0:j <=> a _ a: ;");
    let mut judge = |lexical: &str, surface: &str| -> Vec<_> {
        let pairs: Vec<_> = lexical
            .chars()
            .zip(surface.chars())
            .map(|(l, s)| (symbol(&mut cx, l), symbol(&mut cx, s)))
            .collect();
        let rejections = rules.judge(&pairs).into_iter();
        rejections
            .map(|found| {
                (found.position, found.rule.map(|(rule, breach)| (rule.name.as_str(), breach)))
            })
            .collect()
    };
    assert_eq!(judge("ca", "cb"), []);
    assert_eq!(judge("ca", "cc"), [(1, None)]);
    assert_eq!(judge("qa", "qb"), [(1, Some(("soft", Breach::OutOfContext)))]);
    assert_eq!(
        judge("caa", "caa"),
        [(1, Some(("soft", Breach::NotApplied))), (2, Some(("glide", Breach::NotApplied)))]
    );
}

#[test]
fn a_damaged_file_compiles_or_gets_an_error_with_a_place() {
    let sound = "Alphabet a é %{A%}:a 0:x ; Diacritics ' ; Rule-variables X ; Sets V = a é ; Definitions D = [ V - a ]+ ;
        Rules \"one\" %{A%}:X <=> .#. D/0:x _ ( \\a )^1,2 ; ! note
        except $.é _ # ; where X in ( a é ) matched ; \"two\" <[ 0:x a ]> /<== ~V: _ ? ;";
    compiled(sound);
    let pieces: Vec<&str> =
        sound.split_inclusive(|letter: char| !letter.is_ascii_alphabetic()).collect();
    let mut rng = Rng::with_seed(1);
    let mut failures = 0;
    for _ in 0..1000 {
        let mut damaged = pieces.clone();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..damaged.len());
            damaged[at] = if rng.bool() { "" } else { pieces[rng.usize(..pieces.len())] };
        }
        let (text, mut cx) = (damaged.concat(), Context::on_disk());
        let file = cx.sources.add("rules.twol", text.as_str());
        let failed = compile(&mut cx, file).is_err();
        failures += usize::from(failed);
        assert_eq!(failed, cx.diagnostics.iter().any(Diagnostic::is_error), "{text}");
        assert!(
            cx.diagnostics
                .iter()
                .all(|found| found.span.is_some_and(|span| text.get(span.range()).is_some())),
            "{text}"
        );
    }
    assert!((100..950).contains(&failures), "{failures}");
}
