//! Running a plan on every core.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::apply::apply;
use super::plan::{Task, plan};
use super::{Evaluated, Graph, NetId, Op};
use crate::algorithms::IndirectSort;
use crate::compile::options::Options;
use crate::fst::{Fst, OperationError, Symbols};
use crate::resources::Timings;
use crate::source::{Diagnostic, Sources};

/// What evaluation reads besides the graph.
#[derive(Clone, Copy)]
pub(in crate::compile) struct Surroundings<'a> {
    pub(in crate::compile) symbols: &'a Symbols,
    pub(in crate::compile) sources: &'a Sources,
    pub(in crate::compile) timings: &'a Timings,
    pub(in crate::compile) options: &'a Options,
}

impl Graph {
    /// The net, and the compositions that came out empty on the way. Checks add to `diagnostics`.
    ///
    /// Each node's result depends on its operands alone, so the number of threads cannot change it.
    pub(in crate::compile) fn evaluate(
        &mut self,
        root: NetId,
        surroundings: Surroundings<'_>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<(Arc<Fst>, Vec<NetId>), Diagnostic> {
        let tasks = plan(self, root);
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
            graph: self,
            surroundings,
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
            ready.indirect_sort_by_key(|&number| !run.graph.node(tasks[number].net).op.is_opaque());
            ready.into_iter().for_each(|number| run.spawn(number, scope));
        });
        let (failure, mut emptied) =
            (lock(&run.failure).take(), std::mem::take(&mut *lock(&run.emptied)));
        let mut warnings = std::mem::take(&mut *lock(&run.warnings));
        // The order in which threads finish must not show.
        warnings.indirect_sort_by(|a, b| (a.span, &a.text).cmp(&(b.span, &b.text)));
        diagnostics.append(&mut warnings);
        for (task, slot) in tasks.iter().zip(&slots) {
            self.nodes[task.net.0 as usize].value = lock(&slot.value).take();
        }
        match (&self.node(root).value, failure) {
            (Some(fst), None) => {
                emptied.indirect_sort();
                Ok((fst.clone(), emptied))
            }
            (_, failure) => {
                let (net, cause) = failure.unwrap_or((root, OperationError::Cancelled));
                Err(self.failure(net, cause, surroundings.sources))
            }
        }
    }

    pub(in crate::compile) fn failure(
        &self,
        net: NetId,
        cause: OperationError,
        sources: &Sources,
    ) -> Diagnostic {
        let node = self.node(net);
        cause.at(node.span, &format!("`{}`", node.title(sources)))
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
    graph: &'a Graph,
    surroundings: Surroundings<'a>,
    tasks: &'a [Task],
    slots: &'a [Slot],
    /// The earliest node that failed. Earlier ones still run, so every run blames the same one.
    failure: Mutex<Option<(NetId, OperationError)>>,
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
                Err(cause) => {
                    let mut failure = lock(&self.failure);
                    if is_first_failure(&failure) {
                        *failure = Some((net, cause));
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
        let (slot, node) = (&self.slots[input], self.graph.node(self.tasks[input].net));
        let mut value = lock(&slot.value);
        let last = slot.readers.fetch_sub(1, Ordering::AcqRel) == 1;
        let kept =
            node.name.is_some() || node.value.is_some() || self.surroundings.options.keep_steps;
        if last && !kept { value.take() } else { value.clone() }
    }

    fn compute(&self, task: &Task) -> Result<Arc<Fst>, OperationError> {
        let Surroundings { symbols, sources, timings, options } = self.surroundings;
        let node = self.graph.node(task.net);
        if let Some(value) = &node.value {
            return Ok(value.clone());
        }
        let operands: Vec<Arc<Fst>> =
            task.inputs.iter().filter_map(|&input| self.take(input)).collect();
        let may_be_emptied =
            matches!(node.op, Op::Compose(_)) && !operands.iter().any(|fst| fst.is_empty());
        let checked = node.check.as_ref().map(|check| (check, operands.clone()));
        let work =
            || apply(&node.op, operands, symbols, options, self.graph.last == Some(task.net));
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
