//! The first half of the fast path: the graph of all paths for many inputs at once, ignoring flags.
//!
//! One path is a chain of loads, each waiting for the last and most missing the cache, and of
//! branches that cannot be guessed. So the search goes in waves, each of which takes one step on
//! all open paths. The steps of a wave do not wait for each other, and fetch ahead what the next
//! will need. They hardly branch: an entry is always written, and then counted or not.

use bytemuck::Zeroable;

use super::ring::Ring;
use super::tables::Machine;
use super::tape::{PLACES, Tape};
use crate::runtime::image::{Block, LOOKAHEAD, Writing};

pub(super) const MOST_NODES: usize = 4096;
pub(super) const MOST_INPUTS: usize = 128;
/// Node 0 is no node, and the parent of the roots.
pub(super) const NONE: u16 = 0;
/// In place of a first child: the input is accepted here.
pub(super) const ACCEPTED: u16 = u16::MAX;
const RECENT_BITS: u32 = 12;
const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;

/// An arc that was taken, and where it led.
#[derive(Clone, Copy, Zeroable)]
#[repr(C)]
pub(super) struct Node {
    block: Block,
    pub(super) writing: Writing,
    pub(super) arc: u32,
    pub(super) place: u16,
    /// The node that the arc left.
    parent: u16,
    /// The node that went on from this block and place: this one, or an earlier one.
    pub(super) same: u16,
    /// Links the nodes that have the same `same`, from that one on.
    next_same: u16,
    /// These list only the children that lead to acceptance.
    pub(super) first_child: u16,
    pub(super) next_sibling: u16,
}

impl Node {
    #[inline(always)]
    fn new(block: Block, place: u16, parent: u16) -> Self {
        Self { block, place, parent, ..Self::zeroed() }
    }
}

/// A node with arcs yet to be taken.
#[derive(Clone, Copy, Zeroable)]
struct Fork {
    node: u16,
    candidates: u32,
    first_arc: u32,
}

impl Fork {
    #[inline(always)]
    fn next_arc(self) -> usize {
        (self.first_arc + self.candidates.trailing_zeros()) as usize
    }
}

#[derive(Clone, Copy, Zeroable)]
pub(super) struct Input {
    /// Its first node, or `NONE` if it cannot be read.
    pub(super) root: u16,
    /// Where on the tape it ends.
    end: u16,
}

/// All in one piece of a fixed size, which leaves the loops no bounds to check and few registers
/// to keep.
#[derive(Zeroable)]
#[repr(C)]
pub(super) struct Sweep {
    pub(super) nodes: Ring<Node, MOST_NODES>,
    forks: Ring<Fork, MOST_NODES>,
    /// The nodes that are known to lead to acceptance, and not yet linked to their parents.
    live: Ring<u16, MOST_NODES>,
    /// A node for each hash of a block and a place. It is checked before use, so never cleared.
    recent: Ring<u16, { 1 << RECENT_BITS }>,
    pub(super) inputs: Ring<Input, MOST_INPUTS>,
    /// By the place where an input ends.
    reads_joint: Ring<bool, PLACES>,
    pub(super) tape: Tape,
    pub(super) node_count: usize,
    fork_count: usize,
    live_count: usize,
}

impl Sweep {
    /// Finds the paths that accept `inputs`. False if there is no room for them.
    ///
    /// With `JOINTS`, each input comes with the code of what follows it in a text, and the sweep
    /// also finds out whether some path [goes on](Self::goes_on) with that.
    pub(super) fn run<'i, const JOINTS: bool>(
        &mut self,
        machine: &Machine<'_>,
        inputs: impl Iterator<Item = (&'i str, u32)>,
    ) -> bool {
        self.tape.clear();
        (self.node_count, self.fork_count, self.live_count) = (1, 0, 0);
        for (number, (text, joint)) in (0..).zip(inputs) {
            if usize::from(number) == MOST_INPUTS || !self.tape.has_room_for(text) {
                return false;
            }
            self.inputs[number].root = NONE;
            let Some(places) = self.tape.push(text, machine.tables) else { continue };
            let root = self.node_count as u16;
            self.inputs[number] = Input { root, end: places.end };
            self.nodes[root] = Node::new(machine.program.start(), places.start, NONE);
            self.node_count += 1;
            if JOINTS {
                self.tape.set_joint(places.clone(), joint);
                self.reads_joint[places.end] = false;
            }
        }
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("bmi1") && is_x86_feature_detected!("bmi2") {
            // SAFETY: the processor has the instructions that the function is compiled to use.
            return unsafe { self.run_waves_with_bmi::<JOINTS>(machine) };
        }
        self.run_waves::<JOINTS>(machine)
    }

    /// Whether some path reads the input `number` and then its joint, taking every flag to pass.
    pub(super) fn goes_on(&self, number: u16) -> bool {
        let Input { root, end } = self.inputs[number];
        root != NONE && self.reads_joint[end]
    }

