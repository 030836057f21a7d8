//! Formula.

use fastrand::Rng;
use pdacert_check::Fault;

use crate::case::{Case, Table};

/// Both sides can do `a` after silent moves, but only `Q` where `b` is still possible.
pub const GUARDED: &str = "
    P -tau-> A
    P -b-> Z
    Q -tau-> R
    R -tau-> A
    R -a-> Z
    R -b-> Z
    A -a-> Z
    claim c: P !~ Q
    ---
    terms P Q R A Z
    modality then b
    modality 0 then a";

/// A silent move that changes nothing.
const INERT: &str = "
    S -tau-> T
    T -a-> Z
    claim c: S !~ T
    ---
    terms S T Z
    modality then tau";

#[test]
fn formula() {
    let mut table = Table::default();
    table
        .valid("a condition before the move", GUARDED)
        .accepts("the sides the other way round", &[("P !~ Q", "Q !~ P")])
        .accepts("a term twice", &[("A Z", "A Z A")])
        .accepts("a condition after the move", &[("R -a-> Z", "R -a-> P"), ("0 then a", "then a 0")])
        .accepts("a negation", &[("R -a-> Z", "R -b-> P"), ("0 then a", "then b not 0\nmodality then b 0")])
        .rejects("no condition", "0 then a", "then a", Fault::OtherClaim)
        .rejects("the condition negated", "0 then a", "not 0 then a", Fault::OtherClaim)
        .rejects("every condition counts", "0 then a", "0 not 0 then a", Fault::OtherClaim)
        .rejects("the condition after the move", "0 then a", "0 then a 0", Fault::OtherClaim)
        .rejects("only the last modality decides", "0 then a", "0 then a\nmodality then b", Fault::OtherClaim)
        .rejects("no modality", "modality then b\n    modality 0 then a", "", Fault::OtherClaim)
        .rejects("a modality that cites itself", "0 then a", "1 then a", Fault::Missing("earlier modality", 1))
        .rejects("one that cites a later one", "then b", "then b 1", Fault::Missing("earlier modality", 1))
        .rejects("a label that is no letter", "then b", "then #2", Fault::Missing("letter", 2))
        .rejects("a visible move to no term", "A Z", "A", Fault::LeavesTerms)
        .rejects("a silent move to no term", "Q R A", "Q A", Fault::LeavesTerms)
        .rejects("a side that is no term", "terms P Q", "terms Q", Fault::OtherClaim)
        .rejects("a variable", "A Z", "A Z x0", Fault::VariableInClosedTerm)
        .rejects("`any`", "A Z", "A Z any", Fault::AnyOutsidePattern)
        .rejects("a difference of language", "claim", "relation language\nclaim", Fault::NeedsWord)
        .forged("standing still answers a silent move", INERT, Fault::OtherClaim)
        .rejects("silent moves may come first", "then tau", "then a", Fault::OtherClaim)
        .accepts("nothing is silent under strong bisimilarity", &[("claim", "relation strong\nclaim")])
        .accepts("and no move comes first", &[("claim", "relation strong\nclaim"), ("then tau", "then a")]);
    insta::assert_snapshot!(table.transcript);
}

/// Source, label and target.
type Move = (usize, &'static str, usize);

/// The definition, by iterating until nothing changes.
fn truth_of(moves: &[Move], states: usize, fits: impl Fn(&Move) -> bool) -> Vec<bool> {
    let stays = (0..states).map(|state| (state, "tau", state));
    let mut truth = vec![false; states];
    moves.iter().copied().chain(stays).filter(fits).for_each(|(from, _, _)| truth[from] = true);
    while let Some(&(from, _, _)) = moves.iter().find(|&&(from, label, to)| label == "tau" && truth[to] && !truth[from])
    {
        truth[from] = true;
    }
    truth
}

/// The checker takes silent chains in one piece where their terms are listed in a row.
#[test]
fn a_formula_has_its_value_in_whatever_order_the_terms_are_listed() {
    let mut accepted = 0;
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let states = rng.choice([6, 12, 150]).unwrap();
        let mut moves: Vec<Move> =
            (1..states).filter(|_| rng.usize(..states) > 2).map(|to| (to - 1, "tau", to)).collect();
        moves.extend(
            ["a", "a", "a", "tau", "tau", "tau"].map(|label| (rng.usize(..states), label, rng.usize(..states))),
        );
        let (mut script, mut truths) = (String::new(), Vec::<Vec<bool>>::new());
        for earlier in 0..rng.usize(1..4) {
            let [before, after] =
                [(); 2].map(|()| (earlier > 0 && rng.bool()).then(|| (rng.usize(..earlier), rng.bool())));
            let label = if earlier == 0 || rng.bool() { "a" } else { "tau" };
            let meets = |literal: Option<(usize, bool)>, state: usize| {
                literal.is_none_or(|(n, holds)| truths[n][state] == holds)
            };
            truths
                .push(truth_of(&moves, states, |&(from, l, to)| l == label && meets(before, from) && meets(after, to)));
            let show = |literal: Option<(usize, bool)>| {
                literal.map(|(n, holds)| format!("{}{n}", if holds { "" } else { "not " }))
            };
            script += &format!(
                "modality {} then {label} {}\n",
                show(before).unwrap_or_default(),
                show(after).unwrap_or_default()
            );
        }
        let mut order: Vec<usize> = (0..states).collect();
        (0..rng.usize(..3)).for_each(|_| order.swap(rng.usize(..states), rng.usize(..states)));
        let terms: String = order.iter().chain(&order[..2]).map(|state| format!(" S{state}")).collect();
        let rules: String = moves.iter().map(|(from, label, to)| format!("S{from} -{label}-> S{to}\n")).collect();
        let (left, right, truth) = (rng.usize(..states), rng.usize(..states), &truths[truths.len() - 1]);
        let case =
            Case::new(&format!("{rules}start{terms}\nclaim c: S{left} !~ S{right}\n---\nterms{terms}\n{script}"));
        let expected = (truth[left] == truth[right]).then_some(Fault::OtherClaim);
        assert_eq!(case.check().err().map(|rejection| rejection.fault), expected, "seed {seed}");
        accepted += usize::from(expected.is_none());
    }
    assert!((50..250).contains(&accepted), "{accepted}");
}
