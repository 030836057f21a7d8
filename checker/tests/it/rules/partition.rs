//! Partition.

use pdacert_check::Fault;

use crate::case::Table;

/// `P` and `Q` form a silent cycle and offer one letter each. `T` inherits from `S`, which offers both.
pub const SILENT_CYCLE: &str = "
    P -tau-> Q
    P -a-> Z
    Q -tau-> P
    Q -b-> Z
    S -a-> Y
    S -b-> Y
    T -tau-> S
    claim c: P ~ T
    ---
    class P Q S T
    class Y Z";

#[test]
fn partition() {
    let mut table = Table::default();
    table
        .valid("a silent cycle and a silent chain", SILENT_CYCLE)
        .accepts("the members in another order", &[("P Q S T", "T S Q P")])
        .accepts("an empty class", &[("class Y", "class\nclass Y")])
        .rejects("a term twice in one class", "Y Z", "Y Z Y", Fault::RepeatedMember)
        .rejects("a term in two classes", "Y Z", "Y Z\nclass P", Fault::RepeatedMember)
        .rejects("a member that is no term", "Y Z", "Y Z #6", Fault::Missing("term", 6))
        .rejects("a visible move to no class", "Y Z", "Y", Fault::LeavesPartition)
        .rejects("a silent move to no class", "P Q S T", "P S T", Fault::LeavesPartition)
        .rejects("a root that lacks a letter", "S -b-> Y", "", Fault::MissingAnswer)
        .rejects("a cycle that lacks a letter", "Q -b-> Z", "", Fault::MissingAnswer)
        .rejects("an heir with a letter of its own", "T -tau-> S", "T -tau-> S\nT -c-> Y", Fault::MissingAnswer)
        .rejects("a silent loop is no earlier member", "T -tau-> S", "T -tau-> T", Fault::MissingAnswer)
        .rejects("a visible move within the class is not inert", "T -tau-> S", "T -a-> S", Fault::MissingAnswer)
        .rejects(
            "a silent move to another class is not inert",
            "T -tau-> S",
            "T -tau-> S\nT -tau-> Y",
            Fault::MissingAnswer,
        )
        .rejects("targets in different classes", "Y Z", "Y\nclass Z", Fault::MissingAnswer)
        .rejects("the last class is checked too", "claim", "Z -c-> Z\nclaim", Fault::MissingAnswer)
        .rejects("no move is inert under strong bisimilarity", "claim", "relation strong\nclaim", Fault::MissingAnswer)
        .rejects("a claim across two classes", "P ~ T", "P ~ Y", Fault::OtherClaim)
        .rejects("a claim with one side in no class", "P ~ T", "P ~ eps", Fault::OtherClaim)
        .rejects("a claim with neither side in a class", "P ~ T", "eps ~ Zz", Fault::OtherClaim)
        .rejects("a variable", "Y Z", "Y Z x0", Fault::VariableInClosedTerm)
        .rejects("`any`", "Y Z", "Y Z any", Fault::AnyOutsidePattern);
    insta::assert_snapshot!(table.transcript);
}
