//! The DOT language of Graphviz.

use super::diagram::{Diagram, Label, weight_suffix};
use crate::workbench::inspect::display::wrap;

const HEAD: &str = r#"digraph net {
  rankdir=LR;
  node [shape=circle, fontname="Helvetica"];
  edge [fontname="Helvetica"];
  start [shape=none, label="", width=0];
  start -> 0;
"#;

pub(super) fn write(diagram: &Diagram) -> String {
    let mut text = HEAD.to_owned();
    for (state, weight) in diagram.finals.iter().enumerate() {
        if let Some(suffix) = weight.map(weight_suffix) {
            text += &format!("  {state} [shape=doublecircle, label=\"{state}{suffix}\"];\n");
        }
    }
    for arrow in &diagram.arrows {
        let line = |labels: &[Label]| labels.iter().map(escaped).collect::<Vec<_>>().join(", ");
        let lines = wrap(&arrow.labels, 30, 2, Label::to_string);
        let label = lines.into_iter().map(line).collect::<Vec<_>>().join(",\\n");
        text += &format!("  {} -> {} [label=\"{label}\"];\n", arrow.source, arrow.target);
    }
    text + "}\n"
}

/// Graphviz reads both backslash escapes and HTML entities in a label.
fn escaped(label: &Label) -> String {
    label.to_string().replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
