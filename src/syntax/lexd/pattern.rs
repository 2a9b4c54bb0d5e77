//! A pattern line: its elements, alternatives, sieves and brackets.

use super::entry::empty_column;
use super::*;

/// A line, or a group within one, that is being read.
#[derive(Default)]
struct Group<'a> {
    slots: Vec<Slot>,
    /// The `|` or sieve that waits for an element.
    operator: Option<Node<'a>>,
}

impl<'a> Group<'a> {
    fn add_operator(&mut self, node: Node<'a>, place: Place) -> Result<(), Diagnostic> {
        let stops = |slot: &Slot| matches!(slot.sieve_before, Some((Sieve::Stop, _)));
        if self.slots.is_empty() || self.operator.is_some() {
            return Err(
                place.error(&node, format!("`{}` needs an element before it", node.as_str()))
            );
        } else if node.as_str() == "<" && self.slots.iter().any(stops) {
            return Err(place.error(&node, "`<` comes after a `>`").help(
                "every `<` of a line comes before every `>`. A tag in a pattern is written `[<tag>:]`",
            ));
        }
        self.operator = Some(node);
        Ok(())
    }

    fn add(&mut self, element: Element, place: Place) {
        let operator = self.operator.take();
        match (operator.as_ref().map(Node::as_str), self.slots.last_mut()) {
            (Some("|"), Some(slot)) => slot.alternatives.push(element),
            (sign, _) => {
                let sieve = if sign == Some("<") { Sieve::Start } else { Sieve::Stop };
                let sieve_before = operator.map(|node| (sieve, place.of(&node)));
                self.slots.push(Slot { sieve_before, alternatives: vec![element] });
            }
        }
    }

    fn end(self, span: Span, place: Place) -> Result<Line, Diagnostic> {
        let Some(node) = self.operator else { return Ok(Line { span, slots: self.slots }) };
        let error = place.error(&node, format!("`{}` needs an element after it", node.as_str()));
        Err(match node.as_str() {
            ">" => {
                error.help("`<` and `>` are sieves here. A tag in a pattern is written `[<tag>:]`")
            }
            _ => error,
        })
    }
}

impl Reader<'_> {
    pub(super) fn pattern_line(&mut self, text: &str, place: Place) -> Result<Line, Diagnostic> {
        let (mut group, mut outer) = (Group::default(), Vec::<(Group<'_>, Node<'_>)>::new());
        for token in nodes(Kind::pattern_line, text) {
            match token.as_rule() {
                Kind::bar | Kind::sieve => group.add_operator(token, place)?,
                Kind::stray => return Err(misplaced(&token, place)),
                Kind::element => {
                    let (mut span, mut filter) = (place.of(&token), Vec::new());
                    let mut parts = token.into_inner();
                    let Some(body) = parts.next() else { continue };
                    let target = match body.as_rule() {
                        Kind::mention => mention(body, place, &mut filter)?,
                        Kind::anonymous => {
                            Target::Anonymous(Box::new(match body.into_inner().next() {
                                Some(column) => self.column(column, place)?,
                                None => empty_column(span),
                            }))
                        }
                        _ => {
                            let (around, open) = outer
                                .pop()
                                .ok_or_else(|| place.error(&body, "`)` closes nothing"))?;
                            span = span.to(place.of(&open));
                            let mut sides = [open.as_rule() == Kind::open, true];
                            for part in body.into_inner() {
                                match part.as_rule() {
                                    Kind::colon if !sides[0] => {
                                        return Err(place.error(
                                            &part,
                                            "`:` stands on both sides of the group",
                                        ));
                                    }
                                    Kind::colon => sides[1] = false,
                                    _ => read_filter(part, place, &mut filter)?,
                                }
                            }
                            Target::Group(
                                std::mem::replace(&mut group, around).end(span, place)?,
                                sides,
                            )
                        }
                    };
                    let quantifier =
                        parts.next().map(|sign| Quantifier::of(sign.as_str())).unwrap_or_default();
                    group.add(Element { span, target, filter, quantifier }, place);
                }
                _ if outer.len() == self.max_depth => return Err(self.too_deep(&token, place)),
                _ => outer.push((std::mem::take(&mut group), token)),
            }
        }
        match outer.pop() {
            Some((_, open)) => Err(place.error(&open, "`(` is not closed")),
            None => group.end(place.0, place),
        }
    }
}

fn misplaced(node: &Node<'_>, place: Place) -> Diagnostic {
    match node.as_str() {
        "[" => place.error(node, "`[` does not begin one entry that `]` ends")
            .help("write one column, as in `[<pl>:s]`, with `\\` before a space or a lone `<`, `{` or `/`"),
        ":" => place.error(node, "`:` stands beside no name"),
        "]" => place.error(node, "`]` closes nothing"),
        sign => place.error(node, format!("`{sign}` follows no element"))
            .help("it comes last, after any filter, with no space before it"),
    }
}

fn mention(
    node: Node<'_>,
    place: Place,
    filter: &mut Vec<FilterTerm>,
) -> Result<Target, Diagnostic> {
    let (mut sides, mut side) = ([None, None], 0);
    for part in node.into_inner() {
        match part.as_rule() {
            Kind::colon => side = 1,
            Kind::filter => read_filter(part, place, filter)?,
            _ => {
                let mut details = part.into_inner();
                let Some(name) = details.next() else { continue };
                let mut reference =
                    Reference { name: place.name(&name), column: 0, has_empty_row: false };
                for detail in details {
                    match detail.as_rule() {
                        Kind::empty_row => reference.has_empty_row = true,
                        Kind::number => reference.column = place.number(&detail)? - 1,
                        _ => read_filter(detail, place, filter)?,
                    }
                }
                sides[side] = Some(reference);
            }
        }
    }
    if side == 0 {
        sides[1] = sides[0].clone();
    }
    Ok(Target::Named(sides))
}

fn read_filter(
    node: Node<'_>,
    place: Place,
    filter: &mut Vec<FilterTerm>,
) -> Result<(), Diagnostic> {
    for term in node.clone().into_inner() {
        let kind = term.as_rule();
        if kind == Kind::broken {
            return Err(place
                .error(&node, format!("`{:.60}` is no filter", node.as_str()))
                .help("write tags as `[one,-two]`. If this is an entry, put a space before it"));
        } else if kind == Kind::tag {
            filter.push(FilterTerm::Tag(place.tag(&term)?));
            continue;
        }
        let tags =
            term.into_inner().flat_map(Node::into_inner).map(|tag| match place.tag(&tag)? {
                Tag { is_negative: true, .. } => Err(place.error(
                    &tag,
                    format!("`{}` cannot be negative after `|` or `^`", tag.as_str()),
                )),
                tag => Ok(tag),
            });
        let operator = if kind == Kind::any_of { FilterTerm::AnyOf } else { FilterTerm::OneOf };
        filter.push(operator(tags.collect::<Result<_, _>>()?));
    }
    Ok(())
}
