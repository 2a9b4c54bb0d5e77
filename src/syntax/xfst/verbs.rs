//! The names of the commands, with their abbreviations and their help.

use super::{Builtin, Change, Combine, FileKind, Listing, Print, Save, Substitution, Test, Verb};
use crate::fst::Side::{Lower, Upper};
use crate::source::{Diagnostic, Span, nearest_name};

pub(crate) struct Spelling {
    pub(crate) verb: Verb,
    /// Alternatives between `|`. A word may stop anywhere after its `.`, and be left out if it ends
    /// in `?`. The first alternative, in full, is the command's name.
    forms: &'static str,
    /// `[...]` is optional.
    pub(crate) arguments: &'static str,
    pub(crate) summary: &'static str,
}

const fn row(
    verb: Verb,
    forms: &'static str,
    arguments: &'static str,
    summary: &'static str,
) -> Spelling {
    Spelling { verb, forms, arguments, summary }
}

const fn change(change: Change, forms: &'static str, summary: &'static str) -> Spelling {
    row(Verb::Change(change), forms, "", summary)
}

const fn combine(combine: Combine, forms: &'static str, summary: &'static str) -> Spelling {
    row(Verb::Combine(combine), forms, "", summary)
}

const fn test(test: Test, forms: &'static str, summary: &'static str) -> Spelling {
    row(Verb::Test(test), forms, "", summary)
}

const fn print(print: Print, forms: &'static str, summary: &'static str) -> Spelling {
    let arguments = match print {
        Print::Words(_) | Print::Random(_) => "[NAME] [COUNT] [> FILE]",
        Print::Stack | Print::Defined | Print::Name => "[> FILE]",
        _ => "[NAME] [> FILE]",
    };
    row(Verb::Print(print), forms, arguments, summary)
}

