//! The two threads that check and build, so that neither waits for the other and no request for either.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use lsp_server::RequestId;
use morfa::diff::Difference;
use morfa::editor::{Build, Note, OpenGrammar, Subject, Workspace};
use morfa::{Budget, Cancellation, Error, Message};

use super::Event;

/// A build that nobody waits for starts when the typing has paused this long.
const PAUSE: Duration = Duration::from_millis(300);

#[derive(Clone)]
pub(super) struct Checked {
    pub(super) grammar: OpenGrammar,
    pub(super) fingerprint: u64,
    pub(super) messages: Arc<[Message]>,
}

/// What a build is wanted for.
pub(super) enum Purpose {
    Mistakes,
    Forms(RequestId, Subject),
    /// The tests, and the changes since the last commit.
    Review,
}

pub(super) enum Outcome {
    /// Every grammar in use, for the request of this number.
    Checked(u64, Vec<Checked>),
    /// A grammar's name, its fingerprint, and the mistakes that its net shows.
    Built(PathBuf, u64, Vec<Message>),
    Forms(RequestId, Option<Note>),
    Tested(PathBuf, Vec<Message>),
    /// A grammar's name, and its changes if it has a commit.
    Compared(PathBuf, Option<Box<Difference>>),
}

/// An outcome, which is out of date if this has been cancelled.
pub(super) struct Finished(pub(super) Cancellation, pub(super) Outcome);

struct CheckJob {
    number: u64,
    workspace: Workspace,
    /// The grammars of these are in use.
    files: Vec<PathBuf>,
}

struct BuildJob {
    grammar: OpenGrammar,
    purpose: Purpose,
    cancellation: Cancellation,
}

pub(super) struct Background {
    checks: Sender<CheckJob>,
    builds: Sender<BuildJob>,
}

impl Background {
    pub(super) fn start(budget: &Budget, events: &Sender<Event>) -> Result<Self, Error> {
        Ok(Self { checks: spawn(budget, events, check)?, builds: spawn(budget, events, build)? })
    }

    pub(super) fn check(&self, number: u64, workspace: &Workspace, files: Vec<PathBuf>) {
        _ = self.checks.send(CheckJob { number, workspace: workspace.clone(), files });
    }

    pub(super) fn build(&self, grammar: &OpenGrammar, purpose: Purpose, workspace: &Workspace) {
        _ = self.builds.send(BuildJob {
            grammar: grammar.clone(),
            purpose,
            cancellation: workspace.cancellation().clone(),
        });
    }
}

type Report<'a> = &'a dyn Fn(&Cancellation, Outcome);

/// The thread keeps one pool for all its work.
fn spawn<Job: Send + 'static>(
    budget: &Budget,
    events: &Sender<Event>,
    work: fn(&Receiver<Job>, Report<'_>),
) -> Result<Sender<Job>, Error> {
    let ((sender, jobs), budget, events) = (mpsc::channel(), budget.clone(), events.clone());
    std::thread::Builder::new().spawn(move || {
        budget.run(move || {
            work(&jobs, &|cancellation, outcome| {
                _ = events.send(Event::Finished(Finished(cancellation.clone(), outcome)))
            });
            Ok(())
        })
    })?;
    Ok(sender)
}

fn check(jobs: &Receiver<CheckJob>, report: Report<'_>) {
    let mut known = Vec::<Checked>::new();
    while let Ok(job) = jobs.recv() {
        let CheckJob { number, workspace, files } = jobs.try_iter().last().unwrap_or(job);
        let mut all = Vec::<Checked>::new();
        let outcome = files.iter().try_for_each(|path| {
            let is_covered = all.iter().any(|checked| checked.grammar.uses(path));
            let Some(grammar) = (!is_covered).then(|| workspace.grammar_of(path)).flatten() else {
                return Ok(());
            };
            let fingerprint = grammar.fingerprint();
            let messages = match known.iter().find(|old| old.fingerprint == fingerprint) {
                Some(old) => old.messages.clone(),
                None => grammar.check()?.into(),
            };
            all.push(Checked { grammar, fingerprint, messages });
            Ok::<_, Error>(())
        });
        if outcome.is_ok() {
            known.clone_from(&all);
            report(workspace.cancellation(), Outcome::Checked(number, all));
        }
    }
}

fn build(jobs: &Receiver<BuildJob>, report: Report<'_>) {
    // One net at a time is kept.
    let (mut waiting, mut latest) = (VecDeque::<BuildJob>::new(), None::<Build>);
    loop {
        waiting.extend(jobs.try_iter());
        waiting.retain(|job| !job.cancellation.is_cancelled());
        let is_forms = |job: &BuildJob| matches!(job.purpose, Purpose::Forms(..));
        let urgent = waiting
            .iter()
            .position(is_forms)
            .or(waiting.iter().position(|job| matches!(job.purpose, Purpose::Review)));
        let arrived = match urgent {
            None if waiting.is_empty() => match jobs.recv() {
                Ok(job) => Some(job),
                Err(_) => return,
            },
            None => jobs.recv_timeout(PAUSE).ok(),
            Some(_) => None,
        };
        if let Some(job) = arrived {
            waiting.push_back(job);
        } else if let Some(job) = waiting.remove(urgent.unwrap_or(0)) {
            let report = |outcome| report(&job.cancellation, outcome);
            if let (Err(_), Purpose::Forms(id, _)) = (run(&job, &mut latest, &report), &job.purpose)
            {
                report(Outcome::Forms(id.clone(), None));
            }
        }
    }
}

fn run(
    BuildJob { grammar, purpose, .. }: &BuildJob,
    latest: &mut Option<Build>,
    report: &dyn Fn(Outcome),
) -> Result<(), Error> {
    let name = || grammar.name().to_owned();
    latest.take_if(|build| !build.is_of(grammar));
    let build = match latest {
        Some(build) => build,
        None => latest.insert(grammar.build()?),
    };
    report(Outcome::Built(name(), grammar.fingerprint(), build.messages().to_vec()));
    match purpose {
        Purpose::Mistakes => {}
        Purpose::Forms(id, subject) => report(Outcome::Forms(id.clone(), build.forms(subject)?)),
        Purpose::Review => {
            report(Outcome::Tested(name(), build.failing_tests()?));
            report(Outcome::Compared(name(), build.changes()?.map(Box::new)));
        }
    }
    Ok(())
}
