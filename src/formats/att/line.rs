//! One line, cut into its fields.

use crate::formats::Problem;
use crate::fst::Weight;

pub(super) struct Line<'a> {
    pub(super) state: u64,
    pub(super) arc: Option<(u64, &'a str, &'a str)>,
    pub(super) weight: Weight,
    pub(super) field_count: usize,
}

impl<'a> Line<'a> {
    pub(super) fn parse(line: &'a str) -> Result<Self, Problem> {
        let mut fields = [""; 5];
        let mut count = 0;
        let mut push = |field| {
            if let Some(slot) = fields.get_mut(count) {
                *slot = field;
            }
            count += 1;
        };
        if line.contains('\t') {
            let mut pieces = line.split('\t');
            while let Some(piece) = pieces.next() {
                // foma writes a tab as itself, which shows as two empty fields.
                match piece {
                    "" => match pieces.next() {
                        Some("") => push("\t"),
                        Some(_) => return Err("a field is empty".into()),
                        None => {}
                    },
                    _ => push(piece),
                }
            }
        } else {
            line.split(' ').filter(|piece| !piece.is_empty()).for_each(push);
        }
        let state = |field: &str| {
            field.trim().parse().map_err(|_| format!("{} is not a state's number", quoted(field)))
        };
        let weight = |field: &str| match field.trim() {
            "" => Ok(0.0),
            text => text.parse().map_err(|_| format!("{} is not a weight", quoted(text))),
        };
        let (arc, weight) = match count {
            ..=2 => (None, weight(fields[1])?),
            3 => (Some((state(fields[1])?, fields[2], fields[2])), 0.0),
            4 | 5 => (Some((state(fields[1])?, fields[2], fields[3])), weight(fields[4])?),
            _ => return Err(format!("there are {count} fields, and an arc has at most 5")),
        };
        Ok(Self { state: state(fields[0])?, arc, weight, field_count: count })
    }
}

pub(super) fn quoted(field: &str) -> String {
    format!("`{}`", field.chars().take(40).flat_map(char::escape_debug).collect::<String>())
}
