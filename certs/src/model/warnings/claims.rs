//! Claims whose verdict is true for an empty reason.

use foldhash::HashMap;

use super::reach::{self, Reach};
use super::roles::{Role, mentions};
use super::runs::Runs;
use super::traces::{self, Comparison};
use super::tuning::{ALL_TRACE_STEPS, TRACE_STEPS};
use super::{Found, Kind};
use crate::Statement;
use crate::model::print::quote;
use crate::model::statement::{Claim, Config, EmptyStack, MADE_UP, Notation, Relation, State};

/// Why the verdict of a claim says less than it seems to.
enum Doubt {
    /// Which sides accept no word, and the likely cause.
    NoWord([bool; 2], &'static str),
    BothStuck,
    /// The states in which each side exits.
    ExitNames([Vec<State>; 2]),
}

type Doubts<'a> = Vec<(&'a Claim, Doubt)>;

/// `text` is the decoded file, if there is one. `files` name the sides, if they come from two files.
pub(super) fn check(statement: &Statement, text: Option<&str>, files: Option<[&str; 2]>, found: &mut Found) {
    let runs = Runs::new(statement);
    let mut doubts = Vec::new();
    if statement.relation == Relation::Language {
        find_empty_languages(&runs, &mut doubts);
    } else {
        find_stuck_sides(&runs, &mut doubts);
        find_exit_names(&runs, &mut doubts);
    }
    let mut spots = HashMap::default();
    for (line, number) in text.filter(|_| !doubts.is_empty()).unwrap_or_default().split('\n').zip(1..) {
        if let Some((Role::Claim, name)) = mentions(line, statement).next() {
            spots.insert(name.text, (number, line, name.offset));
        }
    }
    for (claim, doubt) in doubts {
        let (kind, words) = doubt.in_words(statement, files.unwrap_or(["the left side", "the right side"]));
        let message = if files.is_some() { words } else { format!("in the claim `{}`, {words}", quote(&claim.name)) };
        found.add(kind, spots.get(claim.name.as_str()).copied(), message);
    }
}

impl Doubt {
    fn in_words(self, statement: &Statement, [left, right]: [&str; 2]) -> (Kind, String) {
        const SHOWN_STATES: usize = 4;
        let words = match self {
            Self::NoWord([true, true], cause) => {
                format!(
                    "neither {left} nor {right} accepts any word, so they are equivalent whatever they read: {cause}"
                )
            }
            Self::NoWord([is_left, _], cause) => {
                format!("{} accepts no word: {cause}", if is_left { left } else { right })
            }
            Self::BothStuck => format!("no rule applies to {left} or to {right}, which alone makes them equivalent"),
            Self::ExitNames(exits) => {
                let [left_exits, right_exits] = exits.map(|states| {
                    let shown = states.iter().take(SHOWN_STATES).map(|&it| format!("`{}`", statement.show_state(it)));
                    Vec::from_iter(shown.chain((states.len() > SHOWN_STATES).then(|| "others".to_owned()))).join(" or ")
                });
                let words = format!(
                    "{left} empties its stack in state {left_exits} where {right} does so in {right_exits}, which alone \
                     makes them inequivalent, and their short traces differ in nothing else; if the name of that state \
                     should not count, add `empty-stack stop`"
                );
                return (Kind::ExitName, words);
            }
        };
        (Kind::EmptySide, words)
    }
}

/// What each side of each claim reaches, or nothing if the model is too intricate.
fn reach_of<'a>(runs: &Runs, claims: &[&'a Claim]) -> Vec<(&'a Claim, [Reach; 2])> {
    let sides: Vec<&Config> = claims.iter().flat_map(|claim| [&claim.left, &claim.right]).collect();
    let mut reached = reach::of_sides(runs, &sides).unwrap_or_default().into_iter();
    claims.iter().map_while(|&claim| Some((claim, [reached.next()?, reached.next()?]))).collect()
}

fn find_empty_languages<'a>(runs: &Runs<'a>, doubts: &mut Doubts<'a>) {
    let statement = runs.statement;
    let cause = match statement.finals.as_deref() {
        Some([]) => {
            let cause = "no state is final; to accept by empty stack, delete the `final` line, or compare JFLAP files \
                         with `--acceptance auto`";
            doubts.extend(statement.claims.iter().map(|claim| (claim, Doubt::NoWord([true; 2], cause))));
            return;
        }
        Some(_) => "no run reaches a final state; is one missing, or was acceptance by empty stack meant?",
        None if statement.notation == Notation::Pda => "no run empties the stack; is a `final` line missing?",
        None => "no run empties the stack; is a rule missing?",
    };
    let is_empty = |side: Reach| if statement.finals.is_some() { !side.meets_final } else { side.exits.is_empty() };
    for (claim, sides) in reach_of(runs, &Vec::from_iter(&statement.claims)) {
        let are_empty = sides.map(is_empty);
        if are_empty.contains(&true) {
            doubts.push((claim, Doubt::NoWord(are_empty, cause)));
        }
    }
}

fn find_stuck_sides<'a>(runs: &Runs<'a>, doubts: &mut Doubts<'a>) {
    let statement = runs.statement;
    // A made-up symbol, as in the process `0`, is stuck on purpose.
    let is_stuck = |side: &Config| {
        let top = side.stack.first().filter(|&&top| !statement.symbols[top as usize].starts_with(MADE_UP));
        top.is_some_and(|&top| {
            !statement.constants.contains_key(&top) && runs.steps((side.state, top)).next().is_none()
        })
    };
    for claim in statement.claims.iter().filter(|claim| is_stuck(&claim.left) && is_stuck(&claim.right)) {
        doubts.push((claim, Doubt::BothStuck));
    }
}

fn find_exit_names<'a>(runs: &Runs<'a>, doubts: &mut Doubts<'a>) {
    let statement = runs.statement;
    // In a grammar, an exit is a variable of the claim, whose name is meant to count.
    if statement.notation != Notation::Pda || statement.empty_stack != EmptyStack::State || statement.states.len() < 2 {
        return;
    }
    let steps = TRACE_STEPS.min(ALL_TRACE_STEPS / statement.claims.len().max(1));
    let mut undecided = Vec::new();
    for claim in &statement.claims {
        match traces::compare(runs, claim, steps) {
            Comparison::ExitNames(exits) => doubts.push((claim, Doubt::ExitNames(exits.map(Vec::from_iter)))),
            Comparison::Undecided => undecided.push(claim),
            Comparison::NotExitNames => {}
        }
    }
    if !statement.rules.iter().any(|rule| rule.target.stack.is_empty()) {
        return;
    }
    for (claim, sides) in reach_of(runs, &undecided) {
        let mut exits = sides.map(|side| side.exits);
        exits.iter_mut().for_each(|states| states.sort_unstable());
        let [left, right] = &exits;
        if !left.is_empty() && !right.is_empty() && left.iter().all(|state| right.binary_search(state).is_err()) {
            doubts.push((claim, Doubt::ExitNames(exits)));
        }
    }
}
