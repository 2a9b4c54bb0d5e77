//! The same command lines given to HFST and to the stand-ins.

use super::{project, standing_in};
use crate::support::is_installed;

const INPUTS: &str = r#"
hfst-lexc -q g.lexc -o g.hfst
echo 'a:b::1 c | a d::2' | hfst-regexp2fst -o one.hfst
echo 'a d | ? x' | hfst-regexp2fst -o two.hfst
echo 's -> z || t %> _' | hfst-regexp2fst -o rule.hfst
"#;

/// Each writes a net.
const STEPS: &[&str] = &[
    "hfst-lexc -q -A g.lexc",
    "hfst-twolc -q r.twolc | hfst-compose-intersect -1 g.hfst",
    "hfst-compose -F g.hfst rule.hfst",
    "hfst-concatenate one.hfst two.hfst",
    "hfst-union -1 one.hfst < two.hfst",
    "hfst-project -p input one.hfst | hfst-conjunct two.hfst",
    "hfst-subtract one.hfst two.hfst",
    "hfst-repeat -f 1 -t 2 one.hfst",
    "hfst-invert one.hfst | hfst-reverse",
    "hfst-eliminate-flags g.hfst",
    "hfst-push-weights -p initial one.hfst",
    "hfst-reweight -S c -a 3 --arcs-only one.hfst",
    "hfst-substitute -f a:b -T two.hfst one.hfst",
    "hfst-substitute -f d -t @0@ one.hfst",
    "hfst-fst2txt one.hfst | hfst-txt2fst",
    r"printf 'ab:c\t2\nd\n' | hfst-strings2fst -j",
    r"printf 'a ;\nb\nc ;\n' | hfst-regexp2fst -S -j",
    r#"printf 'set flag-is-epsilon ON\nregex @"g.hfst" .o. @"rule.hfst" ;\ninvert net\nsave stack x.hfst\n' | hfst-xfst -q -p > /dev/null; cat x.hfst"#,
];

/// Each writes text.
const REPORTS: &[&str] = &[
    "hfst-fst2strings one.hfst | sort",
    "echo 'a* b' | hfst-regexp2fst | hfst-fst2strings -c 1 | sort",
    r"printf 'ad\nx\n' | hfst-lookup -q one.hfst",
    "hfst-compare -q one.hfst two.hfst || echo $?",
    "hfst-summarize -v one.hfst 2>&1 | grep -A1 'sigma set'",
];

#[test]
fn each_step_gives_what_hfst_gives() {
    if !is_installed("hfst-lexc") {
        return;
    }
    let project = project();
    project.shell(INPUTS);
    for step in STEPS {
        project.shell(&format!("({step}) > theirs.hfst"));
        standing_in(&project, &format!("({step}) > ours.hfst"));
        // Through HFST, which must be able to read it.
        project.shell("hfst-minimize ours.hfst -o read.hfst");
        let compared = project.run(&["diff", "theirs.hfst", "read.hfst"]);
        assert_eq!(compared.status, 0, "{step}\n{}{}", compared.stdout, compared.stderr);
    }
    for report in REPORTS {
        assert_eq!(standing_in(&project, report), project.shell(report), "{report}");
    }
}
