//! Running text: Apertium's stream, pmatch tokenisers, and what they share with `--text`.

mod apertium;
mod pmatch;

use std::io::Read;

use crate::support::Project;

/// Gives at most so many bytes at a time.
struct Trickle<'a>(&'a [u8], u64);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        (&mut self.0).take(self.1).read(buffer)
    }
}

#[test]
fn only_the_nets_own_symbols_are_tags() {
    let project = Project::new(&[
        ("tags.regex", r#"[{1+1} "+Num":0] | [{a} "+1":0] | [{<n>} "<n>"]:{<n>}"#),
        ("none.regex", "{1+1} | {<b>}"),
    ]);
    let printed = project.shell(
        "for g in tags none; do morfa analyze $g.regex --format cg 1+1 | tail -1; done
         morfa analyze tags.regex --format apertium '<n>'; morfa analyze none.regex --format apertium '<b>'",
    );
    assert_eq!(printed, "\t\"1+1\" Num\n\t\"1+1\"\n^\\<n\\>/\\<n\\><n>$\n^\\<b\\>/\\<b\\>$\n");
}

#[test]
fn weight_classes_keep_all_results_of_the_lowest_weights() {
    let project = Project::new(&[("g.regex", "a:x::1 | b:x::1 | c:x::2 | d:x::3")]);
    let printed = project.shell(
        "for n in 1 2; do morfa analyze g.regex --weight-classes $n x | cut -f2 | xargs; done",
    );
    assert_eq!(printed, "a b\na b c\n");
}

#[test]
fn suggestions_have_the_capitals_of_the_word() {
    let project = Project::new(&[("g.regex", "{house} | {Paris} | {iPod}")]);
    let printed =
        project.shell("morfa suggest g.regex HOUZE Houze PARIZ Ipod houze | cut -f2 | xargs");
    assert_eq!(printed, "HOUSE House PARIS iPod house\n");
}

#[test]
fn any_net_can_be_written_as_giella_cg() {
    insta::assert_snapshot!(
        Project::new(&[])
            .pipe(&["analyze", "english", "--text", "--format", "giella-cg"], "Feet, zzz\n")
            .success()
    );
}
