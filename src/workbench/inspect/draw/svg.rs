//! The finished picture: circles, curves and captions.

use std::fmt;

use super::caption::{Caption, LINE_HEIGHT};
use super::columns::Columns;
use super::diagram::{Diagram, weight_suffix};
use super::heights::{Extent, heights};
use crate::algorithms::IndirectSort;

const RADIUS: f64 = 17.0;
const MARGIN: f64 = 14.0;
const START_ARROW: f64 = 26.0;
const HEAD_LENGTH: f64 = 8.0;
/// How far above its circle a loop reaches.
const LOOP_HEIGHT: f64 = 26.0;
/// From an arrow up to the foot of its caption.
const LIFT: f64 = 6.0;
/// Arrows meet a circle within this angle of the horizontal, and if possible this far apart.
const STEEPEST: f64 = 0.95;
const SPREAD: f64 = 0.42;

const STYLE: &str = "<style>
text { font: 14px 'DejaVu Sans Mono', Menlo, Consolas, monospace; fill: #1f2933; text-anchor: middle }
path { fill: none; stroke: #66727f; stroke-width: 1.3 }
polygon { fill: #66727f }
circle { fill: #f3f6fa; stroke: #3e4c59; stroke-width: 1.3 }
.final { fill: #e1f3e6 } .n { font-size: 12px }
.u { fill: #1a5fb4 } .l { fill: #b8430f } .f { fill: #7a3fa0 } .s { fill: #7b8794 }
</style>
";

#[derive(Clone, Copy)]
struct Point {
    x: f64,
    y: f64,
}

impl Point {
    fn moved(self, direction: Point, distance: f64) -> Self {
        Self { x: self.x + direction.x * distance, y: self.y + direction.y * distance }
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1},{:.1}", self.x, self.y)
    }
}

/// A point on an arrow, and the direction in which the arrow passes it.
#[derive(Clone, Copy)]
struct Waypoint {
    at: Point,
    heading: Point,
}

impl Waypoint {
    fn reversed(self) -> Self {
        Self { heading: Point { x: -self.heading.x, y: -self.heading.y }, ..self }
    }
}

struct Picture<'a> {
    diagram: &'a Diagram,
    columns: Columns,
    captions: Vec<Caption>,
    /// By slot.
    centres: Vec<Point>,
    /// By column.
    widths: Vec<f64>,
    size: Point,
}

pub(super) fn write(diagram: &Diagram) -> String {
    let picture = Picture::new(diagram);
    let (width, height) = (picture.size.x.ceil(), picture.size.y.ceil());
    let mut text = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" xml:space=\"preserve\">\n{STYLE}\
         <rect width=\"{width}\" height=\"{height}\" rx=\"6\" fill=\"#fff\"/>\n"
    );
    let heading = Point { x: 1.0, y: 0.0 };
    let entry =
        |distance: f64| Waypoint { at: picture.centres[0].moved(heading, -distance), heading };
    text += &arrow(&[entry(RADIUS + START_ARROW), entry(RADIUS + HEAD_LENGTH)]);
    (0..diagram.arrows.len()).for_each(|number| text += &picture.labelled_arrow(number));
    // States are numbered as they are read: column by column, from the top.
    let states =
        picture.columns.order.iter().flatten().filter(|&&slot| slot < diagram.finals.len());
    states.enumerate().for_each(|(number, &state)| text += &picture.state(state, number));
    text + "</svg>\n"
}

impl<'a> Picture<'a> {
    fn new(diagram: &'a Diagram) -> Self {
        let columns = Columns::new(diagram);
        let captions = Vec::from_iter(diagram.arrows.iter().map(|a| Caption::new(&a.labels)));
        let mut extents = vec![Extent { above: 7.0, below: 9.0 }; columns.slots.len()];
        let mut widths = vec![0.0f64; columns.order.len()];
        for (state, weight) in diagram.finals.iter().enumerate() {
            let room = RADIUS + 11.0;
            let note = if weight.is_some_and(|weight| weight != 0.0) { LINE_HEIGHT } else { 0.0 };
            extents[state] = Extent { above: room, below: room + note };
            widths[columns.slots[state].column] = 2.0 * RADIUS;
        }
        for ((arrow, route), caption) in diagram.arrows.iter().zip(&columns.routes).zip(&captions) {
            let slot = route.get(1).copied().unwrap_or(arrow.source);
            extents[slot].above +=
                caption.height() + if route.is_empty() { LOOP_HEIGHT } else { 5.0 };
            let width = &mut widths[columns.slots[slot].column];
            *width = width.max(caption.width);
        }

        let heights = heights(&columns, &extents);
        let slots = || heights.iter().zip(&extents);
        let top = slots().map(|(y, extent)| y - extent.above).fold(f64::MAX, f64::min);
        let bottom = slots().map(|(y, extent)| y + extent.below).fold(f64::MIN, f64::max);
        let mut centres = vec![Point { x: 0.0, y: 0.0 }; heights.len()];
        let mut x = MARGIN + (RADIUS + START_ARROW - widths[0] / 2.0).max(0.0);
        for (column, width) in columns.order.iter().zip(&widths) {
            let mut climb = None;
            for &slot in column {
                centres[slot] = Point { x: x + width / 2.0, y: heights[slot] - top + MARGIN / 2.0 };
                for &next in &columns.slots[slot].after {
                    climb = Some((heights[next] - heights[slot]).abs().max(climb.unwrap_or(0.0)));
                }
            }
            // Steep arrows get more room in which to turn.
            let turn = |climb: f64| (16.0 + 2.5 * climb.sqrt() + 0.25 * climb).min(170.0);
            x += width + climb.map_or(0.0, turn);
        }
        let size = Point { x: x + MARGIN, y: bottom - top + MARGIN };
        Self { diagram, columns, captions, centres, widths, size }
    }

    fn state(&self, state: usize, number: usize) -> String {
        let Point { x, y } = self.centres[state];
        let circle = |class, r| format!("<circle{class} cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{r}\"/>\n");
        let note = |class, y, text| {
            format!("<text class=\"{class}\" x=\"{x:.1}\" y=\"{y:.1}\">{text}</text>\n")
        };
        let weight = self.diagram.finals[state];
        let mut text = match weight {
            Some(_) => [RADIUS, RADIUS - 3.5].map(|r| circle(" class=\"final\"", r)).concat(),
            None => circle("", RADIUS),
        };
        text += &note("n", y + 4.3, number.to_string());
        if let Some(weight) = weight.filter(|&weight| weight != 0.0) {
            text += &note("n s", y + RADIUS + 14.0, weight_suffix(weight));
        }
        text
    }

    fn labelled_arrow(&self, number: usize) -> String {
        let (route, caption) = (&self.columns.routes[number], &self.captions[number]);
        let &[source, ref between @ .., target] = &route[..] else {
            let centre = self.centres[self.diagram.arrows[number].source];
            let foot = centre.y - RADIUS - LOOP_HEIGHT - LIFT;
            return arrow(&loop_over(centre)) + &caption.to_svg(centre.x, foot);
        };
        let heading =
            Point { x: (self.centres[target].x - self.centres[source].x).signum(), y: 0.0 };
        let mut waypoints = vec![self.departure(source, between[0], RADIUS)];
        for &slot in between {
            let half = self.widths[self.columns.slots[slot].column] / 2.0;
            let ends = [-half, half].map(|offset| self.centres[slot].moved(heading, offset));
            waypoints.extend(ends.map(|at| Waypoint { at, heading }));
        }
        let arrival = self.departure(target, route[route.len() - 2], RADIUS + HEAD_LENGTH);
        waypoints.push(arrival.reversed());
        let label = self.centres[between[0]];
        arrow(&waypoints) + &caption.to_svg(label.x, label.y - LIFT)
    }

    /// Where the arrow through `next` leaves `state`, at `radius` from its centre.
    fn departure(&self, state: usize, next: usize, radius: f64) -> Waypoint {
        let centre = self.centres[state];
        let side = (self.centres[next].x - centre.x).signum();
        let angle = self.angle(state, next);
        let heading = Point { x: side * angle.cos(), y: angle.sin() };
        Waypoint { at: centre.moved(heading, radius), heading }
    }

    /// The angle below the horizontal at which the arrow through `next` meets `state`.
    fn angle(&self, state: usize, next: usize) -> f64 {
        let (slot, centre) = (&self.columns.slots[state], self.centres[state]);
        let mut fan = if slot.after.contains(&next) { &slot.after } else { &slot.before }.clone();
        fan.indirect_sort_by(|&a, &b| self.centres[a].y.total_cmp(&self.centres[b].y));
        let half = self.widths[self.columns.slots[next].column] / 2.0;
        let run = (self.centres[next].x - centre.x).abs() - half;
        let aim = |&other: &usize| (1.25 * (self.centres[other].y - centre.y)).atan2(run);
        // In a column made wide by a loop's caption, arrows keep low until they are past it.
        let own_half = self.widths[slot.column] / 2.0;
        let steepest = STEEPEST.min((RADIUS + LOOP_HEIGHT / 3.0).atan2(own_half)).max(SPREAD);
        let spread = SPREAD.min(2.0 * steepest / (fan.len() - 1).max(1) as f64);
        // Spread the fan downwards, and upwards, and take the mean.
        let aims = Vec::from_iter(fan.iter().map(aim).map(|a| a.clamp(-steepest, steepest)));
        let position = fan.iter().position(|&other| other == next).unwrap_or(0);
        let pushed = |other: usize| aims[other] + (position as f64 - other as f64) * spread;
        let down = (0..=position).map(pushed).fold(f64::MIN, f64::max);
        let up = (position..fan.len()).map(pushed).fold(f64::MAX, f64::min);
        let room = |others: usize| steepest - others as f64 * spread;
        ((down + up) / 2.0).max(-room(position)).min(room(fan.len() - 1 - position))
    }
}

fn loop_over(centre: Point) -> [Waypoint; 3] {
    let [out, back] = [-1.0, 1.0].map(|side| Point { x: side * 0.37, y: -0.93 });
    let top = Point { x: centre.x, y: centre.y - RADIUS - LOOP_HEIGHT };
    [
        Waypoint { at: centre.moved(out, RADIUS), heading: out },
        Waypoint { at: top, heading: Point { x: 1.0, y: 0.0 } },
        Waypoint { at: centre.moved(back, RADIUS + HEAD_LENGTH), heading: back }.reversed(),
    ]
}

/// A smooth curve through two or more waypoints, with an arrowhead beyond the last.
fn arrow(waypoints: &[Waypoint]) -> String {
    let mut path = format!("M{}", waypoints[0].at);
    let is_level =
        |a: &Waypoint, b: &Waypoint| a.at.y == b.at.y && a.heading.y == 0.0 && b.heading.y == 0.0;
    for (position, pair) in waypoints.windows(2).enumerate() {
        let (from, to) = (pair[0], pair[1]);
        if !is_level(&from, &to) {
            let (dx, dy) = ((to.at.x - from.at.x).abs(), (to.at.y - from.at.y).abs());
            let reach = (0.4 * dx.hypot(dy)).min(0.55 * dx.max(RADIUS));
            let (first, second) =
                (from.at.moved(from.heading, reach), to.at.moved(to.heading, -reach));
            path += &format!(" C{first} {second} {}", to.at);
        } else if waypoints.get(position + 2).is_none_or(|next| !is_level(&to, next)) {
            path += &format!(" L{}", to.at);
        }
    }
    let Waypoint { at, heading } = waypoints[waypoints.len() - 1];
    let across = Point { x: -heading.y, y: heading.x };
    let (tip, left, right) =
        (at.moved(heading, HEAD_LENGTH), at.moved(across, 3.3), at.moved(across, -3.3));
    format!("<path d=\"{path}\"/>\n<polygon points=\"{tip} {left} {right}\"/>\n")
}
