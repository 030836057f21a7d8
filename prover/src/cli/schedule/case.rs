//! One model on its way from a request to a report: which tasks it needs, and what follows from their results.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use pdacert_certs::AnyProof;
use pdacert_check::cli::Failure;

use super::Context;
use super::queue::{Occasion, Task};
use crate::cli::job::{Drafts, Job, Obstacle, Proved, Saved, Skimmed, skim};
use crate::cli::order::{Read, Request};
use crate::cli::report::{ClaimReport, ModelReport};
use crate::cli::supervisor::{Allowance, Cut, Ended, Post, Searched};
use crate::cli::system::interrupt;
use crate::cli::tuning::{GRACE_TO_CONCLUDE, GRACE_TO_SAVE, GRACE_TO_WORK};
use crate::engine::meter::Limit;
use crate::lint::Diagnostic;
use crate::settle::Unknown;

/// The name of the only claim of a combined model.
const COMPARISON_CLAIM: &str = "compare";

/// The result of a [`Task`].
pub(super) enum Done {
    Read(Result<Arc<Job>, Failure>),
    Skimmed(Skimmed),
    Linted(Vec<Diagnostic>),
    Prepared,
    Searched(Searched<Result<Proved, Obstacle>>),
    Recalled(Option<Proved>),
    Classified(String),
    Drafted(Result<Drafts, Failure>),
}

pub(super) type Work = Box<dyn FnOnce(&Post) -> Done + Send>;

pub(super) struct Case {
    pub report: ModelReport,
    /// The size of its files.
    pub bytes: u64,
    read: Option<Read>,
    /// None before the files are read, and after the report is complete.
    job: Option<Arc<Job>>,
    /// The time that passed before the first search. It counts for each claim.
    overhead: Duration,
    has_begun_search: bool,
    /// Of the claims, and of the search for warnings.
    unfinished: usize,
    proofs: BTreeMap<String, AnyProof>,
    drafts: Option<Drafts>,
    /// Why something that all claims need is not to be had.
    blocked_by: Option<Obstacle>,
    /// Classifying has passed a limit once.
    skips_class: bool,
}

impl Case {
    pub fn new(request: Request) -> Self {
        Self {
            report: ModelReport::new(request.subject),
            bytes: request.bytes,
            read: Some(request.read),
            job: None,
            overhead: Duration::ZERO,
            has_begun_search: false,
            unfinished: 0,
            proofs: BTreeMap::new(),
            drafts: None,
            blocked_by: None,
            skips_class: false,
        }
    }

