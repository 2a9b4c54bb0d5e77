//! README.md and docs/: their examples run as shown, and their links lead somewhere.
//! docs/architecture.md says how an example is written.

mod links;
mod output;
mod page;
mod session;

use rayon::prelude::*;

use page::Page;
use session::{Fault, Machine};

#[test]
fn the_examples_run_as_shown() {
    let overwrite = std::env::var_os("MANUAL").is_some_and(|value| value == "overwrite");
    let (machine, pages) = (Machine::new(), Page::all());
    assert!(pages.iter().flat_map(Page::blocks).any(|block| block.language == "console"));
    let faults = pages.par_iter().flat_map_iter(|page| {
        let faults = machine.follow(page);
        if overwrite && faults.iter().any(|fault| fault.printed.is_some()) {
            std::fs::write(page::root().join(&page.path), corrected(page, &faults)).unwrap();
        }
        faults.into_iter().map(|fault| format!("{}:{}: {}", page.path, fault.line, fault.text))
    });
    let faults: Vec<String> = faults.collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n\n"));
}

/// The page's text, with what each command printed in the place of a wrong output.
fn corrected(page: &Page, faults: &[Fault]) -> String {
    let mut lines = Vec::from_iter(page.text.lines());
    for (shown, printed) in faults.iter().rev().filter_map(|fault| fault.printed.as_ref()) {
        lines.splice(shown.clone(), printed.trim_end().lines());
    }
    lines.join("\n") + "\n"
}

const LESSON: &str = "\
```console
$ mkdir work && cd work
```
```xfst file=g.xfst
regex {cat}
  0:s ;
```
```diff file=g.xfst
 regex {cat}
-  0:s ;
+  0:z ;
```
```console
$ morfa generate g.xfst cat
cat\tcatz
$ morfa generate lost.xfst cat
error: …
…
$ echo $?
2
```
```xfst warning=glued-wildcard
regex c a t s? ;
```
";

#[test]
fn a_wrong_example_fails_at_its_line() {
    let machine = Machine::new();
    let wrong_lines = |from: &str, to: &str| {
        let page = Page { path: "lesson.md".into(), text: LESSON.replace(from, to) };
        Vec::from_iter(machine.follow(&page).iter().map(|fault| fault.line))
    };
    assert_eq!(wrong_lines("", ""), [0; 0]);
    assert_eq!(wrong_lines("catz", "cats"), [14]);
    assert_eq!(wrong_lines("cat\tcatz\n", ""), [14]);
    assert_eq!(wrong_lines("-  0:s", "-  0:x"), [8, 14]);
    assert_eq!(wrong_lines("error: …\n", ""), [16]);
    assert_eq!(wrong_lines("\n2\n", "\n0\n"), [19]);
    assert_eq!(wrong_lines("s? ;", "(s) ;"), [22]);
    assert_eq!(wrong_lines("$ mkdir work && cd work", "mkdir work"), [1]);
    assert_eq!(wrong_lines("cd work", "python3 -c pass"), [2]);
}

#[test]
fn overwriting_corrects_only_the_wrong_outputs() {
    let text = LESSON.replace("catz", "cats\nand more").replace("\n2\n", "\n");
    let page = Page { path: "lesson.md".into(), text };
    assert_eq!(corrected(&page, &Machine::new().follow(&page)), LESSON);
}
