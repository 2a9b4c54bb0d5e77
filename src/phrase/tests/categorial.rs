//! Derivations mean lambda terms. With no normal form the combinators give each meaning many
//! times over; the parser must give each exactly once.

use std::collections::BTreeSet;
use std::rc::Rc;

use fastrand::Rng;

use super::{list, parse, parser};
use crate::phrase::Tree;

/// In prefix notation: `/\SPP` is `(S\P)/P`.
type Category = String;

#[derive(Clone)]
enum Meaning {
    /// A word or variable, and what it has been applied to.
    Stuck(String),
    Function(Rc<dyn Fn(Meaning, usize) -> Meaning>),
}

/// The slash, result and argument.
fn parts(category: &str) -> Option<(char, &str, &str)> {
    let slash = category.chars().next().filter(|c| "/\\".contains(*c))?;
    let mut lacking = 1;
    let length = 1 + category[1..].find(|c| {
        lacking += if "/\\".contains(c) { 1 } else { -1 };
        lacking == 0
    })?;
    Some((slash, &category[1..=length], &category[length + 1..]))
}

fn written(category: &str) -> String {
    parts(category)
        .map_or(category.into(), |(s, x, y)| format!("({}{s}{})", written(x), written(y)))
}

/// A constant of this category, expanded so that equal meanings are spelt alike.
fn constant(name: String, category: &str) -> Meaning {
    let Some((_, result, argument)) = parts(category) else { return Meaning::Stuck(name) };
    let (result, argument) = (result.to_owned(), argument.to_owned());
    Meaning::Function(Rc::new(move |x, depth| {
        constant(format!("{name}({})", spelling(&x, &argument, depth)), &result)
    }))
}

fn spelling(meaning: &Meaning, category: &str, depth: usize) -> String {
    match (meaning, parts(category)) {
        (Meaning::Stuck(text), _) => text.clone(),
        (_, parts) => {
            let (_, result, argument) = parts.unwrap();
            let body = apply(meaning, constant(format!("x{depth}"), argument), depth + 1);
            format!("λ{}", spelling(&body, result, depth + 1))
        }
    }
}

fn apply(function: &Meaning, argument: Meaning, depth: usize) -> Meaning {
    let Meaning::Function(function) = function else { panic!("an atom is applied") };
    function(argument, depth)
}

/// A meaning, delayed until the depth of the binders around them is known.
type Delayed = Rc<dyn Fn(usize) -> Meaning>;

fn applied(f: Delayed, x: Delayed) -> Delayed {
    Rc::new(move |depth| apply(&f(depth), x(depth), depth))
}

fn composed(f: Delayed, g: Delayed) -> Delayed {
    let both = move |x, depth| apply(&f(depth), apply(&g(depth), x, depth), depth);
    let meaning = Meaning::Function(Rc::new(both));
    Rc::new(move |_| meaning.clone())
}

fn raised(x: Delayed) -> Delayed {
    let meaning = Meaning::Function(Rc::new(move |f, depth| apply(&f, x(depth), depth)));
    Rc::new(move |_| meaning.clone())
}

fn word(position: usize, category: &str) -> Delayed {
    let meaning = constant(format!("w{position}"), category);
    Rc::new(move |_| meaning.clone())
}

/// Every derivation over `start..end`, by every combinator.
fn derive(words: &[&str], start: usize, end: usize) -> Vec<(Category, Delayed)> {
    let mut signs = Vec::from_iter(
        (end == start + 1).then(|| (words[start].into(), word(start, words[start]))),
    );
    for split in start + 1..end {
        let (lefts, rights) = (derive(words, start, split), derive(words, split, end));
        for (left, right) in lefts.iter().flat_map(|left| rights.iter().map(move |r| (left, r))) {
            for (side, (functor, f), (other, x)) in [('/', left, right), ('\\', right, left)] {
                let Some((_, result, wanted)) = parts(functor).filter(|p| p.0 == side) else {
                    continue;
                };
                if other == wanted {
                    signs.push((result.to_owned(), applied(f.clone(), x.clone())));
                } else if let Some((_, _, z)) =
                    parts(other).filter(|p| (p.0, p.1) == (side, wanted))
                {
                    signs.push((format!("{side}{result}{z}"), composed(f.clone(), x.clone())));
                }
            }
        }
    }
    let seekers: BTreeSet<_> =
        words.iter().flat_map(|word| (0..word.len()).filter_map(|at| parts(&word[at..]))).collect();
    for (atom, x) in signs.clone().into_iter().filter(|sign| sign.0.len() == 1) {
        for (slash, result, _) in seekers.iter().filter(|seeker| seeker.2.starts_with(&atom)) {
            let other = if *slash == '/' { '\\' } else { '/' };
            signs.push((format!("{other}{result}{slash}{result}{atom}"), raised(x.clone())));
        }
    }
    let mut seen = BTreeSet::new();
    signs.retain(|(category, x)| seen.insert((category.clone(), spelling(&x(0), category, 0))));
    signs
}

fn meaning_of(tree: &Tree, words: &[&str], position: &mut usize) -> Delayed {
    let Tree::Node { label, children } = tree else { unreachable!() };
    let Some(combinator) = label.combinator else {
        *position += 1;
        return word(*position - 1, words[*position - 1]);
    };
    let mut parts: Vec<_> =
        children.iter().map(|child| meaning_of(child, words, position)).collect();
    if combinator.starts_with('<') {
        parts.reverse();
    }
    match &combinator[1..] {
        "T" => raised(parts[0].clone()),
        "B" => composed(parts[0].clone(), parts[1].clone()),
        _ => applied(parts[0].clone(), parts[1].clone()),
    }
}

#[test]
fn each_meaning_has_exactly_one_derivation() {
    const KINDS: [&str; 12] = [
        "P", "P", "P", r"\SP", r"/\SPP", r"/\SPP", r"/\SPS", "/SS", r"\SS", r"\\SP\SP", r"/\PP/SP",
        r"/\PPP",
    ];
    let entries = KINDS.iter().map(|kind| format!("{kind} => {}\n", written(kind)));
    let parser = parser("g.ccg", &entries.collect::<String>(), None);
    let mut rng = Rng::with_seed(6);
    let (mut parsed, mut ambiguous) = (0, 0);
    while parsed < 25 {
        let words: Vec<&str> = (0..rng.usize(4..=6)).map(|_| rng.choice(KINDS).unwrap()).collect();
        // The combinators keep each atom's balance of uses, so few other rows are worth trying.
        if ['S', 'P'].map(|atom| words.iter().map(|w| balance(w, atom)).sum::<i32>()) != [1, 0] {
            continue;
        }
        let signs = derive(&words, 0, words.len()).into_iter().filter(|sign| sign.0 == "S");
        let mut expected: Vec<_> = signs.map(|(_, x)| spelling(&x(0), "S", 0)).collect();
        let trees = list(parse(&parser, &words), 1000);
        let meanings = trees.iter().map(|parse| meaning_of(&parse.tree, &words, &mut 0));
        let mut found: Vec<_> = meanings.map(|x| spelling(&x(0), "S", 0)).collect();
        expected.sort();
        found.sort();
        assert_eq!(found, expected, "{words:?}");
        parsed += usize::from(!found.is_empty());
        ambiguous += usize::from(found.len() > 1);
    }
    assert!(ambiguous > 1, "{ambiguous}");
}

fn balance(category: &str, atom: char) -> i32 {
    let own = i32::from(category.starts_with(atom));
    parts(category).map_or(own, |(_, x, y)| balance(x, atom) - balance(y, atom))
}
