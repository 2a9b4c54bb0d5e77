//! GRAMMAR for commands that look at the net itself. Elsewhere a compiled file is minimized on
//! reading and must hold one net; here it is taken as it is stored.

use std::path::Path;

use crate::cli::{CompileArgs, Ui};
use crate::formats::{self, Named};
use crate::fst::{Net, Symbols};
use crate::source::Error;

/// At least one net.
pub(super) fn all(
    grammar: &Path,
    compile: &CompileArgs,
    ui: &Ui,
) -> Result<(Vec<Named>, Symbols), Error> {
    // Reading a pipe here would use it up.
    let bytes = grammar.is_file().then(|| std::fs::read(grammar).ok()).flatten();
    let Some(bytes) = bytes.filter(|bytes| formats::recognises(bytes)) else {
        let net = compile.net(grammar, ui)?;
        return Ok((vec![(String::new(), net.fst)], net.symbols));
    };
    let mut symbols = Symbols::default();
    let mut nets = formats::read_named(grammar, &bytes, &mut symbols)?;
    if compile.invert {
        invert(&mut nets);
    }
    Ok((nets, symbols))
}

pub(super) fn one(grammar: &Path, compile: &CompileArgs, ui: &Ui) -> Result<Net, Error> {
    let (nets, symbols) = all(grammar, compile, ui)?;
    only(grammar, nets, symbols)
}

pub(super) fn only(grammar: &Path, nets: Vec<Named>, symbols: Symbols) -> Result<Net, Error> {
    let [(_, fst)] = <[Named; 1]>::try_from(nets).map_err(|nets| {
        let (path, count) = (grammar.display(), nets.len());
        Error::new(format!("`{path}` holds {count} nets, where one is needed"))
            .with_help("a script can `load stack` and pick or combine them")
    })?;
    Ok(Net { fst, symbols })
}

pub(super) fn invert(nets: &mut [Named]) {
    nets.iter_mut().for_each(|(_, fst)| *fst = fst.invert());
}
