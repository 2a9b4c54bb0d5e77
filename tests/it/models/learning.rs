use super::{numbers, project, run};

#[test]
fn counts_rank_each_word_by_itself_and_lose_no_analysis() {
    let project = project(&[]);
    run(&project, "learn weights words.lexc analyses.tsv -o ranked.morfa").success();
    assert_eq!(project.analyze("ranked.morfa", "talk"), ["talk+Verb+Inf", "talk+Noun+Sing"]);
    assert_eq!(project.analyze("ranked.morfa", "walk"), ["walk+Noun+Sing", "walk+Verb+Inf"]);
    assert_eq!(project.analyze("ranked.morfa", "walks"), ["walk+Verb+3Sg", "walk+Noun+Plur"]);
    assert_eq!(project.analyze("ranked.morfa", "fishes").len(), 2);
    let suggested = run(&project, "suggest ranked.morfa wark --distance 1").success();
    assert!(suggested.starts_with("wark\twalk\t"), "{suggested}");
}

#[test]
fn running_text_is_split_and_what_the_grammar_lacks_is_reported() {
    let project = project(&[("story.txt", "Photos talk.\nWalks, talks and phones.\n")]);
    let command = "learn weights words.lexc story.txt -o r.morfa --trace --message-format short";
    assert!(
        run(&project, command).failure().contains("story.txt:1:1: error: the grammar has nothing")
    );
    let learned = run(&project, &format!("{command} --text"));
    assert!(
        learned.stderr.contains("story.txt:1:1: warning: the grammar lacks `.`; left out 3 of 8")
    );
    let likelihoods = numbers(&learned.success());
    assert!(likelihoods.len() > 1 && likelihoods.is_sorted(), "{likelihoods:?}");
}

#[test]
fn the_grammars_own_weights_decide_where_the_corpus_is_silent() {
    let project = project(&[("g.regex", "c | A:a x::3 | B:a x::1 ;"), ("corpus", "c\n")]);
    run(&project, "learn weights g.regex corpus -o ranked.morfa").success();
    assert_eq!(project.analyze("ranked.morfa", "ax"), ["Bx", "Ax"]);
}

#[test]
fn a_model_of_words_splits_at_spaces() {
    let project = project(&[]);
    run(&project, "learn ngram sentences.txt --words --order 1 --lambda 0.5 -o m.morfa").success();
    let output = project.run(&["score", "m.morfa", "the  theory", "--semiring", "probability"]);
    // 28 tokens with the ends, and 9 words besides the end and the unknown one.
    let probability = |count: f64| 0.5 * count / 28.0 + 0.5 / 11.0;
    let expected = probability(5.0) * probability(0.0) * probability(6.0);
    assert!((numbers(&output.success())[0] / expected - 1.0).abs() < 1e-5);
}

#[test]
fn a_model_of_letters_composes_with_a_grammar() {
    let script = "read lexc words.lexc\ndefine Words\nregex Words .o. @\"m.morfa\" ;\n";
    let project = project(&[("list.txt", "walks\ntalk\nwork\n"), ("both.xfst", script)]);
    run(&project, "learn ngram list.txt --order 3 -o m.morfa").success();
    run(&project, "compile words.lexc m.morfa -o both.morfa").success();
    let alone = numbers(&run(&project, "score m.morfa talks fish --semiring log").success());
    for grammar in ["both.morfa", "both.xfst"] {
        let command = format!("analyze {grammar} talks fish --weights --limit 1");
        let composed = numbers(&run(&project, &command).success());
        assert!((0..2).all(|at| (alone[at] - composed[at]).abs() < 1e-4), "{alone:?} {composed:?}");
    }
}

#[test]
fn bad_corpora_are_named_by_file_and_line() {
    let word = "1\tel\t_\tDET\t_\t_\t_\t_\t_\t_\n";
    let cases = [
        ("weights words.lexc", "talk\ntalk\ttalk+Verb+Inf\tmany\n".to_owned()),
        ("weights words.lexc", "talk\n\ttalk+Verb+Inf\n".to_owned()),
        ("weights words.lexc", word.to_owned()),
        ("weights words.lexc", "\n \n".to_owned()),
        ("ngram", String::new()),
        ("ngram --words", "a\nb @P.F.V@\n".to_owned()),
        ("tagger", format!("{word}2 canto _ NOUN\n")),
        ("tagger", format!("{word}\n{}", word.replace("DET", "_"))),
        ("tagger", word.replace('1', "one")),
        ("tagger", "# only a comment\n".to_owned()),
    ];
    let project = project(&[]);
    let errors = cases.map(|(learner, corpus)| {
        project.write("corpus", corpus);
        run(&project, &format!("learn {learner} corpus -o out --message-format short")).failure()
    });
    assert!(!project.path("out").exists());
    insta::assert_snapshot!(errors.concat());
}

#[test]
fn neither_a_corpus_nor_a_source_is_overwritten() {
    let project = project(&[]);
    for output in ["analyses.tsv", "words.lexc"] {
        let before = project.read(output);
        run(&project, &format!("learn weights words.lexc analyses.tsv -o {output}")).failure();
        assert_eq!(project.read(output), before);
    }
}

#[test]
fn a_frequency_list_counts_as_its_words_repeated() {
    let project =
        project(&[("list", "walk\t3.0\ntalks\t1\n"), ("all", "walk\nwalk\nwalk\ntalks\n")]);
    run(&project, "learn weights words.lexc list -o list.morfa").success();
    run(&project, "learn weights words.lexc all -o all.morfa").success();
    assert!(project.read("list.morfa") == project.read("all.morfa"));
}
