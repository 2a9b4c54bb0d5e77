use std::collections::BTreeSet;

use super::assert_equivalent;

#[test]
fn each_function_gives_its_net() {
    let rows = [
        ("_lm(ab:cde f)", "a:c b:d 0:e f"),
        ("_marktail(a b, x)", "0 | a | a b x"),
        ("_addloop(a, x:y)", "x:y* a x:y*"),
        ("_addfinalloop(a, x)", "a x*"),
        ("_addnonfinalloop(a, x)", "x* a"),
        ("_addsink(a b)", "?+ - a"),
        ("_allfinal(a b)", "(a (b))"),
        ("_leftrewr(?* a, b:c)", "b -> c || a _"),
        ("_flatten(a:b c:0, E)", "a b c E"),
        ("_sublabel(a b, a, x y)", "x y b"),
        ("_close(? | a:?)", "a"),
        ("_closeu(? | a:?)", "?"),
        ("_loweruniq(a:c | b:c)", "a | b"),
        ("_loweruniqeps(a:0 | b:c)", "a:0 | b"),
        ("_notid([a:b | c]*)", "[a|c]* a [a|c]*"),
        ("_isfunctional(a -> b || c _)", "0"),
        ("_isfunctional(a:?)", "∅"),
        ("_ambdom([a:b | a:c | d]*)", "[a|d]* a [a|d]*"),
        (
            "_eq([%< [a|b]^{1,2} %>]^2, %<, %>)",
            "{<a><a>} | {<b><b>} | {<aa><aa>} | {<ab><ab>} | {<ba><ba>} | {<bb><bb>}",
        ),
        ("_eq(x:[%< a* %> %< a a %>] | %< b, %<, %>)", "x:{<aa><aa>} | %< b"),
    ];
    assert_equivalent(&[], "", &rows);
}

type Path = Vec<(char, char)>;

fn side(path: &Path, pick: fn(&(char, char)) -> char) -> String {
    path.iter().map(pick).filter(|&letter| letter != '0').collect()
}

fn union(parts: impl Iterator<Item = String>) -> String {
    parts.fold("∅".to_owned(), |union, part| format!("{union} | {part}"))
}

fn relation<'a>(paths: impl Iterator<Item = &'a Path>) -> String {
    union(paths.map(|path| {
        path.iter().map(|(upper, lower)| format!("{upper}:{lower} ")).collect::<String>() + "0"
    }))
}

#[test]
fn ambiguity_and_identity_agree_with_a_look_at_every_path() {
    let pairs =
        [('a', 'a'), ('b', 'b'), ('a', 'b'), ('a', '0'), ('0', 'a'), ('b', '0'), ('0', 'b')];
    let mut random = fastrand::Rng::with_seed(3);
    let mut rows = Vec::new();
    for _ in 0..80 {
        let count = random.usize(1..5);
        let mut path =
            || (0..random.usize(0..4)).map(|_| pairs[random.usize(..pairs.len())]).collect();
        let paths: BTreeSet<Path> = (0..count).map(|_| path()).collect();
        let (upper, lower) =
            (|path: &Path| side(path, |pair| pair.0), |path: &Path| side(path, |pair| pair.1));
        let rivals = |path: &Path| {
            paths.iter().filter(|other| upper(other) == upper(path)).collect::<Vec<_>>()
        };
        let truth = |holds: bool| if holds { "0" } else { "∅" }.to_owned();
        let changed = || paths.iter().filter(|path| upper(path) != lower(path));
        let functional =
            paths.iter().all(|path| rivals(path).iter().all(|other| lower(other) == lower(path)));
        let net = relation(paths.iter());
        rows.extend([
            (
                format!("_ambpart({net})"),
                relation(paths.iter().filter(|path| rivals(path).len() > 1)),
            ),
            (
                format!("_unambpart({net})"),
                relation(paths.iter().filter(|path| rivals(path).len() == 1)),
            ),
            (format!("_notid({net})"), union(changed().map(|path| format!("{{{}}}", upper(path))))),
            (format!("_isidentity({net})"), truth(changed().next().is_none())),
            (format!("_isfunctional({net})"), truth(functional)),
        ]);
    }
    assert_equivalent(&[], "", &rows);
}
