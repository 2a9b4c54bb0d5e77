//! Random grammars against a reference that lists their strings.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::{Agreement, read};
use crate::compile::Context;
use crate::fst::Fst;

/// Only pairs with at most this many letters in all are compared.
const LENGTH: usize = 6;
const TAGS: [char; 2] = ['x', 'y'];

type Pairs = BTreeSet<(String, String)>;
/// Tags that are required, and tags that are ruled out.
type Filter = [BTreeSet<char>; 2];

struct Cell {
    upper: &'static str,
    lower: &'static str,
    tags: BTreeSet<char>,
}

#[derive(Clone)]
enum Target {
    /// A lexicon, and the column for each side.
    Columns(usize, [Option<usize>; 2]),
    Pattern(usize),
}

#[derive(Clone)]
struct Element {
    target: Target,
    filter: Filter,
    quantifier: &'static str,
}

/// The sieve before it or nothing, and the alternatives.
type Slot = (&'static str, Vec<Element>);

struct Grammar {
    lexicons: Vec<Vec<[Cell; 2]>>,
    /// A pattern names only later ones.
    patterns: Vec<Vec<Vec<Slot>>>,
}

fn random_grammar(random: &mut Rng) -> Grammar {
    let cell = |random: &mut Rng| {
        let [upper, lower] = [(); 2].map(|()| ["", "a", "b", "c", "d", "ab"][random.usize(..6)]);
        Cell { upper, lower, tags: TAGS.into_iter().filter(|_| random.bool()).collect() }
    };
    let lexicons = Vec::from_iter(
        (0..3).map(|_| (0..random.usize(1..4)).map(|_| [cell(random), cell(random)]).collect()),
    );
    let element = |random: &mut Rng, pattern: usize| {
        let [first, second] = [(); 2].map(|()| Some(random.usize(..2)));
        let sides = [[first; 2], [first, second], [first, None], [None, first]][random.usize(..4)];
        let target = match pattern < 2 && random.usize(..3) == 0 {
            true => Target::Pattern(random.usize(pattern + 1..3)),
            false => Target::Columns(random.usize(..3), sides),
        };
        let mut filter = Filter::default();
        for tag in TAGS {
            filter.get_mut(random.usize(..12)).map(|tags| tags.insert(tag));
        }
        Element { target, filter, quantifier: ["", "", "", "", "?", "*", "+"][random.usize(..7)] }
    };
    let line = |random: &mut Rng, pattern| {
        let (length, turn) = (random.usize(1..4), random.usize(..4));
        let slot = |at| {
            let sieve = if at == 0 || random.usize(..5) > 0 {
                ""
            } else if at < turn {
                "<"
            } else {
                ">"
            };
            (sieve, (0..1 + random.usize(..5) / 4).map(|_| element(random, pattern)).collect())
        };
        (0..length).map(slot).collect()
    };
    let patterns = (0..3)
        .map(|pattern| (0..random.usize(1..3)).map(|_| line(random, pattern)).collect())
        .collect();
    Grammar { lexicons, patterns }
}

fn bracketed(tags: impl Iterator<Item = String>) -> String {
    Some(Vec::from_iter(tags).join(","))
        .filter(|tags| !tags.is_empty())
        .map_or(String::new(), |tags| format!("[{tags}]"))
}

fn concatenated(first: &Pairs, second: &Pairs) -> Pairs {
    let all = first.iter().flat_map(|a| {
        second.iter().map(move |b| (format!("{}{}", a.0, b.0), format!("{}{}", a.1, b.1)))
    });
    all.filter(|(upper, lower)| upper.len() + lower.len() <= LENGTH).collect()
}

fn nothing_written() -> Pairs {
    Pairs::from([Default::default()])
}

fn quantified(once: Pairs, quantifier: &str) -> Pairs {
    let mut all = once.clone();
    for _ in (0..LENGTH).filter(|_| ["*", "+"].contains(&quantifier)) {
        all.extend(concatenated(&all, &once));
    }
    all.extend(nothing_written().into_iter().filter(|_| ["*", "?"].contains(&quantifier)));
    all
}

/// Every way of taking one of each list.
fn product<T: Clone>(lists: impl Iterator<Item = Vec<T>>) -> Vec<Vec<T>> {
    lists.fold(vec![Vec::new()], |ways, list| {
        ways.iter()
            .flat_map(|way| {
                list.iter().map(move |item| [&way[..], std::slice::from_ref(item)].concat())
            })
            .collect()
    })
}

impl Grammar {
    fn text(&self) -> String {
        let element = |Element { target, filter, quantifier }: &Element| {
            let name = match *target {
                Target::Pattern(pattern) => format!("P{pattern}"),
                Target::Columns(lexicon, sides) => {
                    let sides = sides.map(|side| {
                        side.map_or(String::new(), |column| format!("L{lexicon}({})", column + 1))
                    });
                    if sides[0] == sides[1] { sides[0].clone() } else { sides.join(":") }
                }
            };
            let tags = filter[0]
                .iter()
                .map(char::to_string)
                .chain(filter[1].iter().map(|tag| format!("-{tag}")));
            format!("{name}{}{quantifier}", bracketed(tags))
        };
        let mut text = "PATTERNS\nP0\n".to_owned();
        for (number, lines) in self.patterns.iter().enumerate() {
            text += &format!("PATTERN P{number}\n");
            for line in lines {
                let slot = |(sieve, elements): &Slot| {
                    format!("{sieve} {} ", Vec::from_iter(elements.iter().map(element)).join("|"))
                };
                text += &(String::from_iter(line.iter().map(slot)) + "\n");
            }
        }
        for (number, rows) in self.lexicons.iter().enumerate() {
            text += &format!("LEXICON L{number}(2)\n");
            let cell = |cell: &Cell| {
                format!(
                    "{}:{}{}",
                    cell.upper,
                    cell.lower,
                    bracketed(cell.tags.iter().map(char::to_string))
                )
            };
            text.extend(
                rows.iter().map(|[first, second]| format!("{} {}\n", cell(first), cell(second))),
            );
        }
        text
    }

    /// `None` if it has no word of any length.
    fn pairs(&self, pattern: usize, filter: &Filter) -> Option<Pairs> {
        let mut all = None;
        for line in &self.patterns[pattern] {
            let has_sieve = line.iter().any(|slot| !slot.0.is_empty());
            for elements in product(line.iter().map(|slot| slot.1.clone())) {
                for carrier in 0..line.len() + usize::from(has_sieve) {
                    let mut elements = elements.clone();
                    elements.iter_mut().for_each(|element| element.filter[1].extend(&filter[1]));
                    elements
                        .get_mut(carrier)
                        .into_iter()
                        .for_each(|element| element.filter[0].extend(&filter[0]));
                    self.add_line(line, &elements, &mut all);
                }
            }
        }
        all
    }

    fn add_line(&self, line: &[Slot], elements: &[Element], all: &mut Option<Pairs>) {
        let mentions = |lexicon| {
            elements
                .iter()
                .filter(|each| matches!(each.target, Target::Columns(other, _) if other == lexicon))
                .count()
        };
        // For each lexicon, the rows that it may use: one if it is mentioned twice.
        let choices =
            self.lexicons.iter().enumerate().map(|(lexicon, rows)| match mentions(lexicon) {
                0 | 1 => std::iter::once(0..rows.len()).collect(),
                _ => (0..rows.len()).map(|row| row..row + 1).collect(),
            });
        let inner = Vec::from_iter(elements.iter().map(|element| match element.target {
            Target::Pattern(inner) => self.pairs(inner, &element.filter),
            Target::Columns(..) => None,
        }));
        for rows in product(choices) {
            let mut so_far = nothing_written();
            for (position, inner) in inner.iter().chain([&None]).enumerate() {
                match line.get(position).map_or(">", |slot| slot.0) {
                    ">" => all.get_or_insert_default().extend(so_far.clone()),
                    "<" => so_far.extend(nothing_written()),
                    _ => {}
                }
                let Some(Element { target, filter, quantifier }) = elements.get(position) else {
                    break;
                };
                let once = match *target {
                    Target::Pattern(_) => inner.clone(),
                    Target::Columns(lexicon, sides) => {
                        let cells = self.lexicons[lexicon][rows[lexicon].clone()]
                            .iter()
                            .map(|row| sides.map(|side| side.map(|column| &row[column])));
                        let passing = cells.filter(|cells| {
                            let tags =
                                cells.iter().flatten().flat_map(|cell| cell.tags.clone()).collect();
                            filter[0].is_subset(&tags) && filter[1].is_disjoint(&tags)
                        });
                        let pair = |[upper, lower]: [Option<&Cell>; 2]| {
                            (
                                upper.map_or("", |cell| cell.upper).into(),
                                lower.map_or("", |cell| cell.lower).into(),
                            )
                        };
                        Some(passing.map(pair).collect()).filter(|pairs: &Pairs| !pairs.is_empty())
                    }
                };
                let Some(once) = once else { break };
                so_far = concatenated(&so_far, &quantified(once, quantifier));
            }
        }
    }
}

fn compiled_pairs(text: &str, agreement: Agreement) -> Pairs {
    let mut cx = Context::on_disk();
    let file = cx.sources.add("g.lexd", text);
    let (net, _) =
        read(&mut cx, &[file], agreement).unwrap_or_else(|_| panic!("{text}{:?}", cx.diagnostics));
    let (net, budget) = (cx.force(net).unwrap(), &cx.options.budget);
    let net = net.eliminate_flags(None, &cx.symbols, budget).unwrap().minimize(budget).unwrap();
    let (mut seen, mut pending) =
        (BTreeSet::new(), vec![(Fst::START, String::new(), String::new())]);
    while let Some((state, upper, lower)) = pending.pop() {
        if upper.len() + lower.len() <= LENGTH && seen.insert((state, upper.clone(), lower.clone()))
        {
            let name = |symbol| cx.symbols.name(symbol);
            pending.extend(net.arcs(state).iter().map(|arc| {
                (arc.target, upper.clone() + name(arc.upper), lower.clone() + name(arc.lower))
            }));
        }
    }
    seen.into_iter()
        .filter(|place| net.is_final(place.0))
        .map(|(_, upper, lower)| (upper, lower))
        .collect()
}

#[test]
fn patterns_give_the_strings_that_the_reference_lists() {
    let mut with_words = 0;
    for seed in 0..100 {
        let grammar = random_grammar(&mut Rng::with_seed(seed));
        let (text, expected) =
            (grammar.text(), grammar.pairs(0, &Filter::default()).unwrap_or_default());
        with_words += usize::from(expected.len() > 2);
        for agreement in [Agreement::InStates, Agreement::ForExplaining] {
            assert_eq!(compiled_pairs(&text, agreement), expected, "seed {seed}\n{text}");
        }
    }
    assert!(with_words > 50, "{with_words}");
}

#[test]
fn a_damaged_file_compiles_or_gets_an_error_with_a_place() {
    let sound = "PATTERNS\n:A?(1) < (B[x,-y]|[a:b::1] :P)+ P > A?(2):[|[x,y]]\nPATTERN P\nB:C # é\n\
        LEXICON A(2)[x]\n<n>:a\\ b c{D}[-x]\nLEXICON B\né[x]\nALIAS B C\nLEXICON R\n/[a-c]:(é|<t>)*/[y]\n";
    compiled_pairs(sound, Agreement::InStates);
    let (letters, mut random) = (Vec::from_iter(sound.chars()), Rng::with_seed(1));
    let mut failures = 0;
    for _ in 0..1000 {
        let mut damaged = letters.clone();
        for _ in 0..random.usize(1..3) {
            damaged[random.usize(..letters.len())] = letters[random.usize(..letters.len())];
        }
        let (text, mut cx) = (String::from_iter(damaged), Context::on_disk());
        let file = cx.sources.add("g.lexd", text.as_str());
        let has_failed = read(&mut cx, &[file], Agreement::ForExplaining).is_err();
        failures += usize::from(has_failed);
        assert_eq!(has_failed, cx.diagnostics.iter().any(|said| said.is_error()), "{text}");
        assert!(
            cx.diagnostics
                .iter()
                .all(|said| said.span.is_some_and(|span| text.get(span.range()).is_some())),
            "{text}"
        );
    }
    assert!((300..990).contains(&failures), "{failures}");
}
