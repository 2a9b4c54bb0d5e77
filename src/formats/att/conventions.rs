//! What the programs that write AT&T text disagree on, told from a file as a whole.

use hashbrown::HashSet;

use super::line::Line;
use super::{BETWEEN_NETS, EPSILON, OTHER_EPSILONS};
use crate::formats::{Guess, TextOptions, Writer};

pub(super) struct Conventions<'a> {
    /// A further name for the empty string.
    pub(super) epsilon: Option<&'a str>,
    /// As `fstprint --acceptor` has it, a fourth field is a weight.
    pub(super) is_acceptor: bool,
    /// The text has a spelling of foma's and HFST's, whose start is always state 0.
    starts_at_zero: bool,
    pub(super) writer: Writer,
    pub(super) guesses: Vec<Guess>,
}

impl<'a> Conventions<'a> {
    /// Linear.
    pub(super) fn of(text: &'a str, options: TextOptions<'a>) -> Self {
        let lines = || text.lines().filter(|&line| !line.is_empty() && line != BETWEEN_NETS);
        let arcs =
            || lines().filter_map(|line| Line::parse(line).ok()).filter(|line| line.arc.is_some());
        let labels =
            || arcs().flat_map(|line| line.arc).flat_map(|(_, upper, lower)| [upper, lower]);
        // Only foma and HFST have names such as `@_SPACE_@`.
        let has_reserved_names = text.contains(EPSILON) || text.contains("@_");
        // lt-print alone ends an arc with its weight and then a tab.
        let is_lttoolbox = lines()
            .next()
            .is_some_and(|line| line.ends_with('\t') && line.matches('\t').count() == 5);
        let mut conventions = Self {
            epsilon: options.epsilon,
            is_acceptor: false,
            starts_at_zero: options.is_literal || has_reserved_names,
            writer: if is_lttoolbox { Writer::Lttoolbox } else { Writer::Other },
            guesses: Vec::new(),
        };
        if options.is_literal || has_reserved_names {
            return conventions;
        }
        let is_weight = |field: &str| field.parse::<f32>().is_ok();
        conventions.is_acceptor = arcs().all(|line| {
            line.field_count == 3
                || line.field_count == 4 && line.arc.is_some_and(|arc| is_weight(arc.2))
        }) && arcs()
            .any(|line| line.field_count == 3 || line.arc.is_some_and(|arc| arc.2.contains('.')));
        if conventions.is_acceptor && arcs().any(|line| line.field_count == 4) {
            let text = "is read as a weighted acceptor, since each fourth field is a number".into();
            conventions
                .guesses
                .push(Guess { text, help: "if those are symbols, add `dialect = hfst`" });
        }
        let is_used = |name: &&str| text.contains(name) && labels().any(|label| label == *name);
        let name = OTHER_EPSILONS.into_iter().rfind(is_used);
        if let Some(name) = name.filter(|_| options.epsilon.is_none()) {
            let is_greek = |label: &str| {
                label != name && label.starts_with(|letter| ('Α'..='ώ').contains(&letter))
            };
            conventions.guesses.push(if name == "ε" && !is_lttoolbox && labels().any(is_greek) {
                let text = "has other Greek letters, so its `ε` is read as one too".into();
                Guess { text, help: "confirm that with `att-epsilon = @0@`, or overrule it with `att-epsilon = ε`" }
            } else {
                conventions.epsilon = Some(name);
                let text = format!("has no `@0@`, so its `{name}` is read as the empty string");
                let help = match name {
                    "ε" => "confirm that with `att-epsilon = ε`, or overrule it with `att-epsilon = @0@`",
                    _ => "confirm that with `att-epsilon = '<eps>'`, or overrule it with `att-epsilon = @0@`",
                };
                Guess { text, help }
            });
        }
        conventions
    }

    /// The start of the net that has these `lines`. It is state 0 to foma and HFST, and the first
    /// line's state to OpenFst, which prints the others in order.
    pub(super) fn start(&mut self, lines: impl Iterator<Item = Line<'a>> + Clone) -> Option<u64> {
        let first = lines.clone().next()?.state;
        if first == 0 || lines.clone().all(|line| line.state != 0) {
            return Some(first);
        }
        let rest = lines.clone().map(|line| line.state).skip_while(|&state| state == first);
        let is_in_order = rest.clone().is_sorted() && rest.clone().all(|state| state != first);
        let start = if !self.starts_at_zero
            && (is_in_order || !leads_to(lines.clone(), first))
            && !is_behind_zero(lines, first)
        {
            first
        } else {
            0
        };
        if start != 0 {
            let text = format!("is taken to start in its first state, {first}, as OpenFst has it");
            self.guesses.push(Guess {
                text,
                help: "to start in state 0, as foma and HFST do, add `dialect = hfst`",
            });
        }
        Some(start)
    }
}

/// Whether some arc leads to `state`.
fn leads_to<'a>(mut lines: impl Iterator<Item = Line<'a>>, state: u64) -> bool {
    lines.any(|line| line.arc.is_some_and(|arc| arc.0 == state))
}

/// Whether starting in `first` would leave state 0 with no way to it, while an arc leads to `first`.
fn is_behind_zero<'a>(lines: impl Iterator<Item = Line<'a>>, first: u64) -> bool {
    let targets: HashSet<u64> = lines
        .filter_map(|line| line.arc.map(|arc| arc.0).filter(|&target| target != line.state))
        .collect();
    !targets.contains(&0) && targets.contains(&first)
}
