use super::{numbers, project, run};

/// Two paths for `a` that minimizing would merge, and a third round an epsilon loop.
const TWINS: &str = "0\t1\ta\ta\t1\n0\t2\ta\ta\t1\n2\t2\t@0@\t@0@\t1\n1\t0\n2\t0\n";

#[test]
fn each_semiring_combines_the_paths_that_a_file_holds() {
    let project = project(&[("twins.att", TWINS)]);
    let score = |name| run(&project, &format!("score twins.att a b --semiring {name}")).success();
    assert_eq!(score("tropical"), "a\t1\nb\tinf\n");
    assert_eq!(score("boolean"), "a\ttrue\nb\tfalse\n");
    // 1/e + 1/(e - 1)
    assert_eq!(score("probability"), "a\t0.9498561\nb\t0\n");
    assert_eq!(score("log"), "a\t0.05144473\nb\tinf\n");
    let best = run(&project, "score twins.att a b --best 3").success();
    assert_eq!(best, "a\ta\t1\na\ta\t1\na\ta\t2\n\nb\t+?\tinf\n\n");
}

#[test]
fn flags_are_obeyed_and_wildcards_spelt() {
    let regex = r#"["@P.F.A@" a::1 | "@P.F.B@" a::2] "@R.F.B@" ? ;"#;
    let project = project(&[("g.regex", regex)]);
    assert_eq!(run(&project, "score g.regex aü --best 5").success(), "aü\taü\t2\n\n");
    assert_eq!(run(&project, "score g.regex --total").success(), "2\n");
}

#[test]
fn a_probability_too_small_for_a_float_is_still_shown() {
    let project = project(&[("g.regex", "[a::1000]+ ;")]);
    let output = project.pipe(&["score", "g.regex", "--semiring", "probability"], "a\r\n");
    assert_eq!(output.success(), "a\t5.075959e-435\n");
}

#[test]
fn sums_with_no_limit_are_errors() {
    let project = project(&[("loop.regex", "[x:0]* a ;"), ("gain.regex", "[a::-1]* ;")]);
    let error = run(&project, "score loop.regex a --semiring log").failure();
    assert!(error.contains("cannot score `a`: the sum over its cycles has no limit"), "{error}");
    assert!(run(&project, "push gain.regex -o p.morfa").failure().contains("negative weight"));
    assert_eq!(run(&project, "score gain.regex aa").success(), "aa\t-2\n");
}

#[test]
fn pushing_moves_weights_to_the_start_and_can_normalize() {
    let project = project(&[("g.regex", "a [b::1 | c::3] ;")]);
    run(&project, "push g.regex -o pushed.morfa").success();
    run(&project, "convert pushed.morfa -o pushed.att").success();
    let att = String::from_utf8(project.read("pushed.att")).unwrap();
    assert_eq!(numbers(&att)[..3], [1.0, 0.0, 2.0]);
    run(&project, "push g.regex --semiring log --normalize -o one.morfa").success();
    let shares = numbers(&run(&project, "score one.morfa ab ac --semiring probability").success());
    assert!((shares[0] + shares[1] - 1.0).abs() < 1e-6 && shares[0] > 0.88, "{shares:?}");
}