    /// The work of a task, and its time. None if it is needless by now; `next` then gets what follows from that.
    pub fn begin(&mut self, task: Task, context: &Context, next: &mut Vec<Task>) -> Option<(Allowance, Work)> {
        let allowance = |used, grace| Allowance { limit: context.timeout, used, grace };
        if let Some(read) = self.read.take() {
            let subject = self.report.subject.clone();
            let machine = Arc::clone(&context.machine);
            let work = move |_: &Post| Done::Read(read(subject).map(|order| Arc::new(Job::new(order, machine))));
            return Some((allowance(Duration::ZERO, GRACE_TO_WORK), Box::new(work)));
        }
        if let Task::Skim(_) = task {
            let model = self.report.subject.model.clone();
            return Some((allowance(self.overhead, GRACE_TO_CONCLUDE), Box::new(move |_| Done::Skimmed(skim(&model)))));
        }
        let job = Arc::clone(self.job.as_ref()?);
        let used = |position: usize| self.overhead + self.report.claims[position].spent;
        Some(match task {
            Task::Search(position, _) | Task::Recall(position) if self.blocked_by.is_some() => {
                let claim = &mut self.report.claims[position];
                claim.obstacle = claim.obstacle.take().or_else(|| self.blocked_by.clone());
                self.close(position, context, next);
                return None;
            }
            Task::Read | Task::Skim(_) => unreachable!("they need no job, and were taken above"),
            Task::Lint => (allowance(self.overhead, GRACE_TO_WORK), Box::new(move |_| Done::Linted(job.warnings()))),
            Task::Prepare => {
                let work = move |_: &Post| {
                    job.prepare();
                    Done::Prepared
                };
                (allowance(self.overhead, GRACE_TO_WORK), Box::new(work))
            }
            Task::Search(position, occasion) => {
                let is_first = occasion == Occasion::First;
                let work = move |post: &Post| Done::Searched(job.attempt(job.order().claim(position), post, is_first));
                let allowance = allowance(used(position), GRACE_TO_WORK);
                self.has_begun_search = true;
                (allowance, Box::new(work))
            }
            Task::Recall(position) => {
                let work = move |_: &Post| Done::Recalled(job.kept(job.order().claim(position)));
                (allowance(used(position), GRACE_TO_CONCLUDE), Box::new(work))
            }
            Task::Classify(position) => {
                // The class is only a remark, so it gets no more than the grace, however much time is left.
                let used = used(position).saturating_sub(context.timeout);
                let allowance = Allowance { limit: Duration::ZERO, used, grace: GRACE_TO_CONCLUDE };
                (allowance, Box::new(move |_| Done::Classified(job.class())))
            }
            Task::Save => {
                // Any claim may have an earlier proof to check, so saving gets the time that all of them have left.
                let claims = u32::try_from(job.order().statement().claims.len()).unwrap_or(u32::MAX);
                let spent = self.report.claims.iter().map(|claim| claim.spent.min(context.timeout));
                let used = if claims == 1 { used(0) } else { spent.sum() };
                let allowance = Allowance { limit: context.timeout.saturating_mul(claims), used, grace: GRACE_TO_SAVE };
                let mut proofs = std::mem::take(&mut self.proofs);
                let style = context.style;
                let work = move |_: &Post| {
                    let drafts = job.save(&mut proofs);
                    style.discard(proofs);
                    Done::Drafted(drafts)
                };
                (allowance, Box::new(work))
            }
        })
    }

    /// Takes the result of a task, and adds to `next` the tasks that follow from it.
    pub fn end(&mut self, ended: Ended<Task, Done>, context: &Context, next: &mut Vec<Task>) {
        let Ended { key: task, result, spent, knowledge, was_preparing } = ended;
        match task {
            Task::Search(position, _) | Task::Recall(position) | Task::Classify(position) => {
                let claim = &mut self.report.claims[position];
                claim.spent += spent;
                knowledge.facts().for_each(|fact| claim.knowledge.add(fact));
            }
            Task::Read | Task::Lint if !self.has_begun_search => self.overhead += spent,
            _ => {}
        }
        match result {
            Ok(done) => self.succeed(task, done, context, next),
            Err(cut) => {
                if was_preparing && cut != Cut::Panic {
                    self.blocked_by.get_or_insert(Obstacle::of_cut(cut, "compiling the model"));
                }
                self.fail(task, cut, context, next);
            }
        }
    }

    fn succeed(&mut self, task: Task, done: Done, context: &Context, next: &mut Vec<Task>) {
        match (task, done) {
            (_, Done::Read(Ok(job))) => self.open(job, context, next),
            (_, Done::Read(Err(failure))) => self.finish(Err(failure), context),
            (Task::Skim(cut), Done::Skimmed(claims)) => self.leave_unread(claims, cut, context),
            (_, Done::Linted(warnings)) => {
                self.report.warnings = Some(warnings);
                self.count_off(context, next);
            }
            (Task::Search(position, occasion), Done::Searched(Searched { result, gave_way })) => {
                match (gave_way, result) {
                    (Some(Limit::Time), _) => next.push(Task::Search(position, Occasion::Again)),
                    (Some(_), _) if occasion != Occasion::Alone => next.push(Task::Search(position, Occasion::Alone)),
                    (_, Ok(proved)) => self.accept(position, proved, context, next),
                    (_, Err(obstacle)) => self.conclude(position, obstacle, next),
                }
            }
            (Task::Recall(position), Done::Recalled(Some(kept))) => self.accept(position, kept, context, next),
            (Task::Recall(position), _) if self.skips_class => self.close(position, context, next),
            (Task::Recall(position), _) => next.push(Task::Classify(position)),
            (Task::Classify(position), Done::Classified(class)) => {
                self.report.claims[position].class = Some(class);
                self.close(position, context, next);
            }
            (_, Done::Drafted(drafts)) => self.finish(drafts.and_then(Drafts::commit), context),
            _ => {}
        }
    }

