//! `morfa --help`, with the commands grouped by task.

use clap::builder::StyledStr;
use clap::{Command, CommandFactory, FromArgMatches};

use super::Cli;

const GROUPS: [(&str, &[&str]); 6] = [
    ("Everyday", &["analyze", "generate", "check", "compile", "new"]),
    ("Work on a grammar", &["test", "diff", "explain", "paradigm", "coverage", "lsp"]),
    ("Look inside a net", &["info", "words", "draw", "shell", "run"]),
    ("Ship it, and work with other tools", &["build", "convert", "stand-ins", "lookup"]),
    ("Weights and syntax", &["suggest", "score", "push", "learn", "tag", "parse"]),
    ("About morfa", &["completions", "man", "help"]),
];

/// Prints the help or the error that the arguments call for, and exits.
pub(super) fn explain() -> Cli {
    let mut command = Cli::command();
    command.build();
    let (heading, mut template) = (*command.get_styles().get_header(), StyledStr::new());
    template.push_str("{about-with-newline}\n{usage-heading} {usage}\n");
    let width = command.get_subcommands().map(|each| each.get_name().len()).max().unwrap_or(0);
    for (title, names) in GROUPS {
        // clap wraps the lines. The padding aligns the groups with each other.
        let listed = names.iter().filter_map(|name| command.find_subcommand(name)).map(|each| {
            let name = format!("{:width$}", each.get_name());
            Command::new(&*name.leak()).about(each.get_about().cloned().unwrap_or_default())
        });
        let mut group = Command::new("")
            .disable_help_subcommand(true)
            .subcommands(listed)
            .help_template("{subcommands}");
        template
            .push_str(&format!("\n{heading}{title}:{heading:#}\n{}", group.render_help().ansi()));
    }
    template.push_str(&format!("\n{heading}Options:{heading:#}\n{{options}}{{after-help}}"));
    let matches = Cli::command().help_template(template).get_matches();
    Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit())
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn each_command_is_in_a_group() {
        let mut command = Cli::command();
        command.build();
        let all = BTreeSet::from_iter(
            command.get_subcommands().filter(|each| !each.is_hide_set()).map(Command::get_name),
        );
        assert_eq!(all, GROUPS.iter().flat_map(|(_, names)| names.iter().copied()).collect());
    }
}
