//! The server's state, and what becomes of work that has finished.

mod notifications;
mod requests;

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};

use lsp_server::{ErrorCode, Message, Request, RequestId};
use lsp_types::notification::ShowMessage;
use lsp_types::{MessageType, Range, ShowMessageParams};
use morfa::diff::Difference;
use morfa::editor::{Note, Workspace};
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::background::{Background, Finished, Outcome, Purpose};
use super::capabilities::Client;
use super::diagnostics::Diagnostics;
use super::documents::Documents;
use super::hover;
use super::transport::{self, Refusal, respond};

pub(super) struct Server {
    /// `None` before `initialize`.
    client: Option<Client>,
    is_shut_down: bool,
    workspace: Workspace,
    documents: Documents,
    diagnostics: Diagnostics,
    background: Background,
    summarize: fn(&Difference) -> String,
    /// The number of the last check that was asked for, and of the last that has ended.
    checks: (u64, u64),
    /// The file that was last opened or changed, whose grammar is built in a pause.
    current: Option<PathBuf>,
    /// The files saved since their grammar was last tested and compared.
    saved: BTreeSet<PathBuf>,
    /// Requests for fixes, which wait for the check.
    waiting_for_check: Vec<Request>,
    /// Hovers that wait for their forms, with what is known already.
    waiting_for_forms: BTreeMap<RequestId, (Vec<Note>, Range)>,
}

fn params<P: DeserializeOwned>(value: &Value) -> Result<P, Refusal> {
    P::deserialize(value).map_err(|cause| Refusal(ErrorCode::InvalidParams, cause.to_string()))
}

impl Server {
    pub(super) fn new(
        workspace: Workspace,
        background: Background,
        summarize: fn(&Difference) -> String,
    ) -> Self {
        let (
            client,
            is_shut_down,
            documents,
            diagnostics,
            checks,
            current,
            saved,
            waiting_for_check,
            waiting_for_forms,
        ) = Default::default();
        Self {
            client,
            is_shut_down,
            workspace,
            documents,
            diagnostics,
            background,
            summarize,
            checks,
            current,
            saved,
            waiting_for_check,
            waiting_for_forms,
        }
    }

    pub(super) fn is_shut_down(&self) -> bool {
        self.is_shut_down
    }

    pub(super) fn receive(&mut self, message: Message) -> io::Result<()> {
        match message {
            Message::Request(request) => self.request(request),
            Message::Notification(notification) if self.client.is_some() && !self.is_shut_down => {
                self.notice(notification)
            }
            _ => Ok(()),
        }
    }

    fn give_up_waiting(
        &mut self,
        is_meant: impl Fn(&RequestId) -> bool,
        code: ErrorCode,
    ) -> io::Result<()> {
        let fixes = self
            .waiting_for_check
            .extract_if(.., |request| is_meant(&request.id))
            .map(|request| request.id);
        let hovers = self.waiting_for_forms.extract_if(.., |id, _| is_meant(id)).map(|(id, _)| id);
        fixes.chain(hovers).try_for_each(|id| {
            respond(id, Err::<(), _>(Refusal(code, "the answer is no longer wanted".to_owned())))
        })
    }

    pub(super) fn finish(&mut self, Finished(cancellation, outcome): Finished) -> io::Result<()> {
        if cancellation.is_cancelled() {
            return Ok(());
        }
        let findings = &mut self.diagnostics.findings;
        match outcome {
            Outcome::Checked(number, all) => {
                self.checks.1 = number;
                self.diagnostics.replace(all);
                self.publish()?;
                if !self.is_checking() {
                    self.start_builds();
                }
                return std::mem::take(&mut self.waiting_for_check)
                    .into_iter()
                    .try_for_each(|request| self.request(request));
            }
            Outcome::Built(name, fingerprint, messages) => match findings.get_mut(&name) {
                Some(known)
                    if known.checked.fingerprint == fingerprint && known.built != messages =>
                {
                    known.built = messages
                }
                _ => return Ok(()),
            },
            Outcome::Tested(name, messages) => findings
                .get_mut(&name)
                .into_iter()
                .for_each(|known| known.failing_tests = messages.clone()),
            Outcome::Forms(id, forms) => {
                let Some((notes, range)) = self.waiting_for_forms.remove(&id) else {
                    return Ok(());
                };
                let as_markdown = self.client.is_some_and(|client| client.reads_markdown);
                return respond(
                    id,
                    Ok(hover::popup(
                        &Vec::from_iter(forms.into_iter().chain(notes)),
                        range,
                        as_markdown,
                    )),
                );
            }
            Outcome::Compared(name, changes) => {
                let is_reviewed = |path: &Path| {
                    findings.get(&name).is_none_or(|known| known.checked.grammar.uses(path))
                };
                let was_due = self.saved.extract_if(.., |path| is_reviewed(path)).count() > 0;
                let Some(changes) = changes.filter(|_| was_due) else { return Ok(()) };
                let message = format!("Since the last commit: {}", (self.summarize)(&changes));
                return transport::notify::<ShowMessage>(ShowMessageParams {
                    typ: MessageType::INFO,
                    message,
                });
            }
        }
        self.publish()
    }

    fn is_checking(&self) -> bool {
        self.checks.0 != self.checks.1
    }

    /// A check that is under way may cover a file of which the last one knew nothing.
    fn publish(&mut self) -> io::Result<()> {
        if self.is_checking() { Ok(()) } else { self.diagnostics.publish(&self.documents) }
    }

    fn start_builds(&mut self) {
        let grammars =
            || self.diagnostics.findings.values().map(|findings| &findings.checked.grammar);
        self.saved.retain(|path| grammars().any(|grammar| grammar.uses(path)));
        for grammar in grammars() {
            if self.saved.iter().any(|path| grammar.uses(path)) {
                self.background.build(grammar, Purpose::Review, &self.workspace);
            } else if self.current.as_ref().is_some_and(|path| grammar.uses(path)) {
                self.background.build(grammar, Purpose::Mistakes, &self.workspace);
            }
        }
    }
}
