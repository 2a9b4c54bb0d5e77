//! `morfa lsp`: the Language Server Protocol, on the library's `editor`.
//!
//! The main thread holds the texts and answers from the index. One thread checks and another builds,
//! each on the texts as they were, and the next change cancels both.

mod background;
mod capabilities;
mod diagnostics;
mod documents;
mod hover;
mod navigation;
mod positions;
mod server;
mod tokens;
mod transport;
mod uri;

use std::process::ExitCode;
use std::sync::mpsc;

use morfa::diff::Difference;
use morfa::editor::Workspace;
use morfa::{Budget, Compiler, Error};

use self::background::{Background, Finished};
use self::server::Server;
use self::transport::Received;

/// What wakes the main thread.
enum Event {
    Received(Received),
    Finished(Finished),
}

/// Serves on standard input and output until the client says `exit`, or goes away.
/// `summarize` words what has changed since the last commit.
pub(crate) fn serve(
    compiler: Compiler,
    budget: &Budget,
    summarize: fn(&Difference) -> String,
) -> Result<ExitCode, Error> {
    let (sender, events) = mpsc::channel();
    let mut server =
        Server::new(Workspace::new(compiler), Background::start(budget, &sender)?, summarize);
    std::thread::Builder::new().spawn(move || {
        transport::listen(|received| sender.send(Event::Received(received)).is_ok())
    })?;
    for event in events {
        match event {
            Event::Received(Received::Message(message)) => server.receive(message)?,
            Event::Received(Received::Malformed(id, code, problem)) => {
                transport::refuse(id, code, &problem)?
            }
            Event::Received(Received::End) => break,
            Event::Finished(finished) => server.finish(finished)?,
        }
    }
    // The protocol asks for 1 if the end comes without `shutdown`.
    Ok(ExitCode::from(u8::from(!server.is_shut_down())))
}
