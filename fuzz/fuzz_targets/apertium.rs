#![no_main]

use std::sync::LazyLock;

use morfa::stream::ApertiumStream;
use morfa::{Analyzer, Direction};

static NET: LazyLock<Analyzer> = LazyLock::new(|| {
    let source = r#"[{a} | {a b} | {ä/} | {ß} | %< | {b} ?] "<n>":0 (%+:0 {c} "<v>":0)"#;
    let compiled = morfa_fuzz::compiler().text("g.regex", source).compile();
    compiled.and_then(|compiled| compiled.analyzer()).expect("a valid expression")
});

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    for direction in [Direction::Analyze, Direction::Generate] {
        let mut output = Vec::new();
        let _ = ApertiumStream::new(&NET, direction).answer(&mut &data[..], &mut output, &mut |_| {});
        assert!(str::from_utf8(&output).is_ok());
    }
});
