//! What the rules use, against what the file declares.

use hashbrown::{HashMap, HashSet};
use unicode_segmentation::UnicodeSegmentation;

use super::*;
use crate::syntax::twolc::{Arrow, File, Word, escape};
use crate::twolevel::alphabet::PairId;
use crate::twolevel::bits::{self, Bits};
use crate::twolevel::grammar::{Centre, Choice, Grammar, Mention};

/// The errors and warnings that need no automaton. Symbols from `known_before` on are new in this file.
pub(in super::super) fn check(
    text: &str,
    file: &File,
    grammar: &Grammar,
    symbols: &Symbols,
    known_before: usize,
) -> Vec<Diagnostic> {
    let words = file.alphabet.iter().flatten().flat_map(|(lexical, surface)| [lexical, surface]);
    let declared =
        words.chain(&file.diacritics).filter_map(|word| symbols.get(&word.symbol())).collect();
    let checker = Checker { text, file, grammar, symbols, known_before, declared };
    let mut findings = checker.empty_sets();
    findings.extend(checker.undeclared());
    findings.extend(checker.members());
    findings.extend(super::variables::forgotten_matched(file));
    findings.extend(checker.redefinitions());
    findings.extend(checker.empty_pair());
    findings.extend(checker.unruled_insertions());
    for rule in file.rules.iter().filter(|rule| rule.contexts.is_empty()) {
        let warning = Diagnostic::warning(
            IDLE_RULE,
            rule.span,
            format!("the rule \"{}\" has no context", rule.name),
        );
        findings.push(warning.help("add `left _ right ;`, or `_ ;` for everywhere"));
    }
    findings
}

fn odd_space(word: &Word) -> Option<char> {
    word.written.chars().find(|letter| letter.is_whitespace() && !letter.is_ascii())
}

struct Checker<'a> {
    text: &'a str,
    file: &'a File<'a>,
    grammar: &'a Grammar<'a>,
    symbols: &'a Symbols,
    known_before: usize,
    /// The symbols of the Alphabet and the Diacritics.
    declared: HashSet<Sym>,
}