    /// Most of a wave is shifts and bit counts, which take fewer instructions so.
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "bmi1,bmi2")]
    fn run_waves_with_bmi<const JOINTS: bool>(&mut self, machine: &Machine<'_>) -> bool {
        self.run_waves::<JOINTS>(machine)
    }

    #[inline(always)]
    fn run_waves<const JOINTS: bool>(&mut self, machine: &Machine<'_>) -> bool {
        let mut surveyed = 1;
        loop {
            self.survey::<JOINTS>(machine, surveyed);
            surveyed = self.node_count;
            if self.fork_count == 0 {
                break;
            }
            if self.node_count + self.fork_count >= MOST_NODES {
                return false;
            }
            self.advance::<JOINTS>(machine);
        }
        self.link();
        true
    }

    /// Adds the nodes from `first` on to the forks or the live, unless they repeat an earlier one.
    #[inline(always)]
    fn survey<const JOINTS: bool>(&mut self, machine: &Machine<'_>, first: usize) {
        let (program, mut fork_count, mut live_count) =
            (machine.program, self.fork_count, self.live_count);
        for index in first as u16..self.node_count as u16 {
            let Node { block, place, .. } = self.nodes[index];
            let key = block.key_with(place);
            let slot =
                &mut self.recent[(key.wrapping_mul(MIXER) >> (u64::BITS - RECENT_BITS)) as u16];
            let seen = &self.nodes[*slot];
            if seen.block.key_with(seen.place) == key && (1..index).contains(slot) {
                let same = seen.same;
                let next_same = std::mem::replace(&mut self.nodes[same].next_same, index);
                (self.nodes[index].same, self.nodes[index].next_same) = (same, next_same);
                continue;
            }
            (*slot, self.nodes[index].same) = (index, index);

            self.live[live_count as u16] = index;
            live_count += usize::from(block.accepts());

            let mut candidates = program.candidates(
                block,
                self.tape.code(place),
                self.tape.ahead(place),
                usize::MAX,
            );
            if JOINTS
                && let Some(joined) =
                    self.tape.joined(place).filter(|joined| joined.known <= LOOKAHEAD)
            {
                candidates |= program.candidates(block, joined.code, joined.ahead, joined.known);
            }
            let fork = Fork { node: index, candidates, first_arc: block.first() as u32 };
            self.forks[fork_count as u16] = fork;
            program.prefetch_arc(fork.next_arc());
            fork_count += usize::from(candidates != 0);
        }
        (self.fork_count, self.live_count) = (fork_count, live_count);
    }

    /// Takes one arc of each fork, and keeps the forks that have more.
    #[inline(always)]
    fn advance<const JOINTS: bool>(&mut self, machine: &Machine<'_>) {
        let (program, mut kept, mut node_count) = (machine.program, 0, self.node_count);
        for index in 0..self.fork_count as u16 {
            program.prefetch_move(self.forks[index].next_arc());
        }
        for index in 0..self.fork_count as u16 {
            let fork = self.forks[index];
            let (from, arc, others) =
                (fork.node, fork.next_arc(), fork.candidates & (fork.candidates - 1));
            self.forks[kept as u16] = Fork { candidates: others, ..fork };
            kept += usize::from(others != 0);

            let place = self.nodes[from].place;
            let (taken, block) = program.arc(arc);
            program.prefetch_filters(block);
            program.prefetch_text(taken.writing);
            if JOINTS && let Some(joined) = self.tape.joined(place) {
                let reads_joint =
                    (joined.known <= taken.length()) & taken.fits(joined.ahead, joined.known);
                self.reads_joint[place.wrapping_add(joined.known as u16 - 1)] |= reads_joint;
            }
            if taken.reads_rare_code()
                && machine.tables.specials[taken.writing.special()].code != self.tape.code(place)
            {
                continue;
            }
            let node = Node::new(block, place.wrapping_add(taken.length() as u16), from);
            self.nodes[node_count as u16] =
                Node { writing: taken.writing, arc: arc as u32, ..node };
            node_count += usize::from(taken.fits(self.tape.ahead(place), taken.length()));
        }
        (self.node_count, self.fork_count) = (node_count, kept);
    }

    /// Goes back from the nodes that accept, and makes each node met a child of its parent. A node
    /// is met at most once: as the first child is linked, or from the node before it of its kind.
    fn link(&mut self) {
        let mut count = self.live_count as u16;
        for waiting in 0..count {
            self.nodes[self.live[waiting]].first_child = ACCEPTED;
        }
        self.nodes[NONE].first_child = ACCEPTED;
        while count > 0 {
            count -= 1;
            let mut index = self.live[count];
            loop {
                let Node { parent, next_same, .. } = self.nodes[index];
                self.live[count] = next_same;
                count += u16::from(next_same != NONE);
                let sibling = std::mem::replace(&mut self.nodes[parent].first_child, index);
                self.nodes[index].next_sibling = sibling;
                if sibling != NONE {
                    break;
                }
                index = parent;
            }
        }
    }
}
