//! Shares the claims of several models among threads, and saves each certificate as soon as it is complete.

use std::collections::BTreeMap;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Duration;

use pdacert_certs::statement::Claim;

use super::console::Slot;
use super::job::{Finding, Job, Order};
use super::parallel;
use super::report::{ClaimReport, ModelReport, Style};
use super::supervisor::{Attempt, Supervisor};

/// Each claim first gets this long, so that a hard one does not hold up the easy ones behind it. The search then starts
/// afresh, so the clock has no say in which proof it finds.
const GLANCE: Duration = Duration::from_millis(100);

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
    /// The tasks that are neither done nor under way.
    waiting: AtomicUsize,
}

type Assignment<'a, 'b> = (&'a Running<'b>, Task);

/// One report per order. Each order has a claim.
pub(super) fn run(orders: &[Order], supervisor: &Supervisor, style: Style) -> Vec<ModelReport> {
    let start = |order| Running {
        job: Job::new(order),
        first_slot: supervisor.console.reserve(order.claims.len() + 1),
        findings: Mutex::default(),
        report: OnceLock::new(),
    };
    let mut models: Vec<Running> = orders.iter().map(start).collect();
    let tasks: Vec<_> = models
        .iter()
        .flat_map(|model| tasks(model.job.order, || supervisor.machine.threads() > 1).map(move |task| (model, task)))
        .collect();
    supervisor.claims_begun.fetch_add(orders.iter().map(|order| order.claims.len()).sum(), Relaxed);
    let schedule = Schedule { supervisor, style, waiting: AtomicUsize::new(tasks.len()) };
    let tasks = schedule.pass(&tasks, Some(GLANCE));
    // What is left has met the memory limit in company. Alone it has all the memory, whatever the number of threads.
    for task in schedule.pass(&tasks, None) {
        schedule.pass(&[task], None);
    }
    let reports = models.iter_mut().filter_map(|model| model.report.take()).collect();
    discard(style, models);
    reports
}

/// After a single model the program ends, and freeing a million rules or pairs one by one would only delay that.
pub(super) fn discard<T>(style: Style, value: T) {
    if style != Style::Folder {
        std::mem::forget(value);
    }
}

fn tasks(order: &Order, has_spare_thread: impl FnOnce() -> bool) -> impl Iterator<Item = Task> {
    let mut claims = (0..order.claims.len()).map(|position| Task::Settle(position, Duration::ZERO));
    let prepare = (order.is_large() && has_spare_thread()).then_some(Task::Prepare);
    claims.next().into_iter().chain(prepare).chain(claims)
}

impl Schedule<'_> {
    /// Gives back what must be tried again. After `glance`, a search gives way if any task is waiting.
    fn pass<'a, 'b>(&self, tasks: &[Assignment<'a, 'b>], glance: Option<Duration>) -> Vec<Assignment<'a, 'b>> {
        if tasks.is_empty() {
            return Vec::new();
        }
        let gives_way = |spent| glance.is_some_and(|glance| spent >= glance) && self.waiting.load(Relaxed) > 0;
        let again = parallel::map(&self.supervisor.machine, tasks, |&(model, task)| {
            self.waiting.fetch_sub(1, Relaxed);
            let again = self.perform(model, task, &gives_way)?;
            self.waiting.fetch_add(1, Relaxed);
            Some((model, again))
        });
        again.into_iter().flatten().collect()
    }

    fn perform(&self, model: &Running, task: Task, gives_way: &dyn Fn(Duration) -> bool) -> Option<Task> {
        let job = &model.job;
        let Task::Settle(position, spent) = task else {
            job.prepare();
            return None;
        };
        let claim = &job.order.statement.claims[job.order.claims[position]];
        let finding = match job.up_to_date(claim) {
            Some(finding) => finding,
            None => match job.search(
                claim,
                self.supervisor,
                Attempt { slot: model.first_slot + position, spent, gives_way },
            ) {
                searched if searched.gave_way => return Some(Task::Settle(position, searched.spent)),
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
        let saved = job.save(&mut proofs, self.supervisor.interrupt.has_come());
        discard(self.style, proofs);
        let report = model.report.get_or_init(|| ModelReport::new(job.order, claims, saved));
        console.fill(model.first_slot + job.order.claims.len(), report.text(self.style));
    }
}
