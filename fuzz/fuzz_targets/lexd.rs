#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    morfa_fuzz::compile_text(morfa_fuzz::compiler(), "input.lexd", data);
});
