//! Shares the claims of several models among threads, and saves each certificate as soon as it is complete.

use std::collections::BTreeMap;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Duration;

use pdacert_certs::statement::Claim;

use super::console::Slot;
use super::job::{Finding, Job, Order};
use super::parallel;
use super::report::{ClaimReport, ModelReport, Style};
use super::supervisor::Supervisor;

/// From this many rules on, preparing a statement is worth a second thread.
const MANY_RULES: usize = 10_000;

struct Running<'a> {
    job: Job<'a>,
    /// One slot per claim, and then one for the model.
    first_slot: Slot,
    findings: Mutex<BTreeMap<usize, (ClaimReport, Finding)>>,
    report: OnceLock<ModelReport>,
}

#[derive(Clone, Copy)]
enum Task {
    Prepare,
    /// A position in the order's claims, and the time spent on it in an earlier attempt.
    Settle(usize, Duration),
}

struct Schedule<'a> {
    supervisor: &'a Supervisor,
    style: Style,
}

/// One report per order. Each order has a claim.
pub(super) fn run(orders: &[Order], supervisor: &Supervisor, style: Style) -> Vec<ModelReport> {
    let start = |order| Running {
        job: Job::new(order),
        first_slot: supervisor.console.reserve(order.claims.len() + 1),
        findings: Mutex::default(),
        report: OnceLock::new(),
    };
    let mut models: Vec<Running> = orders.iter().map(start).collect();
    let tasks: Vec<_> = models.iter().flat_map(|model| tasks(model.job.order).map(move |task| (model, task))).collect();
    supervisor.claims_begun.fetch_add(orders.iter().map(|order| order.claims.len()).sum(), Relaxed);
    let schedule = Schedule { supervisor, style };
    let postponed = parallel::map(&supervisor.machine, &tasks, |&(model, task)| schedule.perform(model, task));
    // Alone, a claim has all the memory, so the number of threads does not decide what is settled.
    for (&(model, _), task) in tasks.iter().zip(postponed) {
        if let Some(task) = task {
            parallel::map(&supervisor.machine, &[task], |&task| schedule.perform(model, task));
        }
    }
    models.iter_mut().filter_map(|model| model.report.take()).collect()
}

fn tasks(order: &Order) -> impl Iterator<Item = Task> {
    let mut claims = (0..order.claims.len()).map(|position| Task::Settle(position, Duration::ZERO));
    let prepare = (order.statement.rules.len() >= MANY_RULES).then_some(Task::Prepare);
    claims.next().into_iter().chain(prepare).chain(claims)
}

impl Schedule<'_> {
    /// Gives back what must be tried again once no other search is running.
    fn perform(&self, model: &Running, task: Task) -> Option<Task> {
        let job = &model.job;
        let Task::Settle(position, spent) = task else {
            job.prepare();
            return None;
        };
        let claim = &job.order.statement.claims[job.order.claims[position]];
        let finding = match job.up_to_date(claim) {
            Some(finding) => finding,
            None => match job.search(claim, self.supervisor, model.first_slot + position, spent) {
                searched if searched.crowded_out => return Some(Task::Settle(position, searched.spent)),
                searched => job.conclude(claim, searched),
            },
        };
        self.record(model, position, claim, finding);
        None
    }

    fn record(&self, model: &Running, position: usize, claim: &Claim, finding: Finding) {
        let (job, console) = (&model.job, &self.supervisor.console);
        let report = ClaimReport::new(job, claim, &finding, self.supervisor);
        self.supervisor.claims_done.fetch_add(1, Relaxed);
        console.fill(model.first_slot + position, report.text(self.style));
        let mut findings = model.findings.lock().unwrap_or_else(PoisonError::into_inner);
        findings.insert(position, (report, finding));
        if findings.len() < job.order.claims.len() {
            return;
        }
        let (mut claims, mut proofs) = (Vec::new(), BTreeMap::new());
        for (report, finding) in std::mem::take(&mut *findings).into_values() {
            proofs.extend(finding.result.ok().map(|proved| (report.name.clone(), proved.proof)));
            claims.push(report);
        }
        let saved = job.save(proofs, self.supervisor.interrupt.has_come());
        let report = model.report.get_or_init(|| ModelReport::new(job.order, claims, saved));
        console.fill(model.first_slot + job.order.claims.len(), report.text(self.style));
    }
}