/// Where two spellings fit equally well, the earlier wins.
#[rustfmt::skip]
pub(crate) const VERBS: &[Spelling] = &[
    row(Verb::Regex, "reg.ex|re|re.ad re.gex", "EXPRESSION ;", "compile an expression and push it"),
    row(Verb::Define, "de.fine", "NAME [EXPRESSION] ;", "name an expression, a function F(X, Y), or the top net"),
    row(Verb::Undefine, "und.efine", "NAME...", "forget definitions"),
    row(Verb::List, "list", "NAME SYMBOL... ;", "name a class of symbols for .m>. and .<m."),
    row(Verb::Unlist, "unlist", "NAME", "forget a class of symbols"),
    row(Verb::Source, "sou.rce", "FILE", "run a script"),
    row(Verb::ReadLexc, "re.ad? lexc", "FILE", "compile a lexicon and push it"),
    row(Verb::ReadLexd, "re.ad lexd", "FILE", "compile a lexd file and push it"),
    row(Verb::Read(FileKind::Text), "re.ad? text|rt", "[FILE]", "push a list of words, one a line"),
    row(Verb::Read(FileKind::SpacedText), "re.ad? spaced-text|rs", "[FILE]", "push words or pairs with spaces between their symbols"),
    row(Verb::Read(FileKind::Prolog), "re.ad? prol.og|rpl", "FILE", "push the nets of a Prolog file"),
    row(Verb::Read(FileKind::Net), "re.ad att|ratt", "FILE", "push the nets of an AT&T file"),
    row(Verb::Read(FileKind::Net), "loa.d st.ack?", "FILE", "push the nets of a morfa, foma or HFST file"),
    row(Verb::LoadDefined, "loa.d def.ined|loadd", "FILE", "restore saved definitions"),
    row(Verb::Save(Save::Stack), "sa.ve st.ack?|ss", "FILE", "save the stack"),
    row(Verb::Save(Save::Defined), "sa.ve def.ined|saved", "FILE", "save the definitions"),
    row(Verb::Save(Save::Att), "wr.ite att|watt|wa", "[FILE]", "write the top net as AT&T text"),
    row(Verb::Save(Save::Prolog), "wr.ite prol.og|wpl", "[FILE]", "write the top net as Prolog facts"),
    row(Verb::Save(Save::Dot), "pr.int? dot|wr.ite dot|wdot|view n.et?", "[NAME] [> FILE]", "write the top net for Graphviz"),

    row(Verb::Apply(Lower), "apply? up|lookup", "[WORD | < FILE]", "analyze: from the lower side to the upper"),
    row(Verb::Apply(Upper), "apply? down|lookdown", "[WORD | < FILE]", "generate: from the upper side to the lower"),
    row(Verb::ApplyNearest, "apply? med", "[WORD | < FILE]", "find the words that the fewest edits lead to"),

    row(Verb::Push, "pu.sh def.ined?", "NAME", "push a definition"),
    row(Verb::Pop, "po.p st.ack?", "", "drop the top net"),
    row(Verb::Clear, "cl.ear st.ack?", "", "drop every net"),
    row(Verb::Turn, "tu.rn st.ack?", "", "turn the stack upside down"),
    row(Verb::Rotate, "rot.ate st.ack?", "", "swap the top net and the bottom one"),
    row(Verb::Name, "na.me n.et?", "[NAME]", "name the top net"),

    combine(Combine::Compose, "compo.se n.et?", "compose the whole stack, top first"),
    combine(Combine::Concatenate, "conc.atenate n.et?", "concatenate the whole stack, top first"),
    combine(Combine::Union, "uni.on n.et?|disjunct n.et?", "unite the whole stack"),
    combine(Combine::Intersect, "inter.sect n.et?|conjunct n.et?", "intersect the whole stack"),
    combine(Combine::Shuffle, "shu.ffle n.et?", "interleave the whole stack"),
    combine(Combine::Minus, "minus n.et?|subtract n.et?", "subtract the second net from the top one"),
    combine(Combine::Cross, "cross.product n.et?", "pair the top net with the second"),
    combine(Combine::Ignore, "igno.re n.et?", "let the second net occur anywhere in the top one"),

    change(Change::Invert, "inv.ert n.et?", "swap the sides"),
    change(Change::Reverse, "rev.erse n.et?", "reverse every string"),
    change(Change::Negate, "neg.ate n.et?", "take the complement"),
    change(Change::Optional, "optional n.et?", "add the empty string"),
    change(Change::OnePlus, "on.e-plus n.et?", "repeat once or more"),
    change(Change::ZeroPlus, "ze.ro-plus n.et?", "repeat any number of times"),
    change(Change::Project(Upper), "upper-s.ide n.et?", "keep the upper side"),
    change(Change::Project(Lower), "lower-s.ide n.et?", "keep the lower side"),
    change(Change::Substrings, "substring n.et?", "accept every substring"),
    change(Change::EliminateFlags, "elim.inate flags", "build all flag diacritics into the states"),
    row(Verb::Change(Change::EliminateFlag), "elim.inate flag", "FEATURE", "build one feature's flags into the states"),
    change(Change::TwoSidedFlags, "twosided flag.-diacritics|twosided flags|tfd", "put each flag diacritic on both sides"),
    change(Change::CompileReplace(Upper), "compile-replace upper|com-rep upper", "compile what stands between ^[ and ^] on the upper side"),
    change(Change::CompileReplace(Lower), "compile-replace lower|com-rep lower", "compile what stands between ^[ and ^] on the lower side"),
    row(Verb::Substitute(Substitution::Symbol), "sub.stitute sym.bol", "NEW... for OLD", "replace a symbol on either side"),
    row(Verb::Substitute(Substitution::Label), "sub.stitute lab.el", "NEW... for OLD", "replace a pair such as a:b"),
    row(Verb::Substitute(Substitution::Defined), "sub.stitute def.ined", "NAME for OLD", "replace a symbol by a definition"),
    change(Change::CompactSigma, "compa.ct sig.ma", "drop symbols that the net does not tell from ?"),
    change(Change::Builtin(Builtin::Close), "close si.gma?", "drop the arcs for unknown symbols"),
    change(Change::Sigma, "sigma net", "accept each symbol of the alphabet"),
    change(Change::Labels, "label net", "accept each pair that is on an arc"),
    change(Change::Builtin(Builtin::LetterMachine), "letter machine", "split multichar symbols into letters"),
    change(Change::Builtin(Builtin::AmbiguousDomain), "ambiguous upper?", "keep the inputs that have several paths"),
    change(Change::Builtin(Builtin::AmbiguousPart), "extract ambiguous|examb", "keep the paths that share their input"),
    change(Change::Builtin(Builtin::UnambiguousPart), "extract unambiguous|exunamb", "keep the paths that do not share their input"),
    row(Verb::Keep, "min.imize n.et?|minimise n.et?|det.erminize n.et?|determinise n.et?|pru.ne n.et?|compl.ete n.et?|cleanup n.et?|epsilon-remove n.et?|so.rt n.et?|so.rt in.put|so.rt out.put|lookup-optimize|lookup-optimise|remove-optimization|remove-optimisation", "", "nothing: nets are always minimal, sorted and ready for lookup"),

    print(Print::Words(Listing::Aligned), "pr.int? words", "list the paths"),
    print(Print::Words(Listing::Pairs), "pr.int? pairs", "list the pairs of strings"),
    print(Print::Words(Listing::Side(Upper)), "pr.int? upp.er-words", "list the upper side"),
    print(Print::Words(Listing::Side(Lower)), "pr.int? low.er-words", "list the lower side"),
    print(Print::Random(Listing::Aligned), "pr.int? random-words", "list some paths at random"),
    print(Print::Random(Listing::Pairs), "pr.int? random-pairs", "list some pairs at random"),
    print(Print::Random(Listing::Side(Upper)), "pr.int? random-upper", "list some of the upper side at random"),
    print(Print::Random(Listing::Side(Lower)), "pr.int? random-lower", "list some of the lower side at random"),
    print(Print::Shortest, "pr.int? shortest-string|pss", "show a shortest string of each side"),
    print(Print::ShortestSize, "pr.int? shortest-string-size|pr.int? shortest-string-length|psz|psss|pssl", "show its length"),
    print(Print::Longest, "pr.int? longest-string|pls", "show a longest string of each side"),
    print(Print::LongestSize, "pr.int? longest-string-size|plz", "show its length"),
    print(Print::Net, "pr.int? net", "show the states and arcs"),
    print(Print::Sigma, "pr.int? sig.ma", "show the alphabet"),
    print(Print::Labels, "pr.int? labels", "show the pairs on the arcs"),
    print(Print::LabelTally, "pr.int? label-tally", "count the arcs of each pair"),
    print(Print::Flags, "pr.int? flags", "show the flag diacritics"),
    print(Print::Size, "pr.int? siz.e", "count the states, arcs and paths"),
    print(Print::Name, "pr.int na.me|pname", "show the top net's name"),
    print(Print::Stack, "pr.int? stack|pr.int? stack-siz.e", "show the size of each net on the stack"),
    print(Print::Defined, "pr.int def.ined|defined|pdefined", "show the definitions"),
    print(Print::Lists, "pr.int lists|pr.int list", "show the classes of symbols"),

    test(Test::Equivalent, "test equ.ivalent|equ.ivalent|te", "do the top two nets have the same paths?"),
    test(Test::Overlap, "test? overlap|to", "do they share a path?"),
    test(Test::Sublanguage, "test? sublanguage|ts", "does the second have every path of the top one?"),
    test(Test::Null, "test null|tnu", "is the top net empty?"),
    test(Test::NonNull, "test non-null|tnn", "does it have a path?"),
    test(Test::Functional, "test? functional|tfu|tf", "has each upper string at most one lower string?"),
    test(Test::Identity, "test? identity|tid|ti", "does it map each string to itself alone?"),
    test(Test::Unambiguous, "test unambiguous|tunam", "has each upper string at most one path?"),
    test(Test::Sequential, "test sequential|tseq", "does the upper side alone choose each arc?"),
    test(Test::InfinitelyAmbiguous, "test? infinitely-ambiguous", "has some upper string endless paths?"),
    test(Test::Universal(Upper), "test? upper-universal|tuu", "is every string on the upper side?"),
    test(Test::Universal(Lower), "test? lower-universal|tlu", "is every string on the lower side?"),
    test(Test::Bounded(Upper), "test? upper-bounded|tub", "is the upper side finite?"),
    test(Test::Bounded(Lower), "test? lower-bounded|tlb", "is the lower side finite?"),
    row(Verb::Assert, "assert", "TEST", "fail unless a test holds"),
    row(Verb::AssertStack, "assert-stack", "COUNT", "fail unless the stack has so many nets"),

    row(Verb::Set, "set", "VARIABLE VALUE", "set a variable"),
    row(Verb::Print(Print::Variables), "show var.iables?", "[VARIABLE]", "show the variables"),
    row(Verb::Print(Print::Echo), "echo", "[TEXT]", "print the rest of the line"),
    row(Verb::Print(Print::Help), "h.elp|apr.opos", "[WORD]", "list the commands, or those that mention a word"),
    row(Verb::Quit, "quit|exit|bye|stop|au revoir|hyvästi", "", "stop here"),
    row(Verb::System, "sy.stem", "[COMMAND]", "nothing: a script never starts a program"),
    row(Verb::Unsupported, "re.ad cmatrix|pr.int? cma.trix|export cmatrix|inspect n.et?|test star-free|pr.int? directory|wr.ite definition.s|wdef.s|fac.torize|seq.uentialize", "[TEXT]", ""),
];

