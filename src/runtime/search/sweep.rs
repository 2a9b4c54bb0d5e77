//! The first half of the fast path: the graph of all paths for many inputs at once, ignoring flags.
//!
//! One path is a chain of loads, each waiting for the last and many missing the cache. So all the
//! inputs' open paths share one queue. Its neighbouring steps do not wait for each other, and what
//! a step needs is fetched while it stands in line.
//!
//! It is a breadth-first search of the product of the program and the inputs, whose array of nodes is
//! its own queue. A *place* is an index into the [`Tape`], on which the inputs lie end to end.
//!
//! **Invariant.** Each node before the one whose turn it is has either failed, accepted, been found to
//! reach the same block and place as an earlier node, or had all its candidate arcs appended. So a
//! node's parent is always an earlier node, and what lies beyond a block and place is searched once.
//!
//! **Example.** The net has `cat` and `cats`, the batch is `cats` and `cab`, and a chain of arcs with
//! no choice is one move. Suppose that no filter rules anything out:
//!
//! | Node | Parent | Move | Input | Outcome |
//! |---|---|---|---|---|
//! | 1 | none | to the start | `cats` | appends 3 |
//! | 2 | none | to the start | `cab` | appends 4 |
//! | 3 | 1 | `c a t` | `cats` | appends 5 and 6 |
//! | 4 | 2 | `c a t` | `cab` | does not fit |
//! | 5 | 3 | the end | `cats` | does not fit |
//! | 6 | 3 | `s`, the end | `cats` | accepts |
//!
//! [`Sweep::link`] then goes back from 6, and makes it a child of 3 and 3 a child of 1. The second
//! half, `walk`, follows only those links, to obey flags and write the results.

use bytemuck::Zeroable;

use super::ring::Ring;
use super::tables::Machine;
use super::tape::{PLACES, Tape};
use crate::runtime::image::{Block, FollowSet, LOOKAHEAD, Writing};

pub(super) const MAX_NODES: usize = 8192;
pub(super) const MAX_INPUTS: usize = 128;
/// Node 0 is no node, and the parent of the roots.
pub(super) const NONE: u16 = 0;
/// In place of a first child: the input is accepted here.
pub(super) const ACCEPTED: u16 = u16::MAX;
/// How far down the queue the next loads are asked for.
const LEAD: usize = 6;
const RECENT: usize = 1024;
/// Sends one block at neighbouring places to distant slots of the recent nodes.
const SCATTER: usize = 633;

/// A place, in the bits above a node. One number, so that it moves in one piece.
#[derive(Clone, Copy, Zeroable)]
pub(super) struct Position(u32);

impl Position {
    #[inline(always)]
    fn new(node: usize, place: usize) -> Self {
        Self(((place % PLACES) << 16 | node) as u32)
    }

    #[inline(always)]
    fn node(self) -> usize {
        self.0 as u16 as usize
    }

    #[inline(always)]
    pub(super) fn place(self) -> usize {
        (self.0 >> 16) as usize
    }
}

/// An arc that is taken. Of the nodes that lead to one block and place, only the first goes on.
#[derive(Clone, Copy, Zeroable)]
#[repr(C)]
pub(super) struct Node {
    /// Known once the node has had its turn.
    pub(super) writing: Writing,
    pub(super) arc: u32,
    /// The earlier node that the arc leaves, and the place there.
    pub(super) position: Position,
}

/// How a node is related to others.
#[derive(Clone, Copy, Zeroable)]
#[repr(C, align(8))]
pub(super) struct Links {
    /// The node that went on from this block and place: this one, or an earlier one.
    pub(super) same: u16,
    /// Links the nodes that have the same `same`, from that one on, and those that accept an input.
    next_same: u16,
    /// These list only the children that lead to acceptance.
    pub(super) first_child: u16,
    pub(super) next_sibling: u16,
}

#[derive(Clone, Copy, Zeroable)]
struct Input {
    /// Its first node, or [`NONE`] if it cannot be read.
    root: u16,
    /// The place after its end.
    end: u16,
}