    fn fail(&mut self, task: Task, cut: Cut, context: &Context, next: &mut Vec<Task>) {
        match task {
            Task::Read => match &self.report.subject.comparison {
                Some(comparison) => {
                    let claims = Skimmed::from([(COMPARISON_CLAIM.to_owned(), comparison.expected)]);
                    self.leave_unread(claims, cut, context);
                }
                None => next.push(Task::Skim(cut)),
            },
            Task::Skim(cut) => self.leave_unread(Skimmed::new(), cut, context),
            Task::Lint => {
                let file = self.report.subject.title();
                let warning = Diagnostic::new(&file, "the search for warnings was cut off, so there may be some");
                self.succeed(task, Done::Linted(vec![warning]), context, next);
            }
            Task::Prepare => {}
            Task::Search(position, _) => {
                let in_search = match cut {
                    Cut::Limit(limit) => Obstacle::Search(Unknown::Limit(limit)),
                    Cut::Panic => Obstacle::Panic,
                };
                self.conclude(position, self.blocked_by.clone().unwrap_or(in_search), next);
            }
            Task::Recall(position) => self.close(position, context, next),
            Task::Classify(position) => {
                self.skips_class = true;
                self.close(position, context, next);
            }
            Task::Save => {
                self.report.cut_off(Obstacle::of_cut(cut, "writing the certificate"));
                self.finish(Ok(Saved::Skipped), context);
            }
        }
    }

    fn leave_unread(&mut self, claims: Skimmed, cut: Cut, context: &Context) {
        let asked_for = &self.report.subject.claims;
        for (name, expected) in claims.into_iter().filter(|(name, _)| asked_for.is_empty() || asked_for.contains(name))
        {
            let mut claim = ClaimReport::named(&name, expected);
            claim.spent = self.overhead;
            claim.is_final = true;
            self.report.claims.push(claim);
        }
        self.report.cut_off(Obstacle::of_cut(cut, "reading"));
        self.finish(Ok(Saved::Skipped), context);
    }

    fn open(&mut self, job: Arc<Job>, context: &Context, next: &mut Vec<Task>) {
        let order = job.order();
        self.report.describe(order);
        self.report.claims = (0..order.claims.len()).map(|position| ClaimReport::new(order.claim(position))).collect();
        self.unfinished = order.claims.len() + 1;
        let searches = (0..order.claims.len()).map(|position| Task::Search(position, Occasion::First));
        let prepare = (order.is_large() && context.machine.threads() > 1).then_some(Task::Prepare);
        next.push(Task::Lint);
        next.extend(searches.chain(prepare));
        self.job = Some(job);
    }

    fn conclude(&mut self, position: usize, obstacle: Obstacle, next: &mut Vec<Task>) {
        self.report.claims[position].obstacle = Some(obstacle);
        next.push(Task::Recall(position));
    }

    fn accept(&mut self, position: usize, proved: Proved, context: &Context, next: &mut Vec<Task>) {
        let claim = &mut self.report.claims[position];
        claim.evidence = Some(proved.evidence);
        self.proofs.insert(claim.name.clone(), proved.proof);
        self.drafts = proved.drafts;
        self.close(position, context, next);
    }

    fn close(&mut self, position: usize, context: &Context, next: &mut Vec<Task>) {
        self.report.claims[position].is_final = true;
        self.count_off(context, next);
    }

    fn count_off(&mut self, context: &Context, next: &mut Vec<Task>) {
        self.unfinished -= 1;
        if self.unfinished > 0 {
            return;
        }
        if let Some(drafts) = self.drafts.take() {
            self.finish(drafts.commit(), context);
        } else if self.proofs.is_empty() && (interrupt::time().is_some() || self.blocked_by.is_some()) {
            self.finish(Ok(Saved::Skipped), context);
        } else {
            self.report.is_saving = true;
            next.push(Task::Save);
        }
    }

    fn finish(&mut self, saved: Result<Saved, Failure>, context: &Context) {
        self.report.warnings.get_or_insert_default();
        self.report.saved = Some(saved);
        context.style.discard((self.job.take(), std::mem::take(&mut self.proofs)));
    }
}
