#![no_main]

use morfa::LookupOptions;
use morfa::stream::PmatchStream;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let compiler = morfa_fuzz::compiler().text("input.pmscript", String::from_utf8_lossy(data));
    let Ok(tokeniser) = compiler.open().and_then(|grammar| grammar.pmatch()) else { return };
    let stream = PmatchStream::new(&tokeniser.value).superblanks(true).options(LookupOptions::default().limit(20).max_steps(2_000));
    // The script is its own text, so that some of it matches.
    let _ = stream.answer(&mut &data[..data.len().min(100)], &mut Vec::new(), &mut |_| {});
});
