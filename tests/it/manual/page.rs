//! The manual's pages, and as much of Markdown as the tests need.

use std::path::Path;

pub struct Page {
    /// From the root of the repository.
    pub path: String,
    pub text: String,
}

/// A fenced block of code.
pub struct Block<'a> {
    /// The line of the opening fence, counted from 1. It is also the index of the block's first line.
    pub line: usize,
    pub language: &'a str,
    attributes: &'a str,
    pub lines: Vec<&'a str>,
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The files below a folder of the repository, as paths from its root.
pub fn files_in(folder: &str) -> Vec<String> {
    let pattern = format!("{}/{folder}/**/*", glob::Pattern::escape(root().to_str().unwrap()));
    let files = glob::glob(&pattern).unwrap().map(Result::unwrap).filter(|path| path.is_file());
    files.map(|path| path.strip_prefix(root()).unwrap().to_str().unwrap().to_owned()).collect()
}

impl Page {
    pub fn all() -> Vec<Self> {
        let paths = files_in("docs").into_iter().filter(|path| path.ends_with(".md"));
        let read = |path| Self { text: std::fs::read_to_string(root().join(&path)).unwrap(), path };
        paths.chain(["README.md".to_owned()]).map(read).collect()
    }

    pub fn blocks(&self) -> Vec<Block<'_>> {
        let mut blocks = Vec::new();
        let mut lines = (1..).zip(self.text.lines());
        while let Some((line, text)) = lines.next() {
            let unindented = text.trim_start();
            if !unindented.starts_with("```") {
                continue;
            }
            let info = unindented.trim_start_matches('`');
            let fence = text.strip_suffix(info).unwrap();
            let indent = text.strip_suffix(unindented).unwrap();
            let (language, attributes) = info.split_once(' ').unwrap_or((info, ""));
            let body = lines.by_ref().map(|(_, text)| text).take_while(|&text| text != fence);
            let lines = body.map(|text| text.strip_prefix(indent).unwrap_or(text)).collect();
            blocks.push(Block { line, language, attributes, lines });
        }
        blocks
    }

    /// The lines outside the blocks, with their numbers.
    pub fn prose(&self) -> impl Iterator<Item = (usize, &str)> {
        let fenced = |block: &Block| block.line..=block.line + block.lines.len() + 1;
        let blocks = Vec::from_iter(self.blocks().iter().map(fenced));
        let lines = (1..).zip(self.text.lines());
        lines.filter(move |(line, _)| !blocks.iter().any(|block| block.contains(line)))
    }
}

impl Block<'_> {
    /// The value of `name=value` after the block's language.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.split(' ').find_map(|word| word.strip_prefix(name)?.strip_prefix('='))
    }

    pub fn text(&self) -> String {
        self.lines.join("\n") + "\n"
    }
}
