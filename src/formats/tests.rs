use std::collections::BTreeSet;

use super::*;
use crate::fst::{Arc, Builder, Sym};

const FORMATS: [Format; 6] = [
    Format::Att,
    Format::AttFoma,
    Format::Foma,
    Format::Hfst,
    Format::HfstolWeighted,
    Format::HfstolUnweighted,
];

fn random_net(generator: &mut fastrand::Rng, weighted: bool, symbols: &mut Symbols) -> Fst {
    let names =
        ["a", "0", " ", "x y", "x ", ":", "ε", "+Pl", "--", "##end##", "@P.F.x@", "@D.F@", ""];
    let mut pool: Vec<Sym> = names.iter().map(|name| symbols.intern(name)).collect();
    pool.extend([Sym::UNKNOWN, Sym::BOUNDARY]);
    let states = generator.u32(1..8);
    let mut builder = Builder::default();
    (1..states).for_each(|_| _ = builder.add_state());
    let weights = if weighted { [0.0, 0.1, -2.5, 1e-9] } else { [0.0; 4] };
    for _ in 0..generator.u32(0..24) {
        let [upper, lower] = match generator.u32(..12) {
            0 => [Sym::IDENTITY; 2],
            _ => [(); 2].map(|()| pool[generator.usize(..pool.len())]),
        };
        let (weight, target) = (weights[generator.usize(..4)], generator.u32(..states));
        builder.add_arc(
            generator.u32(..states).into(),
            Arc { upper, lower, weight, target: target.into() },
        );
    }
    for _ in 0..generator.u32(0..4) {
        builder.set_final(generator.u32(..states).into(), weights[generator.usize(..4)]);
    }
    builder.finish(&pool).trim()
}

/// The paths of up to three arcs and their final weights, which do not depend on any numbering.
fn paths(fst: &Fst) -> BTreeSet<(Vec<(u64, u32)>, u32)> {
    let mut found = BTreeSet::new();
    let mut pending = vec![(Fst::START, Vec::new())];
    while let Some((state, path)) = pending.pop() {
        for arc in fst.arcs(state).iter().filter(|_| path.len() < 3) {
            pending
                .push((arc.target, [&path[..], &[(arc.label(), arc.weight.to_bits())]].concat()));
        }
        found.insert((path, fst.final_weight(state).to_bits()));
    }
    found
}

fn write(format: Format, fst: &Fst, symbols: &Symbols) -> Result<writing::Written, Error> {
    write_named(format, &[("", fst)], symbols, &crate::fst::Budget::default())
}

fn read_back(bytes: &[u8], symbols: &mut Symbols) -> Result<Vec<Fst>, Error> {
    let archive = read(Path::new("net"), bytes, TextOptions::default(), symbols)?;
    Ok(archive.nets.into_iter().map(|(_, fst)| fst).collect())
}

#[test]
fn what_is_written_is_read_back() {
    for seed in 0..300 {
        let (mut generator, mut symbols) = (fastrand::Rng::with_seed(seed), Symbols::default());
        let format = FORMATS[seed as usize % FORMATS.len()];
        let nets =
            [(); 2].map(|()| random_net(&mut generator, format.holds_weights(), &mut symbols));
        let written = write_named(
            format,
            &[("A", &nets[0]), ("B", &nets[1])],
            &symbols,
            &crate::fst::Budget::default(),
        )
        .unwrap();
        assert!(recognises(&written.bytes) && written.losses.is_empty(), "seed {seed}");
        let copies = read_back(&written.bytes, &mut symbols).unwrap();
        assert_eq!(copies.len(), 2, "seed {seed}");
        for (net, copy) in nets.iter().zip(&copies) {
            assert_eq!(paths(net), paths(copy), "seed {seed}");
            assert_eq!(
                (net.state_count(), net.arc_count()),
                (copy.state_count(), copy.arc_count())
            );
            assert!(!net.has_wildcards() || net.alphabet() == copy.alphabet(), "seed {seed}");
        }
    }
}

