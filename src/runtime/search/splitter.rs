//! Splitting an input into the net's symbols: the longest match, else one code point.

/// A trie of the input side's symbols. The first letter is found in a table and the other bytes in
/// a double array, so each step is one load however many symbols there are.
pub(super) struct Splitter {
    /// By code point, up to the highest that begins a symbol.
    firsts: Vec<Node>,
    slots: Vec<Slot>,
    /// What a letter outside the alphabet is read as.
    unknown: u32,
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
    /// No name is empty, and of two symbols with one name the first is read. Near linear in the length of their names.
    pub(super) fn new(mut symbols: Vec<(&str, u32)>, unknown: u32) -> Self {
        symbols.sort_unstable();
        symbols.dedup_by_key(|&mut (name, _)| name);
        let first = |&(name, _): &(&str, u32)| name.chars().next().expect("not empty");
        let letters = symbols.last().map_or(0, |last| first(last) as usize + 1);
        let mut firsts = vec![Node { reading: unknown, base: 0 }; letters];
        let mut packer = Packer { slots: Vec::new(), bases: Vec::new(), frontier: 1 };
        let mut pending = Vec::new();
        for group in symbols.chunk_by(|a, b| first(a) == first(b)) {
            let letter = first(&group[0]);
            let node = packer.place(group, letter.len_utf8(), &mut pending);
            let reading = if node.reading == NONE { unknown } else { node.reading };
            firsts[letter as usize] = Node { reading, ..node };
        }
        while let Some((slot, group, depth)) = pending.pop() {
            packer.slots[slot].node = packer.place(group, depth, &mut pending);
        }
        Self { firsts, slots: packer.slots, unknown }
    }

    /// The symbol that `text` begins with, and what follows it.
    #[inline(always)]
    pub(super) fn first<'t>(&self, text: &'t [u8]) -> Option<(u32, &'t [u8])> {
        let (letter, rest) = decode(text)?;
        let Some(&Node { mut reading, mut base }) = self.firsts.get(letter) else {
            return Some((self.unknown, rest));
        };
        if base == 0 {
            return Some((reading, rest));
        }
        let (mut ahead, mut rest) = (rest, rest);
        while let [byte, further @ ..] = ahead
            && let Some(slot) = self.slots.get(base as usize + usize::from(*byte))
            && slot.owner == base
        {
            (base, ahead) = (slot.node.base, further);
            if slot.node.reading != NONE {
                (reading, rest) = (slot.node.reading, ahead);
                if base == 0 {
                    break;
                }
            }
        }
        Some((reading, rest))
    }
}

/// The code point that valid UTF-8 begins with, and what follows it.
#[inline(always)]
fn decode(text: &[u8]) -> Option<(usize, &[u8])> {
    // Subtracting the marker bits of all the bytes at once is quicker than masking each.
    let join = |bytes: &[u8], marks| {
        bytes.iter().fold(0, |all, &byte| (all << 6) + usize::from(byte)) - marks
    };
    Some(match text {
        [lead @ ..0x80, rest @ ..] => (usize::from(*lead), rest),
        [..0xe0, _, rest @ ..] => (join(&text[..2], 0x3080), rest),
        [..0xf0, _, _, rest @ ..] => (join(&text[..3], 0xe2080), rest),
        [_, _, _, _, rest @ ..] => (join(&text[..4], 0x3c82080), rest),
        _ => return None,
    })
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
