use super::{project, run};
use crate::support::Project;

fn trained() -> Project {
    let project = project(&[]);
    run(&project, "learn tagger spanish.conllu -o es.tagger").success();
    project
}

const SENTENCES: &str = "el\ncanto\n\nyo\ncanto";
const TAGGED: &str = "el\tDET\ncanto\tNOUN\n\nyo\tPRON\ncanto\tVERB\n\n";

#[test]
fn context_decides_the_tag_of_an_unseen_word() {
    assert_eq!(trained().pipe(&["tag", "es.tagger"], SENTENCES).success(), TAGGED);
}

#[test]
fn a_grammar_offers_analyses_and_context_chooses() {
    let input = format!("{SENTENCES}\n\nella\nla\nbusca\n\nYo\nlibro\nel\nxyzzo\n");
    let output = trained().pipe(&["tag", "es.tagger", "--grammar", "spanish"], input).success();
    assert!(output.contains("canto\tNOUN\tcanto+Noun+Masc+Sing\n\nyo"), "{output}");
    assert!(output.contains("canto\tVERB\tcantar+Verb+PresInd+1p+Sing\n"), "{output}");
    // The treebank has `libro` only as a noun.
    assert!(output.contains("libro\tVERB\tlibrar+Verb+PresInd+1p+Sing\n"), "{output}");
    assert!(output.ends_with("xyzzo\tNOUN\t+?\n\n"), "{output}");
}

#[test]
fn classes_with_unheard_of_names_are_learned_from_the_words() {
    let nouns = "[{perro} | {gato} | {libro} | {cielo} | {canto}] \"<kk>\":0";
    let verbs = "[{como} | {vivo} | {corro} | {escribo} | {canto}] \"<qq>\":0";
    let project = trained();
    project.write("g.regex", format!("{nouns} | {verbs} ;"));
    let output = project.pipe(&["tag", "es.tagger", "--grammar", "g.regex"], SENTENCES).success();
    let expected =
        "el\tDET\t+?\ncanto\tNOUN\tcanto<kk>\n\nyo\tPRON\t+?\ncanto\tVERB\tcanto<qq>\n\n";
    assert_eq!(output, expected);
}

#[test]
fn a_treebank_gives_the_same_model_however_it_was_saved() {
    let project = trained();
    let text = String::from_utf8(project.read("spanish.conllu")).unwrap();
    let range = format!("1-2\tdel{}\n1\tel", "\t_".repeat(8));
    let text = text.replacen("1\tel", &range, 1).replace('í', "i\u{301}").replace("\n\n", "\n");
    let text = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    project.write("odd.conllu", Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes)));
    run(&project, "learn tagger odd.conllu -o odd.tagger --threads 1").success();
    assert!(project.read("odd.tagger") == project.read("es.tagger"));
}

#[test]
fn the_two_transducers_can_be_written_and_composed() {
    let project = project(&[]);
    let command = "learn tagger spanish.conllu -o m --transitions t.morfa --emissions e.morfa";
    run(&project, command).success();
    run(&project, "compile t.morfa e.morfa -o hmm.morfa").success();
    let best = project.run(&["score", "hmm.morfa", "yo como pan .", "--words", "--best", "1"]);
    assert!(best.success().starts_with("yo como pan .\tPRON VERB NOUN PUNCT/.\t"));
}

#[test]
fn cross_validation_tags_every_token_once() {
    let project = project(&[]);
    let report = run(&project, "learn tagger spanish.conllu --cross-validate 3").success();
    assert!(report.lines().next().unwrap().ends_with(" of 63 tokens"), "{report}");
    let error = run(&project, "learn tagger spanish.conllu --cross-validate 13").failure();
    assert!(error.contains("13 folds need as many sentences, not 12"), "{error}");
}

#[test]
fn a_file_of_version_1_still_opens_and_others_are_refused() {
    let (project, kept) = (project(&[]), include_bytes!("kept/version-1.tagger"));
    project.write("kept", kept);
    assert_eq!(project.pipe(&["tag", "kept"], SENTENCES).success(), TAGGED);
    assert!(project.pipe(&["tag", "kept"], "el\nel\tDET\n").failure().contains("line 2"));
    project.write("cut", &kept[..kept.len() - 1]);
    assert!(run(&project, "tag cut").failure().contains("`cut` is damaged"));
    project.write("later", [&kept[..16], &[2], &kept[17..]].concat());
    assert!(run(&project, "tag later").failure().contains("`later` has format version 2"));
    assert!(run(&project, "tag words.lexc").failure().contains("`words.lexc` is not a tagger"));
}
