#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // With the checksum mended, damage reaches the checks behind it.
    let mut image = data.to_vec();
    if let Some((header, body)) = image.split_at_mut_checked(20) {
        header[12..].copy_from_slice(&xxhash_rust::xxh3::xxh3_64(body).to_le_bytes());
    }
    if let Ok(analyzer) = morfa::Analyzer::from_bytes(&image) {
        morfa_fuzz::look_up(&analyzer);
        morfa_fuzz::compile_file(&image);
    }
});