impl Spelling {
    /// The command's name in full, such as "print upper-words".
    pub(crate) fn name(&self) -> String {
        self.forms.split('|').next().unwrap_or("").replace(['.', '?'], "")
    }

    /// Each way to write it without abbreviating a word, the name first.
    pub(crate) fn names(&self) -> impl Iterator<Item = String> {
        let short = |form: &str| {
            form.split(' ').filter(|word| !word.ends_with('?')).collect::<Vec<_>>().join(" ")
        };
        let both =
            move |form: &str| [Some(form.to_owned()), form.contains('?').then(|| short(form))];
        self.forms.split('|').flat_map(both).flatten().map(|name| name.replace(['.', '?'], ""))
    }

    /// How many of `words` spell this command, if they begin with it.
    fn length_in(&self, words: &[&str]) -> Option<usize> {
        let length = |form: &str| {
            form.split(' ').try_fold(0, |taken, pattern| {
                let full = pattern.trim_end_matches('?');
                let (stem, ending) = full.split_once('.').unwrap_or((full, ""));
                let rest = words.get(taken).and_then(|word| word.strip_prefix(stem));
                match rest.filter(|rest| ending.starts_with(rest)) {
                    Some(_) => Some(taken + 1),
                    None => (full != pattern).then_some(taken),
                }
            })
        };
        self.forms.split('|').filter_map(length).max()
    }
}

