//! The language server, over its protocol and in Neovim.

mod client;
mod forms;
mod mistakes;
mod navigation;
mod neovim;
mod soundness;

const MANIFEST: &str = "sources = ['root.lexc', 'stems/*.lexc', 'spelling.twolc', 'cleanup.xfst']\ntests = ['tests/*']\n";

const ROOT: &str = "\
Multichar_Symbols +N +Sg +Pl ! number
%{E%} @P.COUNT.no@ @D.COUNT.no@ @U.CASE.nom@

LEXICON Root
Nouns ;

LEXICON Number
+N+Sg:0 # ;
@D.COUNT.no@+N+Pl:@D.COUNT.no@^%{E%}s # ;
";

const NOUNS: &str = "\
LEXICON Nouns
cat Number ;
fox Number ;
fly Number \"an insect\" ;
@P.COUNT.no@rice Number ;
";

const SPELLING: &str = "\
Alphabet a c e f i l o r s t x y y:i %^ %{E%}:e %{E%}:0 ;
Sets
Hiss = s x ;
Rules
\"Epenthesis\"
%{E%}:e <=> [ Hiss | y: ] %^ _ ;
\"Y to i\"
y:i <=> _ %^ %{E%}: ;
";

const CLEANUP: &str = "\
define Border \"^\" ;
define Erase Border -> 0 ; # last of all
define Plural \"+Pl\" | %+Pl ;
regex Erase ;
";

/// A project in three languages, with no mistake.
const FILES: [(&str, &str); 5] = [
    ("morfa.toml", MANIFEST),
    ("root.lexc", ROOT),
    ("stems/nouns.lexc", NOUNS),
    ("spelling.twolc", SPELLING),
    ("cleanup.xfst", CLEANUP),
];

const LEXD: &str = "\
PATTERNS
Stem[count] Number
Mass

PATTERN Mass
Stem[-count] [<n>:]

LEXICON Stem
cat[count]
rice # no plural

LEXICON Number
<n><sg>:
<n><pl>:s
";
