//! Links must work both on a git host and in the book, which has only what is in docs/.

use super::page::{Page, root};

const CONTENTS: &str = "docs/SUMMARY.md";

struct Link {
    line: usize,
    /// From the root of the repository.
    path: String,
    anchor: Option<String>,
}

fn links(page: &Page) -> Vec<Link> {
    let mut links = Vec::new();
    for (line, text) in page.prose() {
        for after in without_code(text).split("](").skip(1) {
            let target = after.split(')').next().unwrap();
            if !target.contains("://") {
                let (path, anchor) = target.split_once('#').unzip();
                let path = resolve(&page.path, path.unwrap_or(target));
                links.push(Link { line, path, anchor: anchor.map(str::to_owned) });
            }
        }
    }
    links
}

fn without_code(mut line: &str) -> String {
    let mut prose = String::new();
    while let Some(start) = line.find('`') {
        prose += &line[..start];
        let code = line[start..].trim_start_matches('`');
        let ticks = line[start..].strip_suffix(code).unwrap();
        line = code.split_once(ticks).map_or(code, |(_, rest)| rest);
    }
    prose + line
}

fn resolve(page: &str, target: &str) -> String {
    let mut parts = Vec::from_iter(page.split('/'));
    if !target.is_empty() {
        parts.pop();
    }
    for part in target.split('/').filter(|part| !matches!(*part, "" | ".")) {
        if part != ".." || parts.pop().is_none() {
            parts.push(part);
        }
    }
    parts.join("/")
}

/// The names that git hosts and mdBook both give to a page's headings.
fn anchors(page: &Page) -> impl Iterator<Item = String> {
    let headings = page.prose().filter(|(_, text)| text.starts_with('#'));
    headings.map(|(_, heading)| {
        let title = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        title.replace(|letter: char| !letter.is_alphanumeric() && !"-_".contains(letter), "")
    })
}

fn broken_links(pages: &[Page]) -> Vec<String> {
    let mut faults = Vec::new();
    for page in pages {
        for Link { line, path, anchor } in links(page) {
            let target = pages.iter().find(|other| other.path == path);
            let fault = if target.is_none() && !root().join(&path).exists() {
                format!("there is no {path}")
            } else if page.path.starts_with("docs/") && !path.starts_with("docs/") {
                format!("{path} is not in the book, so name it without a link")
            } else if let Some(anchor) = anchor
                && !target.into_iter().flat_map(anchors).any(|name| name == anchor)
            {
                format!("{path} has no heading #{anchor}")
            } else {
                continue;
            };
            faults.push(format!("{}:{line}: {fault}", page.path));
        }
    }
    faults
}

#[test]
fn every_link_leads_somewhere() {
    let faults = broken_links(&Page::all());
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn a_broken_link_is_named() {
    let text = "# The `.morfa` file\n[a](#the-morfa-file) `[b](c)` [d](../a/b.md#lost)\n\
                [e](lost.md) [f](../../LICENSE)\n```text\n# lost\n[g](h)\n```\n";
    assert_eq!(
        broken_links(&[Page { path: "docs/a/b.md".into(), text: text.into() }]),
        [
            "docs/a/b.md:2: docs/a/b.md has no heading #lost",
            "docs/a/b.md:3: there is no docs/a/lost.md",
            "docs/a/b.md:3: LICENSE is not in the book, so name it without a link",
        ]
    );
}

#[test]
fn every_page_is_in_the_contents_of_the_book() {
    let pages = Page::all();
    let listed = links(pages.iter().find(|page| page.path == CONTENTS).unwrap());
    for page in pages.iter().filter(|page| page.path.starts_with("docs/")) {
        let is_listed = listed.iter().any(|link| link.path == page.path);
        assert!(is_listed || page.path == CONTENTS, "{CONTENTS} lacks {}", page.path);
    }
}
