//! Splits one side of an entry into symbols, longest first.

use crate::syntax::Dialect;

/// A symbol before it is interned, which can only be done in order and on one thread.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Code(u32);

impl Code {
    pub(super) const EPSILON: Self = Self(0);

    pub(super) fn letter(letter: char) -> Self {
        Self(2 * letter as u32 + 1)
    }

    /// The declaration at this position.
    pub(super) fn declared(index: usize) -> Self {
        Self(2 * index as u32 + 2)
    }

    /// Small for the letters of most scripts, so that it can index a table.
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }

    pub(super) fn as_declared(self) -> Option<usize> {
        (self.index() / 2).checked_sub(1).filter(|_| self.0.is_multiple_of(2))
    }

    pub(super) fn as_letter(self) -> Option<char> {
        char::from_u32(self.0 / 2).filter(|_| self.0 % 2 == 1)
    }
}

/// A trie of the declared symbols' bytes.
pub(super) struct Splitter {
    /// The node after each first byte; 0 where no symbol starts so.
    roots: [u32; 256],
    nodes: Vec<Node>,
    dialect: Dialect,
}

#[derive(Default)]
struct Node {
    edges: Vec<(u8, u32)>,
    /// The symbol that ends here, and the first entry to follow its declaration.
    symbol: Option<(Code, usize)>,
}

impl Splitter {
    pub(super) fn new(dialect: Dialect) -> Self {
        let mut splitter = Self { roots: [0; 256], nodes: vec![Node::default()], dialect };
        splitter.declare("@_EPSILON_SYMBOL_@", Code::EPSILON, 0);
        if dialect != Dialect::Foma {
            splitter.declare("@0@", Code::EPSILON, 0);
            splitter.declare("@ZERO@", Code::letter('0'), 0);
        }
        splitter
    }

    /// Makes `name` one symbol from the entry `from` on. Its first declaration counts.
    pub(super) fn declare(&mut self, name: &str, code: Code, from: usize) {
        if name.chars().nth(1).is_none() {
            return;
        }
        let mut node = 0;
        for byte in name.bytes() {
            node = self.step(node, byte).unwrap_or_else(|| {
                let child = self.nodes.len() as u32;
                self.nodes.push(Node::default());
                match node {
                    0 => self.roots[byte as usize] = child,
                    _ => self.nodes[node as usize].edges.push((byte, child)),
                }
                child
            });
        }
        self.nodes[node as usize].symbol.get_or_insert((code, from));
    }

    #[inline]
    fn step(&self, node: u32, byte: u8) -> Option<u32> {
        if node == 0 {
            return Some(self.roots[byte as usize]).filter(|&child| child != 0);
        }
        self.nodes[node as usize].edges.iter().find(|edge| edge.0 == byte).map(|edge| edge.1)
    }

    /// The first symbol of `text`, a side of the entry numbered `entry`, and the bytes that it takes.
    #[inline]
    pub(super) fn first(&self, text: &str, entry: usize) -> Option<(Code, usize)> {
        let mut letters = text.chars();
        let written = letters.next()?;
        let letter = if written == '%' { letters.next()? } else { written };
        if self.roots[text.as_bytes()[usize::from(written == '%')] as usize] != 0
            && let Some(found) = self.longest(text.as_bytes(), entry)
        {
            return Some(found);
        }
        let code = if written == '0' { Code::EPSILON } else { Code::letter(letter) };
        Some((code, text.len() - letters.as_str().len()))
    }

    fn longest(&self, text: &[u8], entry: usize) -> Option<(Code, usize)> {
        let (mut node, mut at, mut best) = (0, 0, None);
        loop {
            let byte = match text[at..] {
                [b'%', byte, ..] => {
                    at += 1;
                    byte
                }
                [b'0', ..] if self.dialect == Dialect::Foma => return best,
                [byte, ..] => byte,
                [] => return best,
            };
            at += 1;
            let Some(child) = self.step(node, byte) else { return best };
            node = child;
            if let Some((code, from)) = self.nodes[node as usize].symbol
                && from <= entry
            {
                best = Some((code, at));
            }
        }
    }

    /// The symbols of `text`, each with its bytes there. A `0` is an epsilon.
    #[inline]
    pub(super) fn split<'a>(
        &'a self,
        text: &'a str,
        entry: usize,
    ) -> impl Iterator<Item = (Code, std::ops::Range<usize>)> + 'a {
        let mut at = 0;
        std::iter::from_fn(move || {
            let (code, length) = self.first(&text[at..], entry)?;
            at += length;
            Some((code, at - length..at))
        })
    }
}
