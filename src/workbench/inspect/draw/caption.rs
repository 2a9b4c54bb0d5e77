//! An arrow's labels as lines of SVG text.

use unicode_width::UnicodeWidthStr;

use super::diagram::{Label, weight_suffix};
use crate::source::escape_markup;
use crate::workbench::inspect::display::wrap;

pub(super) const LINE_HEIGHT: f64 = 16.0;
/// The font has a fixed width, so that text can be measured without it.
const LETTER_WIDTH: f64 = 8.5;
const MAX_LINES: usize = 6;

pub(super) struct Caption {
    /// Markup, from the top line down.
    lines: Vec<String>,
    /// Every label, if some were left out.
    tooltip: Option<String>,
    pub(super) width: f64,
}

impl Caption {
    pub(super) fn new(labels: &[Label]) -> Self {
        let plain =
            |labels: &[Label]| Vec::from_iter(labels.iter().map(Label::to_string)).join(", ");
        let whole = plain(labels);
        let mut rows = wrap(labels, (whole.width() / 4).clamp(14, 26), 2, Label::to_string);
        let hidden =
            rows.split_off(if rows.len() > MAX_LINES { MAX_LINES - 1 } else { rows.len() });
        let hidden: usize = hidden.iter().map(|row| row.len()).sum();
        let separated =
            |row: &&[Label]| Vec::from_iter(row.iter().map(markup)).join(&span("s", ", "));
        let mut lines: Vec<String> = rows.iter().map(separated).collect();
        let mut columns = rows.iter().map(|row| plain(row).width()).max().unwrap_or(0);
        if hidden > 0 {
            let more = format!("and {hidden} more");
            columns = columns.max(more.len());
            lines.push(span("s", &more));
        }
        let tooltip = (hidden > 0).then(|| escaped(&whole));
        Self { lines, tooltip, width: columns as f64 * LETTER_WIDTH }
    }

    pub(super) fn height(&self) -> f64 {
        self.lines.len() as f64 * LINE_HEIGHT
    }

    /// Centred on `x`, with its last line standing on `y`.
    pub(super) fn to_svg(&self, x: f64, y: f64) -> String {
        let mut text = String::new();
        for (number, line) in self.lines.iter().enumerate() {
            let y = y - (self.lines.len() - 1 - number) as f64 * LINE_HEIGHT;
            text += &format!("<text x=\"{x:.1}\" y=\"{y:.1}\">{line}</text>\n");
        }
        match &self.tooltip {
            Some(tooltip) => format!("<g><title>{tooltip}</title>\n{text}</g>\n"),
            None => text,
        }
    }
}

fn markup(label: &Label) -> String {
    let symbols = match &label.lower {
        Some(lower) => span("u", &label.upper) + &span("s", ":") + &span("l", lower),
        None if label.is_flag => span("f", &label.upper),
        None => escaped(&label.upper),
    };
    match weight_suffix(label.weight) {
        suffix if suffix.is_empty() => symbols,
        suffix => symbols + &span("s", &suffix),
    }
}

fn span(class: &str, text: &str) -> String {
    format!("<tspan class=\"{class}\">{}</tspan>", escaped(text))
}

fn escaped(text: &str) -> String {
    let mut markup = escape_markup(text);
    // Without a left-to-right mark, a Hebrew or Arabic pair would show with its sides swapped.
    if text.contains(|letter| matches!(letter, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fefc}')) {
        markup += "&#x200E;";
    }
    markup
}
