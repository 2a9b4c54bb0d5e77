//! The reports that people read.

use crate::support::Project;

const OLD: &str = r#"Multichar_Symbols +N +Sg +Pl Neg+
LEXICON Root
Stems ;
Neg+:un Stems ;
LEXICON Stems
cat Number ;
ox Number ;
fish+N:fish # "weight: 1" ;
LEXICON Number
+N+Sg:0 # ;
+N+Pl:s # ;
"#;

fn report(old: &str, new: &str, options: &[&str]) -> String {
    let project = Project::new(&[("old.lexc", old), ("new.lexc", new)]);
    let run = project.run(&[&["diff", "old.lexc", "new.lexc"], options].concat());
    assert_eq!(run.status, 1, "{}", run.stderr);
    run.stdout
}

#[test]
fn changes_are_grouped_by_lemma() {
    let new = OLD.replace("ox Number", "ox+N+Sg:ox # ;\nox+N+Pl:oxen #").replace("cat", "dog");
    insta::assert_snapshot!(report(OLD, &new.replace("weight: 1", "weight: 2.5"), &[]));
}

#[test]
fn compounds_go_under_the_stem_that_was_edited() {
    let old = format!("{OLD}+N%#:0 Stems ;\n");
    insta::assert_snapshot!(report(&old, &old.replace("ox Number ;", ""), &[]));
}

#[test]
fn the_page_keeps_text_as_text_and_needs_no_other_file() {
    let page = report(OLD, &format!("{OLD}+N:%<b%>%\"&amp # ;\n"), &["--format", "html"]);
    assert!(page.contains("cat&lt;b&gt;&quot;&amp;amp"), "{page}");
    assert!(["src=", "href=", "url(", "@import"].iter().all(|link| !page.contains(link)));
}