/// All in one piece of a fixed size, which leaves the loop few bounds to check and few registers
/// to keep.
#[derive(Zeroable)]
#[repr(C)]
pub(super) struct Sweep {
    /// Also the queue.
    pub(super) nodes: [Node; MAX_NODES],
    pub(super) links: Ring<Links, MAX_NODES>,
    /// The nodes that are known to lead to acceptance, and not yet linked to their parents.
    live: Ring<u16, MAX_NODES>,
    /// By hash: a block above a [`Position`].
    recent: [u64; RECENT],
    inputs: Ring<Input, MAX_INPUTS>,
    /// By the place after an input's end: the first node that accepts it, and what follows its separator.
    accepting: Ring<u16, PLACES>,
    follow_sets: Ring<FollowSet, PLACES>,
    pub(super) tape: Tape,
    pub(super) node_count: usize,
}

impl Sweep {
    /// Finds the paths that accept `inputs`. False if there is no room for them.
    ///
    /// With `SEPARATED`, each input comes with the code of what follows it in a text, and the sweep
    /// also finds out [how paths go on](Self::follow_set) with that.
    pub(super) fn run<'i, const SEPARATED: bool>(
        &mut self,
        machine: &Machine<'_>,
        inputs: impl Iterator<Item = (&'i str, u32)>,
    ) -> bool {
        self.tape.clear();
        self.node_count = 1;
        let mut count = 0;
        for (text, separator) in inputs {
            let number = count;
            count += 1;
            if number == MAX_INPUTS || !self.tape.has_room_for(text) {
                return false;
            }
            self.inputs[number] = Input::zeroed();
            let Some(places) = self.tape.push(text, machine.tables) else { continue };
            self.inputs[number] =
                Input { root: self.node_count as u16, end: places.end as u16 + 1 };
            self.accepting[places.end + 1] = NONE;
            // Arc 0 leads to the start.
            let position = Position::new(NONE.into(), places.start);
            self.nodes[self.node_count] = Node { position, ..Node::zeroed() };
            self.links[self.node_count] = Links::zeroed();
            self.node_count += 1;
            if SEPARATED {
                self.follow_sets[places.end + 1] = FollowSet::NONE;
                self.tape.set_separator(places, separator);
            }
        }
        if self.node_count == 1 {
            return true;
        }
        self.recent.fill(0);
        let fits = self.run_queue_here::<SEPARATED>(machine);
        if fits {
            self.link(machine, count);
        }
        fits
    }

    /// The first node of the input `number`, or [`NONE`].
    #[inline]
    pub(super) fn root(&self, number: u16) -> u16 {
        self.inputs[number.into()].root
    }

    /// What paths read after the input `number` and its separator, taking every flag to pass.
    pub(super) fn follow_set(&self, number: u16) -> FollowSet {
        let Input { root, end } = self.inputs[number.into()];
        if root == NONE { FollowSet::NONE } else { self.follow_sets[end.into()] }
    }

