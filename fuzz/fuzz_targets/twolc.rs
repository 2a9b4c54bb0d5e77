#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let words = morfa_fuzz::compiler().text("words.regex", "[a | b | c | x:0 | \"@P.F.A@\"]*");
    morfa_fuzz::compile_text(words.resolve_left_conflicts(data.len() % 3 == 0), "input.twolc", data);
});
