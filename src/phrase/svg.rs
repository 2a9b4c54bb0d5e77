//! Trees as a picture.

use unicode_width::UnicodeWidthStr;

use super::Tree;
use crate::source::escape_markup;

/// A monospaced font lets text be measured without the font at hand.
const LETTER: f64 = 8.6;
const GAP: f64 = 16.0;
const LEVEL: f64 = 46.0;
const LINE: f64 = 16.0;

/// One SVG document of trees, one below the other.
#[derive(Default)]
pub struct Picture {
    body: String,
    width: f64,
    height: f64,
}

/// A subtree's measures: its width, where its root stands within it, and its children's offset.
struct Shape {
    width: f64,
    root: f64,
    indent: f64,
    depth: usize,
    children: Vec<Shape>,
}

fn measure(text: &str) -> f64 {
    text.width() as f64 * LETTER + GAP
}

impl Shape {
    fn of(tree: &Tree) -> Self {
        let (own, children) = match tree {
            Tree::Word { text, analyses } => {
                let notes = analyses.iter().map(|analysis| 0.8 * measure(analysis));
                (notes.fold(measure(text), f64::max), Vec::new())
            }
            Tree::Node { label, children } => {
                (measure(&label.category), children.iter().map(Self::of).collect())
            }
        };
        let below: f64 = children.iter().map(|child: &Self| child.width).sum();
        let middle = match (children.first(), children.last()) {
            (Some(first), Some(last)) => (first.root + below - last.width + last.root) / 2.0,
            _ => 0.0,
        };
        let indent = (own / 2.0 - middle).max(0.0);
        let depth = children.iter().map(|child| child.depth + 1).max().unwrap_or(0);
        let width = indent + below.max(middle + own / 2.0);
        Self { width, root: indent + middle, indent, depth, children }
    }
}

impl Picture {
    /// Adds a line of text.
    pub fn caption(&mut self, caption: &str) {
        self.text(
            1.5 * GAP,
            self.height + 2.0 * LINE,
            r#"text-anchor="start" fill="gray""#,
            caption,
        );
        self.width = self.width.max(measure(caption));
    }

    /// Adds a tree.
    pub fn tree(&mut self, tree: &Tree) {
        let shape = Shape::of(tree);
        let top = self.height + 2.0 * LINE;
        self.width = self.width.max(shape.width);
        self.draw(tree, &shape, GAP, top, top + shape.depth as f64 * LEVEL);
    }

    /// Words stand in a row at `floor`, so that the sentence can be read off.
    fn draw(&mut self, tree: &Tree, shape: &Shape, left: f64, y: f64, floor: f64) {
        let x = left + shape.root;
        match tree {
            Tree::Word { text, analyses } => {
                self.text(x, floor, r##"fill="#1a56a0""##, text);
                for (line, analysis) in (1..).zip(analyses) {
                    let y = floor + f64::from(line) * LINE;
                    self.text(x, y, r#"font-size="11" fill="gray""#, analysis);
                }
            }
            Tree::Node { label, children } => {
                self.text(x, y, r#"font-weight="bold""#, &label.category);
                let mut from = y + 6.0;
                if let Some(combinator) = label.combinator {
                    self.text(x, y + 13.0, r##"font-size="11" fill="#a04a1a""##, combinator);
                    from += 11.0;
                }
                let mut left = left + shape.indent;
                for (child, shape) in children.iter().zip(&shape.children) {
                    let level = if matches!(child, Tree::Word { .. }) { floor } else { y + LEVEL };
                    let (to, corner, end) = (left + shape.root, y + LEVEL - 14.0, level - 14.0);
                    self.body += &format!(
                        "<path d=\"M{x:.1} {from}L{to:.1} {corner}V{end}\" fill=\"none\" \
                         stroke=\"gray\"/>\n"
                    );
                    self.draw(child, shape, left, y + LEVEL, floor);
                    left += shape.width;
                }
            }
        }
    }

    fn text(&mut self, x: f64, y: f64, style: &str, text: &str) {
        // XML has no way to write these characters.
        let unwritable = |letter: char| letter < ' ' || matches!(letter, '\u{fffe}' | '\u{ffff}');
        let text = escape_markup(text);
        let text = text.replace(unwritable, "\u{fffd}");
        self.body += &format!("<text x=\"{x:.1}\" y=\"{y}\" {style}>{text}</text>\n");
        self.height = self.height.max(y);
    }

    /// The document.
    pub fn finish(self) -> String {
        let (width, height) = ((self.width + 2.0 * GAP).ceil(), self.height + LINE);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"monospace\" font-size=\"14\" \
             text-anchor=\"middle\">\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n\
             {}</svg>\n",
            self.body
        )
    }
}
