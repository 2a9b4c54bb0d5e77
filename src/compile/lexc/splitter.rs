//! Splits one side of an entry into symbols, longest first.

use std::ops::Range;

use crate::syntax::Dialect;

/// A symbol before it is interned, which can only be done in order and on one thread.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Code(u32);

impl Code {
    pub(crate) const EPSILON: Self = Self(0);

    pub(crate) fn letter(letter: char) -> Self {
        Self(2 * letter as u32 + 1)
    }

    /// The declaration at this position.
    pub(crate) fn declared(index: usize) -> Self {
        Self(2 * index as u32 + 2)
    }

    /// Small for the letters of most scripts, so that it can index a table.
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) fn as_declared(self) -> Option<usize> {
        (self.index() / 2).checked_sub(1).filter(|_| self.0.is_multiple_of(2))
    }

    pub(crate) fn as_letter(self) -> Option<char> {
        char::from_u32(self.0 / 2).filter(|_| self.0 % 2 == 1)
    }
}

/// A trie of the declared symbols' bytes.
#[derive(Clone)]
pub(crate) struct Splitter {
    /// The first is the root.
    nodes: Vec<Node>,
    /// The bytes at which something other than a plain letter may start.
    special: [bool; 256],
    dialect: Dialect,
}

#[derive(Clone, Default)]
struct Node {
    /// The node after each byte from `lowest` on, or 0.
    children: Vec<u32>,
    lowest: u8,
    /// The symbol that ends here, and the first entry to follow its declaration.
    symbol: Option<(Code, u32)>,
}

impl Node {
    /// Makes room for a child at `byte`.
    fn slot(&mut self, byte: u8) -> &mut u32 {
        if self.children.is_empty() {
            self.lowest = byte;
        } else if byte < self.lowest {
            self.children.splice(..0, (byte..self.lowest).map(|_| 0));
            self.lowest = byte;
        }
        let index = usize::from(byte - self.lowest);
        self.children.resize(self.children.len().max(index + 1), 0);
        &mut self.children[index]
    }
}

impl Splitter {
    pub(crate) fn new(dialect: Dialect) -> Self {
        let special = std::array::from_fn(|byte| matches!(byte as u8, b'%' | b'0'));
        let mut splitter = Self { nodes: vec![Node::default()], special, dialect };
        splitter.declare("@_EPSILON_SYMBOL_@", Code::EPSILON, 0);
        if dialect != Dialect::Foma {
            splitter.declare("@0@", Code::EPSILON, 0);
            splitter.declare("@ZERO@", Code::letter('0'), 0);
        }
        splitter
    }

    /// Makes `name` one symbol from the entry `from` on. Its first declaration counts.
    pub(crate) fn declare(&mut self, name: &str, code: Code, from: usize) {
        if name.chars().nth(1).is_none() {
            return;
        }
        self.special[name.as_bytes()[0] as usize] = true;
        let mut node = 0;
        for byte in name.bytes() {
            let fresh = self.nodes.len();
            let slot = self.nodes[node].slot(byte);
            if *slot == 0 {
                *slot = fresh as u32;
            }
            node = *slot as usize;
            if node == fresh {
                self.nodes.push(Node::default());
            }
        }
        self.nodes[node].symbol.get_or_insert((code, from as u32));
    }

    /// Hands over each symbol of `text`, a side of the entry numbered `entry`, with its bytes there.
    /// A `0` is an epsilon.
    #[inline]
    pub(crate) fn split(&self, text: &str, entry: usize, mut take: impl FnMut(Code, Range<usize>)) {
        let mut letters = text.chars();
        loop {
            let rest = letters.as_str();
            let Some(letter) = letters.next() else { return };
            let mut code = Code::letter(letter);
            if self.special[rest.as_bytes()[0] as usize] {
                if let Some((symbol, length)) = self.longest(rest.as_bytes(), entry) {
                    (code, letters) = (symbol, rest[length..].chars());
                } else if letter == '%' {
                    code = letters.next().map_or(code, Code::letter);
                } else if letter == '0' {
                    code = Code::EPSILON;
                }
            }
            take(code, text.len() - rest.len()..text.len() - letters.as_str().len());
        }
    }

    #[inline]
    fn longest(&self, text: &[u8], entry: usize) -> Option<(Code, usize)> {
        let (mut node, mut at, mut best) = (&self.nodes[0], 0, None);
        loop {
            let (byte, length) = match text[at..] {
                [b'%', byte, ..] => (byte, 2),
                [b'0', ..] if self.dialect == Dialect::Foma => return best,
                [byte, ..] => (byte, 1),
                [] => return best,
            };
            at += length;
            node = match node.children.get(usize::from(byte).wrapping_sub(node.lowest.into())) {
                None | Some(0) => return best,
                Some(&child) => &self.nodes[child as usize],
            };
            if let Some((code, from)) = node.symbol
                && from as usize <= entry
            {
                best = Some((code, at));
            }
        }
    }
}