#[test]
fn definitions_keep_their_names() {
    let (mut symbols, fst) = (Symbols::default(), Fst::any());
    for format in [Format::Foma, Format::Hfst] {
        let written = write_named(
            format,
            &[("Vowel", &fst), ("Any", &fst)],
            &symbols,
            &crate::fst::Budget::default(),
        )
        .unwrap();
        let nets = read(Path::new("net"), &written.bytes, TextOptions::default(), &mut symbols)
            .unwrap()
            .nets;
        assert_eq!(Vec::from_iter(nets.iter().map(|(name, _)| name)), ["Vowel", "Any"]);
    }
}

#[test]
fn mutated_files_are_refused_or_give_a_sound_net() {
    let (mut refused, mut accepted) = (0, 0);
    for seed in 0..120 {
        let (mut generator, mut symbols) = (fastrand::Rng::with_seed(seed), Symbols::default());
        let fst = random_net(&mut generator, true, &mut symbols);
        let mut whole =
            write(FORMATS[seed as usize % FORMATS.len()], &fst, &symbols).unwrap().bytes;
        if gzip::recognises(&whole) && seed % 4 != 0 {
            whole = gzip::unpack(&whole).unwrap();
        }
        for _ in 0..100 {
            let mut bytes = whole.clone();
            let at = generator.usize(..bytes.len());
            let nan = f32::NAN.to_le_bytes();
            let patches: [&[u8]; 6] = [&[0xff; 4], &[0; 4], &nan, b"-1", b"4000000000", b"\n"];
            let patch = patches[generator.usize(..patches.len())].iter().copied();
            match generator.u32(..4) {
                0 => bytes[at] ^= 1 << generator.u32(..8),
                1 => bytes[at..].iter_mut().zip(patch).for_each(|(old, new)| *old = new),
                2 => drop(bytes.splice(at..at, patch)),
                _ => drop(bytes.drain(at..generator.usize(at..=bytes.len()))),
            }
            let Ok(nets) = read_back(&bytes, &mut symbols) else {
                refused += 1;
                continue;
            };
            accepted += 1;
            for net in nets {
                for arc in net.all_arcs() {
                    assert!(arc.weight.is_finite() && arc.target.index() < net.state_count());
                    assert_eq!(arc.upper == Sym::IDENTITY, arc.lower == Sym::IDENTITY);
                }
                assert!(net.states().all(|state| net.final_weight(state) > f32::NEG_INFINITY));
            }
        }
    }
    assert!(refused > 1000 && accepted > 1000, "{refused} refused, {accepted} accepted");
}

#[test]
fn a_binary_file_cut_anywhere_is_refused() {
    let mut symbols = Symbols::default();
    let fst = Fst::loop_of(&[symbols.intern("a"), symbols.intern("b")]);
    for format in &FORMATS[2..] {
        let bytes = write(*format, &fst, &symbols).unwrap().bytes;
        assert!((0..bytes.len()).all(|end| read_back(&bytes[..end], &mut symbols).is_err()));
    }
}

#[test]
fn an_alphabet_too_large_for_a_format_is_refused() {
    let mut symbols = Symbols::default();
    let all = Vec::from_iter((0..66_000).map(|number| symbols.intern(&format!("s{number}"))));
    for (format, count) in [(Format::Foma, 33_000), (Format::HfstolWeighted, 66_000)] {
        let error = write(format, &Fst::one_of(&all[..count]), &symbols).err().unwrap();
        assert!(error.to_string().contains(&format!("it has {count} symbols")), "{error}");
    }
}

#[test]
fn sources_are_not_taken_for_nets() {
    for text in
        ["", "0 | a ;", "0 1 a ;\n", "1984\n2001\n", "LEXICON Root\n", "1 2 3\n", "0\nzero\n"]
    {
        assert!(!recognises(text.as_bytes()), "{text:?}");
    }
}
