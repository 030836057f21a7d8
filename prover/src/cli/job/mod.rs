//! The tasks on one model, and what they share. All of it runs on worker threads.

mod earlier;
mod evidence;
mod save;
mod search;
mod skim;

use std::sync::{Arc, OnceLock};

use pdacert_certs::AnyProof;
use pdacert_check::{Checker, Limits, Rejection};
use self_cell::self_cell;

use self::earlier::Earlier;
pub(super) use self::evidence::Evidence;
pub(super) use self::save::{COMBINED_HEADER, Drafts, Saved};
pub(super) use self::skim::{Skimmed, skim};
use super::order::{Order, Source};
use super::supervisor::{Cut, is_in_vain, preparing};
use super::system::machine::Machine;
use crate::analysis::classify::Class;
use crate::engine::meter::Limit;
use crate::lint::{self, Diagnostic};
use crate::pda::Pda;
use crate::settle::Unknown;

/// A proof that the checker has accepted.
pub(super) struct Proved {
    pub proof: AnyProof,
    pub evidence: Evidence,
    /// The files, if they were drafted while the proof was checked.
    pub drafts: Option<Drafts>,
}

/// Why a claim has no verdict.
#[derive(Clone)]
pub(super) enum Obstacle {
    Search(Unknown),
    /// A limit was met in another part of the work, which is named as in "while reading".
    While(&'static str, Limit),
    /// The statement is beyond the checker's limits.
    Statement(Rejection),
    Panic,
}

impl Obstacle {
    pub fn of_cut(cut: Cut, activity: &'static str) -> Self {
        match cut {
            Cut::Limit(limit) => Self::While(activity, limit),
            Cut::Panic => Self::Panic,
        }
    }
}

/// The forms of a statement that borrow from it.
#[derive(Default)]
struct Compiled<'a> {
    checker: OnceLock<Result<Checker<'a>, Rejection>>,
    pda: OnceLock<Pda<'a>>,
}

self_cell! {
    /// A task that is given up may outlive any scope, so the order travels with what borrows from it.
    struct CompiledOrder {
        owner: Order,
        #[not_covariant]
        dependent: Compiled,
    }
}

/// An order, with what is computed once for all its claims, by whichever task needs it first.
pub(super) struct Job {
    compiled: CompiledOrder,
    machine: Arc<Machine>,
    canonical_text: OnceLock<String>,
    earlier: OnceLock<Option<Earlier>>,
    class: OnceLock<String>,
}

impl Job {
    pub fn new(order: Order, machine: Arc<Machine>) -> Self {
        Self {
            compiled: CompiledOrder::new(order, |_| Compiled::default()),
            machine,
            canonical_text: OnceLock::new(),
            earlier: OnceLock::new(),
            class: OnceLock::new(),
        }
    }

    pub fn order(&self) -> &Order {
        self.compiled.borrow_owner()
    }

    /// Computes what is needed only once a proof is found, so that a spare thread can do it during the search.
    pub fn prepare(&self) {
        _ = self.checker();
        self.canonical_text();
    }

    pub fn warnings(&self) -> Vec<Diagnostic> {
        let order = self.order();
        match &order.source {
            Source::Model(statement, bytes) => lint::model_warnings(&order.subject.title(), bytes, statement),
            Source::Combined(combined) => {
                let sides = order.subject.sides();
                let of_both =
                    lint::comparison_warnings(&order.subject.title(), &combined.statement, [&sides[0], &sides[1]]);
                combined.warnings.iter().cloned().chain(of_both).collect()
            }
        }
    }

    /// The model's class, in one line.
    pub fn class(&self) -> String {
        self.class.get_or_init(|| Class::of(self.order().statement()).summary()).clone()
    }

    fn checker(&self) -> Result<&Checker<'_>, Rejection> {
        self.compiled.with_dependent(|order, compiled| {
            let new = || Checker::stoppable(order.statement(), Limits::default(), Arc::new(is_in_vain));
            preparing(|| compiled.checker.get_or_init(new)).as_ref().map_err(Rejection::clone)
        })
    }

    fn pda(&self) -> &Pda<'_> {
        self.compiled
            .with_dependent(|order, compiled| preparing(|| compiled.pda.get_or_init(|| Pda::new(order.statement()))))
    }

    fn canonical_text(&self) -> &str {
        preparing(|| self.canonical_text.get_or_init(|| self.order().statement().to_string()))
    }
}
