//! A net as it lies in memory, for the cache. Unlike a `.morfa` file it keeps the numbers of states
//! and symbols, so what is made from a cached net is the same to the byte. Only this build reads it.

use super::net::Properties;
use super::{Arc, Fst, Net, Sym, Symbols};

impl Net {
    pub(crate) fn dump(&self) -> Vec<u8> {
        let Fst { offsets, arcs, finals, alphabet, properties } = &self.fst;
        let names: Vec<&str> = self.symbols.ordinary_names().collect();
        let mut bytes = Vec::with_capacity(size_of_val(&**arcs) + 8 * offsets.len());
        let mut section = |words: &mut dyn Iterator<Item = u32>, count: usize| {
            bytes.extend((count as u64).to_ne_bytes());
            words.for_each(|word| bytes.extend_from_slice(&word.to_ne_bytes()));
        };
        let words = |arc: &Arc| {
            [arc.upper.bits(), arc.lower.bits(), arc.weight.to_bits(), arc.target.bits()]
        };
        section(&mut offsets.iter().copied(), offsets.len());
        section(&mut arcs.iter().flat_map(words), 4 * arcs.len());
        section(&mut finals.iter().map(|weight| weight.to_bits()), finals.len());
        section(&mut alphabet.iter().map(|symbol| symbol.bits()), alphabet.len());
        section(&mut names.iter().map(|name| name.len() as u32), names.len());
        let Properties {
            weighted,
            has_identity,
            has_unknown,
            has_pairs,
            nondeterministic,
            minimal,
        } = *properties;
        bytes.extend(
            [weighted, has_identity, has_unknown, has_pairs, nondeterministic, minimal]
                .map(u8::from),
        );
        bytes.extend(names.concat().bytes());
        bytes
    }

    /// `bytes` are what [`Self::dump`] gave, as a checksum has shown.
    pub(crate) fn from_dump(mut bytes: &[u8]) -> Option<Self> {
        let mut section = || {
            let (&count, rest) = bytes.split_first_chunk()?;
            let (words, rest) = rest.split_at_checked(4 * u64::from_ne_bytes(count) as usize)?;
            bytes = rest;
            Some(words.as_chunks::<4>().0)
        };
        let word = |bytes: &[u8; 4]| u32::from_ne_bytes(*bytes);
        let arc = |words: &[[u8; 4]; 4]| {
            let [upper, lower, weight, target] = words.each_ref().map(word);
            let (upper, lower) = (Sym::from_bits(upper), Sym::from_bits(lower));
            Arc {
                upper,
                lower,
                weight: f32::from_bits(weight),
                target: super::StateId::new(target as usize),
            }
        };
        let offsets = section()?.iter().map(word).collect();
        let arcs = section()?.as_chunks().0.iter().map(arc).collect();
        let finals = section()?.iter().map(word).map(f32::from_bits).collect();
        let alphabet = section()?.iter().map(word).map(Sym::from_bits).collect();
        let lengths = section()?;
        let (properties, names) = bytes.split_first_chunk()?;
        let [weighted, has_identity, has_unknown, has_pairs, nondeterministic, minimal] =
            properties.map(|byte| byte != 0);
        let properties = Properties {
            weighted,
            has_identity,
            has_unknown,
            has_pairs,
            nondeterministic,
            minimal,
        };
        let (mut symbols, mut names) = (Symbols::default(), str::from_utf8(names).ok()?);
        for length in lengths {
            let name;
            (name, names) = names.split_at_checked(word(length) as usize)?;
            symbols.intern(name);
        }
        Some(Self { fst: Fst { offsets, arcs, finals, alphabet, properties }, symbols })
    }
}
