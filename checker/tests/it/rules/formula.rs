//! Formula.

use pdacert_check::Fault;

use crate::case::Table;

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
