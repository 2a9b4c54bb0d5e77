//! What the Tab key offers.

use super::help::OWN_COMMANDS;
use super::state::Shell;
use crate::algorithms::IndirectSort;
use crate::compile::script::Variables;
use crate::syntax::xfst::{Spelling, VERBS, Verb, verb_named};

/// The commands, names and tags that could come next.
#[derive(Clone, Debug, Default)]
pub struct Completion {
    /// Of definitions and functions.
    names: Vec<String>,
    /// The multichar symbols of the net that words are looked up in.
    tags: Vec<String>,
    /// The line goes on with an expression, or is a word to look up.
    within_command: bool,
}

impl Shell<'_> {
    /// What the Tab key may offer on the next line.
    pub fn completion(&mut self) -> Completion {
        let mut tags = Vec::new();
        // Each command has built what it left on top, unless that was uncovered by a `pop`.
        let _ = self.working(|shell| {
            if let Some(Ok(fst)) = shell.current_net().map(|net| shell.cx.force(net)) {
                let visible = fst.alphabet().iter().filter(|symbol| !symbol.is_flag());
                let names = visible.map(|&symbol| shell.cx.symbols.name(symbol));
                tags.extend(names.filter(|name| name.chars().nth(1).is_some()).map(str::to_owned));
            }
            shell.cx.diagnostics.clear();
            Ok(())
        });
        let scope = &self.session.scope;
        let names = scope.nets.keys().chain(scope.functions.keys()).cloned().collect();
        Completion { names, tags, within_command: self.is_within_command() || self.awaits_words() }
    }
}

impl Completion {
    /// Where the piece begins that `line` ends with, and what it could become.
    pub fn candidates(&self, line: &str) -> (usize, Vec<String>) {
        let starting = |start: usize, all: &mut dyn Iterator<Item = String>| {
            let mut fitting: Vec<String> =
                all.filter(|each| each.starts_with(&line[start..])).collect();
            fitting.indirect_sort();
            fitting.dedup();
            (start, fitting)
        };
        let after_last =
            |is_boundary: fn(char) -> bool| line.trim_end_matches(|c| !is_boundary(c)).len();
        let word_start = after_last(char::is_whitespace);
        let verb = verb_named(&line[..word_start]).filter(|_| !self.within_command);

        let mut offers = Vec::new();
        if !self.within_command {
            let xfst = VERBS
                .iter()
                .filter(|each| each.verb != Verb::Unsupported)
                .flat_map(Spelling::names);
            let mut commands = xfst.chain(OWN_COMMANDS.iter().map(|each| each.name.to_owned()));
            offers.push(starting(line.len() - line.trim_start().len(), &mut commands));
        }
        if verb == Some(Verb::Set) || line.starts_with("show ") {
            offers.push(starting(
                word_start,
                &mut Variables::described().map(|each| each.0.to_owned()),
            ));
        }
        let name_start = after_last(|letter| !letter.is_alphanumeric());
        if !matches!(verb, Some(Verb::Apply(_))) && (verb.is_some() || self.within_command) {
            offers.push(starting(name_start, &mut self.names.iter().cloned()));
        }
        // A tag begins anywhere in a word, with a sign such as `+` or `<`.
        let signs =
            line[word_start..].char_indices().filter(|(_, letter)| !letter.is_alphanumeric());
        let starts = signs.map(|(at, _)| word_start + at).chain([word_start]);
        offers.extend(starts.map(|start| starting(start, &mut self.tags.iter().cloned())));
        offers.into_iter().find(|offer| !offer.1.is_empty()).unwrap_or_default()
    }

    /// Whether `line` ends in a file's name, which the front end knows best how to complete.
    pub fn wants_file(&self, line: &str) -> bool {
        let command = line.trim_end_matches(|letter: char| !letter.is_whitespace());
        let spelling =
            verb_named(command).and_then(|verb| VERBS.iter().find(|each| each.verb == verb));
        let is_redirected = command.trim_end().ends_with(['<', '>']);
        !self.within_command
            && spelling.is_some_and(|spelling| match spelling.arguments {
                "FILE" | "[FILE]" => true,
                arguments => is_redirected && arguments.contains("FILE"),
            })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commands_names_and_tags_are_completed() {
        let names = vec!["Vowel".into(), "Voicing".into()];
        let tags = vec!["+Pl".into(), "+Past".into(), "+Noun".into()];
        let completion = Completion { names, tags, within_command: false };
        let completed = |line: &str| {
            let (start, candidates) = completion.candidates(line);
            candidates.iter().map(|each| format!("{}{each}", &line[..start])).collect::<Vec<_>>()
        };
        assert_eq!(completed("print random-u"), ["print random-upper"]);
        assert_eq!(completed("relo"), ["reload"]);
        assert_eq!(completed("regex [Vow"), ["regex [Vowel"]);
        assert_eq!(completed("down cat+Noun+P"), ["down cat+Noun+Past", "down cat+Noun+Pl"]);
        assert_eq!(completed("cat+N"), ["cat+Noun"]);
        assert_eq!(completed("set flag"), ["set flag-is-epsilon"]);
        assert!(completion.wants_file("read lexc no") && !completion.wants_file("regex a > b"));
    }
}
