#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    morfa_fuzz::compile_file(data);
});
