//! What the fuzz targets share. Each takes an input as far as it goes: any error is fine, a panic,
//! a hang or a huge allocation is a find.

use morfa::{Analyzer, Compiler, Dialect, Direction, LookupOptions, Message};

/// Small limits, so that a blow-up is refused quickly.
pub fn compiler() -> Compiler {
    Compiler::new().threads(1).max_memory(1)
}

/// Compiles `text`, under `name`, after whatever `compiler` holds. Its length picks the dialect.
pub fn compile_text(compiler: Compiler, name: &str, text: &[u8]) {
    let dialect = if text.len().is_multiple_of(2) { Dialect::Standard } else { Dialect::Foma };
    compile(&compiler.dialect(dialect).text(name, String::from_utf8_lossy(text)));
}

pub fn compile(compiler: &Compiler) {
    let render = |messages: &[Message]| messages.iter().for_each(|message| drop(message.render(false)));
    match compiler.compile() {
        Err(error) => render(error.messages()),
        Ok(compiled) => {
            render(compiled.warnings());
            if let Ok(analyzer) = compiled.analyzer() {
                look_up(&Analyzer::from_bytes(analyzer.as_bytes()).expect("a net just made is valid"));
            }
        }
    }
}

pub fn look_up(analyzer: &Analyzer) {
    for direction in [Direction::Analyze, Direction::Generate] {
        let mut searcher = analyzer.searcher(direction, LookupOptions::default().limit(20).max_steps(5_000));
        for word in ["", "a", "ab", "cab", "cats", "cat+N+Pl", "é"] {
            searcher.look_up(word);
        }
    }
}

/// Reads `bytes` as a file that is told by its content.
pub fn compile_file(bytes: &[u8]) {
    let file = tempfile::NamedTempFile::new().expect("a temporary file");
    std::fs::write(file.path(), bytes).expect("room for it");
    compile(&compiler().source(file.path()));
}
