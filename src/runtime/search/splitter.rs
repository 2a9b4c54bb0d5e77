//! Splitting an input into the net's symbols: the longest match, else one code point.

/// A trie of the input side's symbols. The first letter is found in a table and the other bytes in
/// a double array, so each step is one load however many symbols there are.
pub(super) struct Splitter {
    /// By code point, up to the highest that begins a symbol.
    firsts: Vec<Node>,
    slots: Vec<Slot>,
    /// What a letter outside the alphabet is read as.
    stranger: u32,
}

#[derive(Clone, Copy)]
struct Node {
    /// What the text so far is read as, or `NONE`.
    reading: u32,
    /// Where the slot for byte 0 would be. No two nodes share a base, and a leaf has 0.
    base: u32,
}

#[derive(Clone, Copy)]
struct Slot {
    /// The base of the node that this is a child of, or 0 if it is vacant.
    owner: u32,
    node: Node,
}

const NONE: u32 = u32::MAX;
const VACANT: Slot = Slot { owner: 0, node: Node { reading: NONE, base: 0 } };

impl Splitter {
    /// `symbols` are distinct and not empty. Near linear in the length of their names.
    pub(super) fn new(mut symbols: Vec<(&str, u32)>, stranger: u32) -> Self {
        symbols.sort_unstable();
        let first = |&(name, _): &(&str, u32)| name.chars().next().expect("not empty");
        let letters = symbols.last().map_or(0, |last| first(last) as usize + 1);
        let mut firsts = vec![Node { reading: stranger, base: 0 }; letters];
        let mut packer = Packer { slots: Vec::new(), bases: Vec::new(), frontier: 1 };
        let mut pending = Vec::new();
        for group in symbols.chunk_by(|a, b| first(a) == first(b)) {
            let letter = first(&group[0]);
            let node = packer.place(group, letter.len_utf8(), &mut pending);
            let reading = if node.reading == NONE { stranger } else { node.reading };
            firsts[letter as usize] = Node { reading, ..node };
        }
        while let Some((slot, group, depth)) = pending.pop() {
            packer.slots[slot].node = packer.place(group, depth, &mut pending);
        }
        Self { firsts, slots: packer.slots, stranger }
    }

    /// Calls `each` with where each symbol of `text` starts, and what it is read as. If the text
    /// `is_prefix`, stops before a symbol that what follows could lengthen.
    #[inline(always)]
    pub(super) fn split(&self, text: &str, is_prefix: bool, mut each: impl FnMut(usize, u32)) {
        let bytes = text.as_bytes();
        let mut start = 0;
        while start < bytes.len() {
            let (letter, mut end) = decode(bytes, start);
            let stranger = Node { reading: self.stranger, base: 0 };
            let Node { mut reading, mut base } = *self.firsts.get(letter).unwrap_or(&stranger);
            let mut at = end;
            while base != 0 && at < bytes.len() {
                let Slot { owner, node } = self.slots[base as usize + bytes[at] as usize];
                if owner != base {
                    break;
                }
                (at, base) = (at + 1, node.base);
                if node.reading != NONE {
                    (reading, end) = (node.reading, at);
                }
            }
            if is_prefix && base != 0 && at == bytes.len() {
                return;
            }
            each(start, reading);
            start = end;
        }
    }
}

/// The code point at `start` of valid UTF-8, and where it ends.
#[inline(always)]
fn decode(bytes: &[u8], start: usize) -> (usize, usize) {
    let lead = usize::from(bytes[start]);
    let tail = |offset: usize| usize::from(bytes[start + offset] & 0x3f);
    match lead {
        ..0x80 => (lead, start + 1),
        0x80..0xe0 => ((lead & 0x1f) << 6 | tail(1), start + 2),
        0xe0..0xf0 => ((lead & 0xf) << 12 | tail(1) << 6 | tail(2), start + 3),
        _ => ((lead & 7) << 18 | tail(1) << 12 | tail(2) << 6 | tail(3), start + 4),
    }
}

type Group<'a> = &'a [(&'a str, u32)];

struct Packer {
    slots: Vec<Slot>,
    /// Which bases are taken.
    bases: Vec<bool>,
    /// No base below this is tried again, which bounds the search for room.
    frontier: usize,
}

impl Packer {
    /// The node for names that share `depth` bytes. Its children get slots and join `pending`.
    fn place<'a>(
        &mut self,
        group: Group<'a>,
        depth: usize,
        pending: &mut Vec<(usize, Group<'a>, usize)>,
    ) -> Node {
        let (reading, longer) = match group {
            [(name, reading), longer @ ..] if name.len() == depth => (*reading, longer),
            _ => (NONE, group),
        };
        if longer.is_empty() {
            return Node { reading, base: 0 };
        }
        let byte = |&(name, _): &(&str, u32)| usize::from(name.as_bytes()[depth]);
        let children: Vec<Group<'a>> = longer.chunk_by(|a, b| byte(a) == byte(b)).collect();
        let mut base = self.frontier;
        loop {
            if self.slots.len() < base + 256 {
                self.slots.resize(base + 256, VACANT);
                self.bases.resize(base + 256, false);
            }
            let is_vacant = |child: &Group<'_>| self.slots[base + byte(&child[0])].owner == 0;
            if !self.bases[base] && children.iter().all(is_vacant) {
                break;
            }
            base += 1;
        }
        self.bases[base] = true;
        self.frontier = self.frontier.max(base.saturating_sub(16));
        for child in children {
            let slot = base + byte(&child[0]);
            self.slots[slot].owner = base as u32;
            pending.push((slot, child, depth + 1));
        }
        Node { reading, base: base as u32 }
    }
}