/// The command that `words` begin with, and how many of them name it.
pub(super) fn find(words: &[&str]) -> Option<(&'static Spelling, usize)> {
    // Nearly every command of a long script is one of these.
    match words.first() {
        Some(&"regex") => return Some((&VERBS[0], 1)),
        Some(&"define") => return Some((&VERBS[1], 1)),
        _ => {}
    }
    let fits = VERBS.iter().rev().filter_map(|each| Some((each, each.length_in(words)?)));
    fits.max_by_key(|&(_, length)| length)
}

/// The command whose name a line begins with.
pub(crate) fn verb_named(line: &str) -> Option<Verb> {
    let words: Vec<&str> =
        line.split([' ', '\t', ';']).filter(|word| !word.is_empty()).take(3).collect();
    find(&words).map(|(spelling, _)| spelling.verb)
}

/// The error for a line that begins with no command. `others` are further names to suggest, and
/// `otherwise` is the help if no name is near.
pub(crate) fn unknown_command(
    line: &str,
    span: Span,
    others: &[&str],
    otherwise: &str,
) -> Diagnostic {
    let words: Vec<&str> = line.split_whitespace().take(2).collect();
    let first = words.first().copied().unwrap_or(line);
    let names: Vec<String> = VERBS.iter().flat_map(Spelling::names).collect();
    let names = || names.iter().map(String::as_str).chain(others.iter().copied());
    let mut family =
        names().filter(|name| name.split_once(' ').is_some_and(|name| name.0 == first));
    let example = family.next();
    let is_near_two_words = nearest_name(first, names()).is_none()
        && nearest_name(&words.join(" "), names()).is_some_and(|name| name.contains(' '));
    let typed =
        if example.is_some() || is_near_two_words { words.join(" ") } else { first.to_owned() };
    let error = Diagnostic::error(span, format!("`{}` is not a command", super::excerpt(&typed)));
    match (nearest_name(&typed, names()), example) {
        (Some(name), _) => error.did_you_mean(&typed, name),
        (None, Some(name)) => error.help(format!("`{first}` takes a second word, as in `{name}`")),
        (None, None) => error.help(otherwise),
    }
}