impl Checker<'_> {
    /// Whether `word` is no symbol that the Alphabet or the lexicon has, and looks like a name.
    fn is_unknown_name(&self, word: &Word) -> bool {
        let is_new =
            |symbol: Sym| symbol.index() >= self.known_before && !self.declared.contains(&symbol);
        let lone_capital = word.written.len() == 1
            && word.written.starts_with(|letter: char| letter.is_ascii_uppercase())
            && self.file.alphabet.is_some();
        (word.written.graphemes(true).nth(1).is_some() || lone_capital)
            && !word.written.contains('%')
            && !self.grammar.set_names.contains_key(word.written)
            && self.symbols.get(word.written).is_some_and(is_new)
    }

    /// The name or the declared symbol that `word` is a slip for.
    fn meant(&self, word: &Word) -> Option<&str> {
        let names = self.grammar.set_names.keys().chain(self.grammar.definitions.keys()).copied();
        let declared = self.file.alphabet.iter().flatten().map(|pair| pair.0.written);
        nearest_name(word.written, names).or_else(|| likely_symbol(word.written, declared))
    }

    /// `finding` with the advice for a slip in `word`, or else with `otherwise`.
    fn suggest(&self, finding: Diagnostic, word: &Word, otherwise: &str) -> Diagnostic {
        match (odd_space(word), self.meant(word)) {
            (Some(space), _) => finding
                .help(format!(
                    "it holds U+{:04X}, which looks like a space but is a letter: type a plain one",
                    space as u32
                ))
                .fix("Type a plain space", [(word.span, word.written.replace(space, " "))]),
            (None, Some(meant)) => finding.did_you_mean(word.written, meant),
            (None, None) => finding.help(otherwise),
        }
    }

    fn declare(&self, finding: Diagnostic, written: &str) -> Diagnostic {
        add_to_alphabet(finding, self.file.alphabet_end(), written)
    }

    /// A written pair that covers no feasible one is an error in a context, as it is in HFST.
    fn empty_sets(&self) -> Vec<Diagnostic> {
        let Grammar { covered, mentions, leaves, .. } = self.grammar;
        let mut findings = Vec::new();
        for ((set, &Mention { pair, in_centre }), leaf) in
            covered.iter().zip(mentions).zip(leaves.keys())
        {
            if bits::members::<PairId>(set).next().is_some() {
                continue;
            }
            let [lexical, surface] =
                [pair.lexical, pair.surface].map(|side| side.map_or("", |word| word.written));
            let written =
                if pair.bare { lexical.to_owned() } else { format!("{lexical}:{surface}") };
            let sides = [(pair.lexical, leaf.lexical), (pair.surface, leaf.surface)];
            let unknown = sides.into_iter().find_map(|(word, choice)| match choice {
                Choice::Symbol(symbol)
                    if symbol.is_ordinary() && !self.grammar.alphabet.mentions(symbol) =>
                {
                    word
                }
                _ => None,
            });
            let (text, help) = match unknown {
                Some(word) => (
                    format!(
                        "`{written}` matches no pair: `{}` is neither a set nor in the Alphabet",
                        word.written
                    ),
                    "define the set, or add the symbol to the Alphabet".to_owned(),
                ),
                None if pair.bare => (
                    format!("`{written}` matches no pair: a bare set wants members on both sides"),
                    format!(
                        "write `{written}:` or `:{written}`, or add its members to the Alphabet"
                    ),
                ),
                None => (
                    format!("`{written}` matches no pair"),
                    "add the pairs that it should match to the Alphabet".to_owned(),
                ),
            };
            let finding = match in_centre {
                true => Diagnostic::warning(
                    IDLE_RULE,
                    pair.span,
                    format!("{text}, so the rule does nothing"),
                ),
                false => Diagnostic::error(pair.span, text),
            };
            findings.push(match unknown {
                Some(word) => self.declare(self.suggest(finding, &word, &help), word.written),
                None => finding.help(help),
            });
        }
        findings
    }

    /// The pairs that some `=>` confines to its contexts, and those in the centre of any rule.
    fn centres(&self) -> [Bits; 2] {
        let [mut confined, mut ruled] = [(); 2].map(|()| bits::empty(self.grammar.alphabet.len()));
        for instance in &self.grammar.instances {
            let leaves = match &instance.centre {
                Centre::Pairs(leaves) => leaves.clone(),
                Centre::Strings(strings) => self.grammar.patterns.leaves(&[*strings]).collect(),
            };
            for set in leaves.iter().map(|&leaf| &self.grammar.covered[leaf as usize]) {
                bits::unite(&mut ruled, set);
                if matches!(instance.arrow, Arrow::Only | Arrow::AlwaysAndOnly) {
                    bits::unite(&mut confined, set);
                }
            }
        }
        [confined, ruled]
    }

    fn undeclared(&self) -> Vec<Diagnostic> {
        /// With this many, the author evidently means to leave such pairs to the rules.
        const HABIT: usize = 3;
        let Grammar { alphabet, undeclared, .. } = self.grammar;
        let [confined, ruled] = self.centres();
        let (mut findings, mut loose, mut harmless) = (Vec::new(), Vec::new(), Vec::new());
        let mut named = HashSet::new();
        let first_new = undeclared.first().map_or(PairId::new(0), |first| first.0);
        for &(id, Mention { pair, .. }) in undeclared {
            let words = || pair.lexical.into_iter().chain(pair.surface);
            if let Some(glued) = pair.surface.and_then(|word| self.glued_arrow(word)) {
                findings.push(glued);
                continue;
            } else if let Some(word) = words().find(|word| self.is_unknown_name(word)) {
                findings.extend(named.insert(word.written).then(|| self.undefined_set(word)));
                continue;
            } else if self.file.alphabet.is_none() {
                continue;
            }
            let (lexical, surface) = alphabet.pair(id);
            let shown = show((lexical, surface), self.symbols);
            let warning = |consequence: &str| {
                let text = format!("the pair `{shown}` is not in the Alphabet{consequence}");
                Diagnostic::warning(UNDECLARED_PAIR, pair.span, text)
            };
            let written =
                words().map(|word| word.written).take(if lexical == surface { 1 } else { 2 });
            let written = written.collect::<Vec<_>>().join(":");
            let add = format!("add `{written}` to the Alphabet");
            let siblings: Vec<PairId> = alphabet
                .same_lexical(id)
                .iter()
                .copied()
                .filter(|&other| other < first_new)
                .collect();
            let unruled: Vec<_> =
                siblings.iter().filter(|&&other| !bits::has(&ruled, other)).collect();
            let listed = || {
                let names = unruled
                    .iter()
                    .map(|&&other| format!("`{}`", show(alphabet.pair(other), self.symbols)));
                names.collect::<Vec<_>>().join(" and ")
            };
            let name = escape(self.symbols.name(lexical));
            let is_slip = |word: &Word| {
                self.is_unknown(word) && (odd_space(word).is_some() || self.meant(word).is_some())
            };
            let warning = if !bits::has(&confined, id)
                && (lexical != surface || !siblings.is_empty())
            {
                let help = match pair.bare {
                    true => format!(
                        "`{name}` means `{name}:{name}`; write `{name}:` for any of its pairs, or {add}"
                    ),
                    false => format!("confine it with a `=>` rule, or {add} if that is meant"),
                };
                warning(", and writing it here allows it everywhere").help(help)
            } else if unruled.len() > 1 && lexical != Sym::EPSILON {
                warning("").help(format!(
                    "no rule chooses between {}: did you mean one of them? If not, {add}",
                    listed()
                ))
            } else if let Some(word) = words().find(is_slip) {
                self.suggest(warning(""), &word, &add)
            } else {
                let warning = self.declare(warning("").help(add), &written).certain_if(true);
                harmless.push((shown, warning));
                continue;
            };
            loose.push((shown, self.declare(warning, &written)));
        }
        findings.extend(grouped("loose", loose));
        findings.extend(if harmless.len() < HABIT {
            grouped("harmless", harmless)
        } else {
            Vec::new()
        });
        findings
    }

    /// Whether `word` is a symbol of several letters that the Alphabet does not have.
    fn is_unknown(&self, word: &Word) -> bool {
        let symbol = word.symbol();
        symbol.graphemes(true).nth(1).is_some()
            && self.symbols.get(&symbol).is_some_and(|symbol| !self.declared.contains(&symbol))
    }

    fn undefined_set(&self, word: Word) -> Diagnostic {
        let name = word.written;
        let text = format!(
            "`{name}` is not a set, a definition or in the Alphabet, so it is read as one new symbol"
        );
        let warning = Diagnostic::warning(UNDEFINED_SET, word.span, text);
        match self.grammar.definitions.contains_key(name) {
            true => warning.help("move its definition above this one"),
            false => self.suggest(
                warning,
                &word,
                "define it under `Sets`; if it is several letters, put spaces between them",
            ),
        }
    }

    fn glued_arrow(&self, word: Word) -> Option<Diagnostic> {
        let meant = word.written.strip_suffix('<').filter(|rest| !rest.ends_with('%'))?;
        self.text[word.span.end as usize..].starts_with("=>").then(|| {
            let text = format!("`{meant}<=>` is read as the symbol `{meant}<` and the arrow `=>`");
            Diagnostic::warning(GLUED_ARROW, word.span, text)
                .help("put a space before `<=>`")
                .fix("Add the space", [(word.span, format!("{meant} <"))])
                .certain_if(true)
        })
    }

    fn members(&self) -> Vec<Diagnostic> {
        let mut seen = HashSet::new();
        let mut findings = Vec::new();
        let leaves = self
            .grammar
            .mentions
            .iter()
            .flat_map(|mention| [mention.pair.lexical, mention.pair.surface]);
        let listed = self.file.sets.iter().flat_map(|set| &set.1).copied();
        let used: HashSet<&str> = leaves.flatten().chain(listed).map(|word| word.written).collect();
        let matters =
            |set: &&(Word, _)| self.file.alphabet.is_some() && used.contains(set.0.written);
        for (name, list) in self.file.sets.iter().filter(matters) {
            for word in list {
                let is_paired =
                    |symbol: Sym| !symbol.is_ordinary() || self.grammar.alphabet.mentions(symbol);
                let is_earlier_set = || {
                    self.file
                        .sets
                        .iter()
                        .any(|(set, _)| set.written == word.written && set.span < name.span)
                };
                let (why, help) = match word.written {
                    "#" => (
                        "`#` means nothing in a set",
                        Some(
                            "write `.#.` for the edge of the word, or `%#` for the symbol"
                                .to_owned(),
                        ),
                    ),
                    ".#." => continue,
                    own if own == name.written && !is_earlier_set() => (
                        "that is the set's own name",
                        Some(format!("write `%{own}` for the symbol, or rename the set")),
                    ),
                    _ if self.symbols.get(&word.symbol()).is_some_and(is_paired)
                        || is_earlier_set() =>
                    {
                        continue;
                    }
                    later if self.grammar.set_names.contains_key(later) => {
                        ("that set is defined later", Some("move its definition up".to_owned()))
                    }
                    _ => ("it is not in the Alphabet", None),
                };
                if seen.insert(word.written) {
                    let text = format!(
                        "the set `{}` never matches its member `{}`: {why}",
                        name.written, word.written
                    );
                    let warning = Diagnostic::warning(UNMATCHABLE_MEMBER, word.span, text);
                    let warning = match help {
                        Some(help) => warning.help(help),
                        None => self.declare(
                            self.suggest(warning, word, "add it to the Alphabet"),
                            word.written,
                        ),
                    };
                    findings.push((word.written.to_owned(), warning));
                }
            }
        }
        grouped("", findings)
    }

    fn redefinitions(&self) -> Vec<Diagnostic> {
        let mut first = HashMap::new();
        let names = self
            .file
            .sets
            .iter()
            .map(|set| set.0)
            .chain(self.file.definitions.iter().map(|definition| definition.0));
        let again = names.filter_map(|name| Some((name, first.insert(name.written, name.span)?)));
        let warning = |(name, earlier): (Word, _)| {
            let is_hidden = self.grammar.set_names.contains_key(name.written)
                && self.file.definitions.iter().any(|(other, _)| other.span == name.span);
            let seen = if is_hidden { "the set" } else { "this one" };
            Diagnostic::warning(
                REDEFINED_NAME,
                name.span,
                format!("`{}` is defined again, and the rules see only {seen}", name.written),
            )
            .related(earlier, "the earlier definition")
            .help("rename or remove one of them")
        };
        again.map(warning).collect()
    }

    fn unruled_insertions(&self) -> Vec<Diagnostic> {
        let [_, ruled] = self.centres();
        let insertions = self.file.alphabet.iter().flatten().filter(|pair| pair.0.written == "0");
        let warning = |(zero, surface): &(Word, Word)| {
            let pair =
                self.grammar.alphabet.find(Sym::EPSILON, self.symbols.get(&surface.symbol())?)?;
            let shown = format!("0:{}", surface.symbol());
            let text = format!(
                "no rule is about `{shown}`, so it can be inserted anywhere, any number of times"
            );
            let warning = Diagnostic::warning(FREE_INSERTION, zero.span.to(surface.span), text);
            (!bits::has(&ruled, pair))
                .then(|| (shown, warning.help("add a `<=>` rule for it, or remove it")))
        };
        grouped("", insertions.filter_map(warning).collect())
    }

    fn empty_pair(&self) -> Option<Diagnostic> {
        let (zero, _) = self
            .file
            .alphabet
            .iter()
            .flatten()
            .find(|pair| pair.0.written == "0" && pair.1.written == "0")?;
        let warning = Diagnostic::warning(
            EMPTY_PAIR,
            zero.span,
            "`0` is the empty symbol, so this declares nothing",
        );
        Some(warning.help("write `%0` for the digit"))
    }
}
