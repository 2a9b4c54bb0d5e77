use fastrand::Rng;
use xxhash_rust::xxh3::xxh3_64;

use super::assert_close;
use crate::fst::{Budget, FlagMode, Net};
use crate::statistics::Corpus;
use crate::statistics::score::Scorer;
use crate::statistics::tagger::{Tagger, TaggerModel, read_treebank};

const WORDS: [&str; 6] = ["p", "q", "r", "s", "t", "u"];

/// Each tag has three words, some of them shared, and mostly follows the tag before it.
fn random_model(rng: &mut Rng) -> TaggerModel {
    let mut text = String::new();
    for _ in 0..40 {
        let mut tag = 0;
        for id in 1..rng.u8(2..7) {
            tag = if rng.u8(..3) == 0 { rng.usize(..4) } else { (tag + 1) % 4 };
            text +=
                &format!("{id}\t{}\t_\tT{tag}{}\n", WORDS[tag + rng.usize(..3)], "\t_".repeat(6));
        }
    }
    let corpus = Corpus::from_text(&text);
    TaggerModel::learn(&Vec::from_iter(&read_treebank(&corpus).unwrap()), &Budget::default())
        .unwrap()
}

#[test]
fn tagging_finds_the_best_path_of_the_composed_transducers() {
    let budget = Budget::default();
    for seed in 0..5 {
        let mut rng = Rng::with_seed(seed);
        let model = random_model(&mut rng);
        let fst = model.transitions.compose(&model.emissions, FlagMode::Ordinary, &budget).unwrap();
        let net = Net { fst, symbols: model.symbols.clone() };
        let scorer = Scorer::new(&net, true, &budget);
        let stored = TaggerModel::from_bytes(&model.to_bytes().unwrap()).unwrap();
        let mut tagger = Tagger::new(&stored, None, &budget).unwrap();
        for _ in 0..15 {
            let words: Vec<&str> = (0..rng.u8(1..7)).map(|_| WORDS[rng.usize(..6)]).collect();
            let tags: Vec<&str> = tagger.tag(&words).iter().map(|tagged| tagged.tag).collect();
            let best = scorer.paths_of(&words.join(" ")).unwrap().best(3).unwrap();
            let chosen =
                best.iter().find(|path| path.upper.replace("/Aa", "") == tags.join(" ")).unwrap();
            assert_close(chosen.weight, best[0].weight, 1e-4);
        }
    }
}

#[test]
fn a_changed_file_is_refused_and_never_panics_even_with_its_checksum_mended() {
    const HEADER: usize = 28;
    let mut rng = Rng::with_seed(1);
    let good = random_model(&mut rng).to_bytes().unwrap();
    for _ in 0..300 {
        let mut bytes = good.clone();
        let reach = if rng.bool() { 600 } else { good.len() };
        bytes[good.len() - 1 - rng.usize(..reach)] ^= 1 << rng.u8(..8);
        assert!(TaggerModel::from_bytes(&bytes).is_err());
        assert!(TaggerModel::from_bytes(&good[..rng.usize(..good.len())]).is_err());
        let checksum = xxh3_64(&bytes[HEADER..]).to_le_bytes();
        bytes[HEADER - 8..HEADER].copy_from_slice(&checksum);
        if let Ok(model) = TaggerModel::from_bytes(&bytes)
            && let Ok(mut tagger) = Tagger::new(&model, None, &Budget::default())
        {
            assert_eq!(tagger.tag(&["p", "Unseen", "u"]).len(), 3);
        }
    }
}
