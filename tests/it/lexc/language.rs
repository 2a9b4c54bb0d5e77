use crate::support::Project;

/// Every `analysis:word` of the files, sorted.
fn pairs(files: &[&str], options: &[&str]) -> Vec<String> {
    let names: Vec<String> = (0..files.len()).map(|index| format!("{index}.lexc")).collect();
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    let project =
        Project::new(&names.iter().copied().zip(files.iter().copied()).collect::<Vec<_>>());
    project.run(&[&["compile", "-o", "g.morfa"], &names[..], options].concat()).success();
    let listing = project.run(&["words", "--pairs", "g.morfa"]).success();
    let mut pairs: Vec<_> = listing.lines().map(|line| line.replace('\t', ":")).collect();
    pairs.sort();
    pairs
}

const FOMA: &[&str] = &["--dialect", "foma"];

#[test]
fn forms_have_escapes_zeros_and_empty_sides() {
    let text = "LEXICON Root\na% b:%! # ; 2%0:20 # ; c: # ; :d # \"e; f\" ; g>h:%: #; i : j\n # ;\n\
                k@0@@ZERO@ # ;";
    assert_eq!(pairs(&[text], &[]), ["20:2", ":d", "a b:!", "c:", "g>h::", "i:j", "k0:k0"]);
}

#[test]
fn files_continue_one_another() {
    let files = ["Multichar_Symbols +A", "+B\nLEXICON Root\na N ;", "b N ;\nLEXICON N", "+B:c # ;"];
    assert_eq!(pairs(&files, &["--deny-warnings"]), ["a+B:ac", "b+B:bc"]);
}

#[test]
fn end_ends_its_own_file_and_may_name_a_lexicon() {
    let files = ["LEXICON Root\na END ;\nEND ;\nLEXICON END\nb # ;\nEND\nc \" <", "d # ;"];
    assert_eq!(pairs(&files, &[]), ["ab:ab", "ad:ad", "b:b", "d:d"]);
}

#[test]
fn the_other_sections_are_read() {
    let text = "Alphabets a e\nMULTICHAR_SYMBOLS +N\nNOFLAGS Root ;\nDefinitions\nV=a|e;\n\
                Two = V \";\" ! a comment; it goes on\n ;\nLexicon Root\n< Two \"+N\":0 > # ;";
    assert_eq!(pairs(&[text], &["--deny-warnings"]), ["a;+N:a;", "e;+N:e;"]);
}

#[test]
fn a_wildcard_matches_the_symbols_of_other_entries() {
    let text = "Multichar_Symbols +N\nLEXICON Root\n< ? a > # ;\nb+N:c # ;";
    let project = Project::new(&[("g.lexc", text)]);
    for word in ["ba", "+Na", "za"] {
        assert_eq!(project.generate("g.lexc", word), [word]);
    }
}

#[test]
fn each_entry_keeps_its_own_weight() {
    let text = "LEXICON Root\n< a > N \"weight: 1\" ;\n< b > N \"weight: 2\" ;\n\
                LEXICON N\n# \"weight: 0.5\" ;\n# \"weight: 4\" ;";
    let run = Project::new(&[("g.lexc", text)]).run(&["analyze", "--weights", "g.lexc", "a", "b"]);
    let output = run.success();
    let weights = output.lines().filter_map(|line| line.split('\t').nth(2)?.parse().ok());
    assert_eq!(weights.collect::<Vec<f32>>(), [1.5, 2.5]);
}

#[test]
fn the_foma_dialect_reads_as_foma_does() {
    let text = "LEXICON Root\nhot dog # ;\na : b # ;\nc:d:e # ;\nf Missing ;\nN ;\nleft over\n\
                LEXICON N\n# ;\nEND\ng # ;";
    assert_eq!(pairs(&[text], FOMA), ["b:b", "c:d:e", "dog:dog", "f:f", "g:g", "over:over"]);
}

#[test]
fn a_zero_is_part_of_a_declared_symbol_except_in_the_foma_dialect() {
    let text = "Multichar_Symbols +P10\nLEXICON Root\n+P10:a # ;";
    assert_eq!(pairs(&[text], &[]), ["+P10:a"]);
    assert_eq!(pairs(&[text], FOMA), ["+P1:a"]);
}

#[test]
fn long_words_and_long_chains_of_lexicons_need_no_deep_stack() {
    let stem = "ab".repeat(25_000);
    let chain: String = (0..20_000).map(|n| format!("LEXICON L{n}\nL{} ;\n", n + 1)).collect();
    let text = format!("LEXICON Root\n{stem}c L0 ;\n{stem}d L0 ;\n{chain}LEXICON L20000\ns # ;");
    let word = format!("{stem}ds");
    assert_eq!(Project::new(&[("g.lexc", &text)]).analyze("g.lexc", &word), [word]);
}

#[test]
fn a_continuation_class_may_touch_the_colon() {
    let text = "Multichar_Symbols +N\nLEXICON Root\nox N ;\nLEXICON N\n+N:End ;\nx :# ;\nLEXICON End\n0:en # ;";
    let project = Project::new(&[
        ("g.lexc", text),
        ("named.lexc", "LEXICON Root\nx:y ;\nLEXICON x:y\nz # ;\nLEXICON y\n"),
    ]);
    assert_eq!(
        [project.generate("g.lexc", "ox+N"), project.generate("g.lexc", "oxx")],
        [["oxen"], ["ox"]]
    );
    let warning = project.check(&["g.lexc"]);
    assert!(warning.contains("glued-continuation") && warning.contains("1 more like it"));
    assert_eq!(project.generate("named.lexc", "z"), ["z"]);
}

#[test]
fn what_foma_reads_otherwise_is_warned_of_with_no_dialect() {
    let texts = [
        "LEXICON Root\nx : y # ;",
        "Multichar_Symbols +P10\nLEXICON Root\n+P10 # ;",
        "LEXICON Root\nx # ;\nEND\ny # ;",
    ];
    for text in texts {
        let project = Project::new(&[("g.lexc", text)]);
        assert!(project.check(&["g.lexc"]).contains("dialect-difference"), "{text}");
        assert_eq!(project.check(&["g.lexc", "--dialect", "hfst"]), "", "{text}");
    }
}

#[test]
fn the_edge_of_the_word_may_be_declared() {
    let project =
        Project::new(&[("g.lexc", "Multichar_Symbols .#.\nLEXICON Root\nx.#. # ;\n< y .#. > # ;")]);
    assert_eq!(
        [project.analyze("g.lexc", "x.#."), project.analyze("g.lexc", "y.#.")],
        [["x.#."], ["y.#."]]
    );
}
