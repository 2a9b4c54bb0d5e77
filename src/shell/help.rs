//! `help` and `show variables`.

use super::request::{Done, Request};
use crate::compile::script::Variables;
use crate::report::Error;
use crate::syntax::xfst::{VERBS, Verb, verb_named};

/// A command that the shell has and scripts do not.
#[derive(Clone, Copy)]
pub(super) enum OwnVerb {
    Reload,
    Explain,
    Paradigm,
}

pub(super) struct OwnCommand {
    pub(super) verb: OwnVerb,
    pub(super) name: &'static str,
    arguments: &'static str,
    summary: &'static str,
}

pub(super) const OWN_COMMANDS: &[OwnCommand] = &[
    OwnCommand {
        verb: OwnVerb::Reload,
        name: "reload",
        arguments: "",
        summary: "in the shell, compile the grammar again",
    },
    OwnCommand {
        verb: OwnVerb::Explain,
        name: "explain",
        arguments: "ANALYSIS [FORM]",
        summary: "in the shell, show the entries and rules that give a form, or the one that blocks it",
    },
    OwnCommand {
        verb: OwnVerb::Paradigm,
        name: "paradigm",
        arguments: "LEMMA",
        summary: "in the shell, list the forms of a lemma",
    },
];

const OPERATORS: &str = r#"From the tightest to the loosest:
  a  "+Pl"  %+  {cat}  0  ?  .#.   a symbol, quoted, escaped; letters; nothing; any symbol; the edge
  [A]  (A)  \A                     group; optional; any symbol but A
  A:B  A*  A+  A^3  A^{2,5}  A::1  pair; repeat; weigh
  A.u  A.l  A.i  A.r               upper side; lower side; inverse; reverse
  ~A  $A  $.A  $?A                 not; contains; contains once; contains at most once
  A / B                            A with B anywhere in it
  A B                              A and then B
  A | B  A & B  A - B  A .P. B     either; both; A without B; A, or else B
  A < B  A > B  A <> B             before; after; shuffled
  A -> B || L _ R                  replace; (->) optionally, @-> the longest match
  A => L _ R                       A only in this context
  A .o. B  A .x. B  A .O. B        compose; pair; compose if anything is left"#;

pub(super) fn commands(request: &mut Request) -> Done {
    let topic = request.text().trim().to_owned();
    if matches!(topic.as_str(), "operators" | "precedence") {
        return Ok(writeln!(request.out, "{OPERATORS}")?);
    }
    let xfst = VERBS.iter().filter(|each| each.verb != Verb::Unsupported);
    let xfst = xfst.map(|each| (Some(each.verb), each.name(), each.arguments, each.summary));
    let own =
        OWN_COMMANDS.iter().map(|each| (None, each.name.to_owned(), each.arguments, each.summary));
    let (named, mut any) = (verb_named(&topic), false);
    for (verb, name, arguments, summary) in xfst.chain(own) {
        if name.contains(&topic) || summary.contains(&topic) || (named.is_some() && named == verb) {
            writeln!(request.out, "{:<44} {summary}", format!("{name} {arguments}"))?;
            any = true;
        }
    }
    if !any {
        let error = Error::new(format!("no command mentions `{topic}`"));
        return Err(error
            .with_help("`help` lists the commands, and `help operators` the operators")
            .into());
    }
    if topic.is_empty() {
        writeln!(
            request.out,
            "\n`print`, `net`, `stack` and `apply` can be left out. See also `help operators`."
        )?;
    }
    Ok(())
}

pub(super) fn variables(request: &mut Request) -> Done {
    let wanted = request.text().to_owned();
    let shown: Vec<_> =
        Variables::described().filter(|each| wanted.is_empty() || each.0 == wanted).collect();
    if shown.is_empty() {
        let error = Error::new(format!("no variable `{wanted}` has any effect"));
        return Err(error.with_help("`show variables` lists those that have").into());
    }
    for (name, meaning) in shown {
        writeln!(request.out, "{name:<18} {:<4} {meaning}", request.session.variables.get(name))?;
    }
    Ok(())
}
