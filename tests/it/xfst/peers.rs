//! Random scripts, run by foma and by hfst-xfst, against the dialect of each.

use fastrand::Rng;

use crate::support::{Project, is_installed};

const CASES: u64 = 120;
const WORDS: [&str; 12] = ["a", "b", "d", "X", "ch", "ab", "ba", "aa", "da", "Xa", "cha", "abc"];

fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

fn symbol(random: &mut Rng) -> &'static str {
    pick(random, &["a", "b", "c", "ch", "X"])
}

/// No loop inserts, so each word has few outputs.
fn net(random: &mut Rng, depth: u8) -> String {
    let [x, y, z] = [(); 3].map(|()| symbol(random));
    if depth == 0 {
        return match random.u8(..6) {
            0 => x.to_owned(),
            1 => format!("{x}:{y}"),
            2 => format!("[{x} | {y}:0]*"),
            3 => format!("\\{x}"),
            4 => format!("~$[{x}]"),
            _ => format!("[{x} -> d || {z} _]"),
        };
    }
    let [first, second] = [(); 2].map(|()| net(random, depth - 1));
    match random.u8(..6) {
        0 => format!("[{first} {second}]"),
        1 => format!("[{first} | {second}]"),
        2 => format!("[{first}].u"),
        3 => format!("[{first}].l"),
        4 => format!("`[{first}, {x}, d]"),
        _ => format!("[{first}].r"),
    }
}

fn script(random: &mut Rng, dialect: &str) -> String {
    let mut lines = vec![format!("define D {} | d d ;", symbol(random))];
    // Only HFST has merges, labels and `minus`.
    let is_hfst = dialect == "hfst";
    lines.push(if is_hfst && random.u8(..4) == 0 {
        let filler = pick(random, &["a* b", "a b*", "a | b a", "b+"]);
        format!(
            "list V a b ;\nregex [{filler}] .m>. [{}] ;",
            pick(random, &["V V", "V b c", "V (V)"])
        )
    } else {
        let depth = random.u8(..3);
        format!("regex {} ;", net(random, depth))
    });
    for _ in 0..random.u8(1..4) {
        lines.push(match random.u8(..if is_hfst { 9 } else { 7 }) {
            0 => pick(random, &["upper-side net", "lower-side net", "reverse net"]).to_owned(),
            1 | 2 => format!("substitute symbol d for {}", symbol(random)),
            3 => format!("substitute defined D for {}", symbol(random)),
            4..7 => {
                let order = pick(random, &["", "turn stack\n", "rotate stack\n"]);
                let join = pick(random, &["union net", "concatenate net", "compose net"]);
                format!("regex {} ;\nregex {} ;\n{order}{join}", net(random, 1), net(random, 0))
            }
            7 => format!("substitute label d:a for {}", symbol(random)),
            _ => format!("regex {} ;\nturn stack\nminus net", net(random, 0)),
        });
    }
    lines.join("\n")
}

/// `command` runs the script `$f` in the peer.
fn compare(dialect: &str, tool: &str, command: &str) {
    if !is_installed(tool) {
        return;
    }
    let project = Project::new(&[]);
    let mut scripts: Vec<_> =
        (0..CASES).map(|seed| (seed, script(&mut Rng::with_seed(seed), dialect))).collect();
    for (seed, script) in &scripts {
        project.write(&format!("{seed}.xfst"), format!("{script}\nsave stack {seed}.net\n"));
    }
    // HFST refuses some substitutions, and crashes on a few scripts.
    project.shell(&format!("for f in *.xfst; do {command} || true; done"));
    scripts.retain(|(seed, _)| project.path(&format!("{seed}.net")).exists());
    assert!(scripts.len() as u64 > CASES * 3 / 4, "{tool} ran only {} scripts", scripts.len());

    let lookups = WORDS.map(|word| format!("down {word}\n")).concat();
    let answers = |commands: fn(&(u64, String)) -> String| {
        let case = |case| format!("{}\n{lookups}echo ==\nclear stack\n", commands(case));
        project
            .pipe(&["run", "--dialect", dialect], scripts.iter().map(case).collect::<String>())
            .success()
    };
    let (ours, theirs) =
        (answers(|case| case.1.clone()), answers(|case| format!("load stack {}.net", case.0)));
    for ((ours, theirs), (_, script)) in ours.split("==\n").zip(theirs.split("==\n")).zip(&scripts)
    {
        assert_eq!(ours, theirs, "{script}");
    }
    assert!(ours.lines().filter(|line| !["???", "=="].contains(line)).count() > 2 * scripts.len());
}

#[test]
fn random_scripts_agree_with_foma() {
    compare("foma", "foma", "foma -q -f $f");
}

#[test]
fn random_scripts_agree_with_hfst() {
    compare("hfst", "hfst-xfst", "hfst-xfst -q -F $f");
}
