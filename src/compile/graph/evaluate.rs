//! Running a plan on every core.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::apply::apply;
use super::plan::{Task, plan};
use super::{Evaluated, NetId, Op};
use crate::compile::Context;
use crate::fst::{Fst, Refusal};
use crate::source::Diagnostic;

/// The net, and the compositions that came out empty on the way.
///
/// Each node's result depends on its operands alone, so the number of threads cannot change it.
pub(in crate::compile) fn evaluate(
    cx: &mut Context,
    root: NetId,
) -> Result<(Arc<Fst>, Vec<NetId>), Diagnostic> {
    let tasks = plan(&cx.graph, root);
    let mut slots: Vec<Slot> = tasks
        .iter()
        .map(|task| Slot { waiting: task.inputs.len().into(), ..Slot::default() })
        .collect();
    for (number, task) in tasks.iter().enumerate() {
        for &input in &task.inputs {
            slots[input].consumers.push(number);
            *slots[input].readers.get_mut() += 1;
        }
    }
    let run = Run {
        cx,
        tasks: &tasks,
        slots: &slots,
        failure: Mutex::new(None),
        emptied: Mutex::default(),
        warnings: Mutex::default(),
    };
    rayon::scope_fifo(|scope| {
        let mut ready: Vec<usize> =
            (0..tasks.len()).filter(|&number| tasks[number].inputs.is_empty()).collect();
        // A lexicon is likely the longest task, so it starts first.
        ready.sort_by_key(|&number| {
            !matches!(run.cx.graph.node(tasks[number].net).op, Op::Custom(_))
        });
        ready.into_iter().for_each(|number| run.spawn(number, scope));
    });
    let (failure, mut emptied) =
        (lock(&run.failure).take(), std::mem::take(&mut *lock(&run.emptied)));
    let mut warnings = std::mem::take(&mut *lock(&run.warnings));
    // The order in which threads finish must not show.
    warnings.sort_by(|a, b| (a.span, &a.text).cmp(&(b.span, &b.text)));
    cx.diagnostics.append(&mut warnings);
    for (task, slot) in tasks.iter().zip(&slots) {
        cx.graph.nodes[task.net.0 as usize].value = lock(&slot.value).take();
    }
    match (&cx.graph.node(root).value, failure) {
        (Some(fst), None) => {
            emptied.sort_unstable();
            Ok((fst.clone(), emptied))
        }
        (_, failure) => {
            let (net, refusal) = failure.unwrap_or((root, Refusal::Interrupted));
            let node = cx.graph.node(net);
            Err(refusal.at(node.span, &format!("`{}`", node.title(&cx.sources))))
        }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Default)]
struct Slot {
    value: Mutex<Option<Arc<Fst>>>,
    /// Inputs that are not built yet.
    waiting: AtomicUsize,
    /// Consumers that have not taken the value yet.
    readers: AtomicUsize,
    consumers: Vec<usize>,
}

struct Run<'a> {
    cx: &'a Context,
    tasks: &'a [Task],
    slots: &'a [Slot],
    /// The earliest node that failed. Earlier ones still run, so every run blames the same one.
    failure: Mutex<Option<(NetId, Refusal)>>,
    emptied: Mutex<Vec<NetId>>,
    warnings: Mutex<Vec<Diagnostic>>,
}

impl Run<'_> {
    fn spawn<'scope>(&'scope self, number: usize, scope: &rayon::ScopeFifo<'scope>) {
        scope.spawn_fifo(move |scope| {
            let net = self.tasks[number].net;
            let is_first_failure =
                |failure: &Option<(NetId, _)>| failure.is_none_or(|(failed, _)| net < failed);
            if !is_first_failure(&lock(&self.failure)) {
                return;
            }
            match self.compute(&self.tasks[number]) {
                Ok(fst) => *lock(&self.slots[number].value) = Some(fst),
                Err(refusal) => {
                    let mut failure = lock(&self.failure);
                    if is_first_failure(&failure) {
                        *failure = Some((net, refusal));
                    }
                    return;
                }
            }
            for &consumer in &self.slots[number].consumers {
                if self.slots[consumer].waiting.fetch_sub(1, Ordering::AcqRel) == 1 {
                    self.spawn(consumer, scope);
                }
            }
        });
    }

    /// A task's result. The last reader of a nameless one takes it away, to be freed after use.
    fn take(&self, input: usize) -> Option<Arc<Fst>> {
        let (slot, node) = (&self.slots[input], self.cx.graph.node(self.tasks[input].net));
        let mut value = lock(&slot.value);
        let last = slot.readers.fetch_sub(1, Ordering::AcqRel) == 1;
        let kept = node.name.is_some() || node.value.is_some() || self.cx.options.keep_steps;
        if last && !kept { value.take() } else { value.clone() }
    }

    fn compute(&self, task: &Task) -> Result<Arc<Fst>, Refusal> {
        let Context { graph, symbols, sources, timings, options, .. } = self.cx;
        let node = graph.node(task.net);
        if let Some(value) = &node.value {
            return Ok(value.clone());
        }
        let operands: Vec<Arc<Fst>> =
            task.inputs.iter().filter_map(|&input| self.take(input)).collect();
        let may_be_emptied =
            matches!(node.op, Op::Compose(_)) && !operands.iter().any(|fst| fst.is_empty());
        let checked = node.check.as_ref().map(|check| (check, operands.clone()));
        let work = || apply(&node.op, operands, symbols, options);
        let fst = match node.op.phase() {
            None => work(),
            Some(phase) => {
                timings.phase(phase, || timings.rule(&node.title(sources), node.span, work))
            }
        }?;
        if let Some((check, operands)) = checked {
            let operands = &Vec::from_iter(operands.iter().map(|fst| &**fst));
            let budget = &options.budget;
            let found = check(&Evaluated { operands, result: &fst, symbols, sources, budget });
            lock(&self.warnings).extend(found);
        }
        if may_be_emptied && fst.is_empty() {
            lock(&self.emptied).push(task.net);
        }
        Ok(fst)
    }
}