    fn run_queue_here<const SEPARATED: bool>(&mut self, machine: &Machine<'_>) -> bool {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("bmi1") && is_x86_feature_detected!("bmi2") {
            // SAFETY: the processor has the instructions that the function is compiled to use.
            return unsafe { self.run_queue_with_bmi::<SEPARATED>(machine) };
        }
        self.run_queue::<SEPARATED>(machine)
    }

    /// Most of a step is shifts and bit counts, which take fewer instructions so.
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "bmi1,bmi2")]
    fn run_queue_with_bmi<const SEPARATED: bool>(&mut self, machine: &Machine<'_>) -> bool {
        self.run_queue::<SEPARATED>(machine)
    }

    #[inline(always)]
    fn run_queue<const SEPARATED: bool>(&mut self, machine: &Machine<'_>) -> bool {
        let (program, mut tail) = (machine.program, self.node_count);
        self.node_count = MAX_NODES;
        for index in 1..MAX_NODES - LEAD {
            if index == tail {
                self.node_count = tail;
                return true;
            }
            program.prefetch_beyond(self.nodes[index + LEAD].arc as usize);
            let Node { arc, mut position, .. } = self.nodes[index];
            let (number, block) = program.arc(arc as usize);
            // The way into a part of a wide state is no step: the part's arcs leave the same node.
            if !block.is_part() {
                let Some(reached) = self.take::<SEPARATED>(machine, index, number, block) else {
                    continue;
                };
                position = reached;
            }
            let place = position.place();
            let (code, ahead) = (self.tape.code(place), self.tape.ahead(place));
            let mut candidates = program.candidates(block, code, ahead, usize::MAX);
            if SEPARATED
                && let Some(joined) =
                    self.tape.joined(place).filter(|joined| joined.known <= LOOKAHEAD)
            {
                candidates |= program.candidates(block, joined.code, joined.ahead, joined.known);
            }
            // The first is written even if there is none, which spares a branch.
            loop {
                let arc = block.first() + candidates.trailing_zeros() as usize;
                let Some(node) = self.nodes.get_mut(tail) else { return false };
                (node.arc, node.position) = (arc as u32, position);
                program.prefetch_arc(arc);
                tail += usize::from(candidates != 0);
                candidates &= candidates.wrapping_sub(1);
                if candidates == 0 {
                    break;
                }
            }
        }
        false
    }

    /// Makes the move `number` of the node `index`. `None` if the search does not go on from there,
    /// because the move does not fit the input, or `block` accepts or was reached at that place before.
    #[inline(always)]
    fn take<const SEPARATED: bool>(
        &mut self,
        machine: &Machine<'_>,
        index: usize,
        number: usize,
        block: Block,
    ) -> Option<Position> {
        let (Machine { program, tables, .. }, node) = (machine, &mut self.nodes[index]);
        let (taken, place) = (program.numbered_move(number), node.position.place());
        if SEPARATED
            && let Some(joined) = self.tape.joined(place)
            && (joined.known <= taken.length()) & taken.fits(joined.ahead, joined.known)
        {
            let follow_set = &mut self.follow_sets[place + joined.known];
            // Only after a space is it worth knowing more than that something follows.
            *follow_set = match joined.separator == tables.space {
                true => *follow_set | program.follow_set(taken, block, joined.known),
                false => FollowSet::ANY,
            };
        }
        if !taken.fits(self.tape.ahead(place), taken.length())
            || (taken.reads_rare_code()
                && tables.specials.get(taken.writing.special())?.code != self.tape.code(place))
        {
            return None;
        }
        node.writing = taken.writing;
        let (place, links) =
            (place + taken.length(), Links { same: index as u16, ..Links::zeroed() });
        if block.accepts() {
            let next_same = std::mem::replace(&mut self.accepting[place], index as u16);
            self.links[index] = Links { next_same, first_child: ACCEPTED, ..links };
            return None;
        }
        let position = Position::new(index, place);
        let entry = block.above(position.0);
        let hash = (block.first() + place * SCATTER) % RECENT;
        let seen = std::mem::replace(&mut self.recent[hash], entry);
        if (seen ^ entry) >> 16 == 0 {
            let same = self.links[seen as usize].same;
            let next_same = std::mem::replace(&mut self.links[same.into()].next_same, index as u16);
            self.links[index] = Links { same, next_same, ..links };
            return None;
        }
        self.links[index] = links;
        Some(position)
    }

    /// Goes back from the nodes that accept, and makes each node met a child of its parent. A node
    /// is met at most once: as the first child is linked, or from the node before it of its kind.
    #[inline(never)]
    fn link(&mut self, machine: &Machine<'_>, inputs: usize) {
        let mut count = 0;
        for Input { root, end } in (0..inputs).map(|number| self.inputs[number]) {
            self.live[count] = self.accepting[end.into()];
            count += usize::from((root != NONE) & (self.live[count] != NONE));
        }
        self.links[NONE.into()].first_child = ACCEPTED;
        while count > 0 {
            count -= 1;
            let mut index = usize::from(self.live[count]) % MAX_NODES;
            loop {
                let (parent, next_same) =
                    (self.nodes[index].position.node(), self.links[index].next_same);
                machine.program.prefetch_text(self.nodes[index].writing);
                self.live[count] = next_same;
                count += usize::from(next_same != NONE);
                let sibling = std::mem::replace(&mut self.links[parent].first_child, index as u16);
                self.links[index].next_sibling = sibling;
                if sibling != NONE {
                    break;
                }
                index = parent % MAX_NODES;
            }
        }
    }
}
