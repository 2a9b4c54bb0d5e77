//! `save` and `write`.

use std::path::Path;
use std::sync::Arc;

use super::request::{Done, Request};
use crate::compile::regex::write_prolog;
use crate::formats::{self, Format};
use crate::fst::Fst;
use crate::report::Error;
use crate::syntax::xfst::Save;
use crate::workbench::inspect::draw;

pub(super) fn write(what: Save, format: Option<Format>, request: &mut Request) -> Done {
    let session = request.session;
    let bytes = match what {
        Save::Att => {
            let top = request.net(None)?;
            encoded(Format::Att, &[("", &top)], request)?
        }
        Save::Dot => draw::to_dot(&*request.named_net()?, &request.cx.symbols).into_bytes(),
        Save::Prolog => {
            let name = session.stack.last().map_or("", |top| &top.name);
            let is_atom = !name.is_empty() && name.chars().all(char::is_alphanumeric);
            write_prolog(
                if is_atom { name } else { "net" },
                &*request.net(None)?,
                &request.cx.symbols,
            )
            .into_bytes()
        }
        Save::Stack | Save::Defined => {
            let nets: Vec<_> = if what == Save::Stack {
                session.top_nets(request.cx, 1, request.span)?;
                session.stack.iter().map(|each| (each.name.as_str(), each.net)).collect()
            } else {
                session.scope.nets.iter().map(|(name, &net)| (name.as_str(), net)).collect()
            };
            let built = nets.into_iter().map(|(name, net)| Ok((name, request.cx.force(net)?)));
            let nets: Vec<(&str, Arc<Fst>)> = built.collect::<Done<_>>()?;
            binary(
                what,
                format,
                &nets.iter().map(|(name, fst)| (*name, &**fst)).collect::<Vec<_>>(),
                request,
            )?
        }
    };
    Ok(request.out.write_all(&bytes)?)
}

/// In the `chosen` format, or the one that the file's extension names, or else in foma's if that can hold the nets.
fn binary(
    what: Save,
    chosen: Option<Format>,
    nets: &[(&str, &Fst)],
    request: &mut Request,
) -> Done<Vec<u8>> {
    let file = request.arguments.output.as_ref().map_or("", |file| &file.text);
    let is_one_net = what == Save::Stack && nets.len() == 1;
    let format = match Format::of_path(Path::new(file)) {
        _ if nets.is_empty() => return Err(Error::new("nothing is defined").into()),
        _ if chosen.is_some() => chosen.unwrap_or(Format::Hfst),
        Some(Format::Morfa) if !is_one_net => {
            let error = Error::new(format!("`{file}` can hold only one net, and no name"));
            return Err(error.with_help("save to a `.bin` or `.hfst` file").into());
        }
        Some(Format::Att) if what == Save::Stack => Format::Att,
        Some(format @ (Format::Morfa | Format::Hfst | Format::Hfstol)) => format,
        _ if nets.iter().any(|(_, fst)| fst.is_weighted()) => Format::Hfst,
        _ => Format::Foma,
    };
    encoded(format, nets, request)
}

fn encoded(format: Format, nets: &[(&str, &Fst)], request: &mut Request) -> Done<Vec<u8>> {
    let written =
        formats::write_named(format, nets, &request.cx.symbols, &request.cx.options.budget)?;
    written.losses.into_iter().for_each(|loss| request.warn(loss));
    Ok(written.bytes)
}
