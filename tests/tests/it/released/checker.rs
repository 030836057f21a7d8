use std::process::ExitCode;

use pdacert_certs::proof::{Argument, Head, Proof, Step, Tableau};
use pdacert_certs::statement::{Label, State, Verdict};
use pdacert_check::cli::{self, Failure, Model, Status};
use pdacert_check::{
    Action, Checker, Distances, Evidence, Fact, Fault, Grammar, Limits, Place, Rejection, Shape, Term, Terms, Verified,
    count, rule_name,
};
use pdacert_tests::repository;

use super::{MODEL, closed};

fn is_shared_among_threads<T: Send + Sync + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {}

#[test]
fn a_false_proof_is_rejected() {
    use Fault::*;

    closed!(Fault: WorkLimit | SizeLimit | Missing(_, _) | Arity | AnyOutsidePattern | VariableInClosedTerm
        | FreeVariable | OtherClaim | NeedsWord | NeedsLanguage | VariableSide | DifferentMoves | NotAscending
        | BrokenChain | NotACancel | BareContext | GivenMismatch | ConstantMismatch | ConstantGrade | Unguarded
        | AnswerCount | NotLockstep | StayOnVisible | PathNotSilent | OtherLabel | BeforeMismatch | AfterMismatch
        | GradeAfterSilent | RepeatedMember | LeavesPartition | MissingAnswer | BareAny | StartNotCovered | StayMismatch
        | ReplyCount | DriftCount | NotClosed | NotRefuted | NotAlike | LeavesTerms | SilentGoal | Divergent | NoWay
        | NotLeast | SameDistance | WordNotAccepted | WordAcceptedByBoth);
    closed!(Place: Place::Statement | Place::Term(_) | Place::Auxiliary(_) | Place::Step(_, _) | Place::BasePair(_)
        | Place::Match(_, _, _) | Place::Class(_) | Place::Table(_) | Place::RefutedPair(_, _) | Place::Modality(_)
        | Place::Word | Place::Conclusion);
    let statement = pdacert_certs::parse(MODEL).unwrap();
    let checker = Checker::with_limits(&statement, Limits { work: 1 << 20, cells: 1 << 20 }).unwrap();
    is_shared_among_threads(&checker);
    let empty = Proof { terms: Vec::new(), argument: Argument::Tableau(Tableau::default()) };
    let Err(Rejection { place, fault }) = checker.check(&statement.claims[1], &empty) else { panic!("accepted") };
    assert!(matches!((place, fault), (Place::Conclusion, Missing(_, 0))));
    assert_eq!((rule_name(&Step::Refl(0)), count(2, "pair").as_str()), ("Refl", "2 pairs"));
}

#[test]
fn the_grammar_gives_terms_and_moves() {
    closed!(Action: Action::Label(_) | Action::Variable(_));
    closed!(Shape: Shape::Var(_) | Shape::Any | Shape::App(_));
    let statement = pdacert_certs::parse(MODEL).unwrap();
    let checker = Checker::new(&statement).unwrap();
    let mut grammar: Grammar = checker.grammar();
    let claim = statement.claim("same").unwrap();
    let (left, right): (Term, Term) = grammar.claim_terms(claim).unwrap();
    assert_eq!(grammar.config_term(&claim.right), Ok(right));
    let moves: Vec<(Action, Term)> = grammar.moves(left).unwrap();
    assert_eq!(grammar.nth_move(left, 0), Ok(moves[0]));
    let head = Head::Top(0, claim.left.stack[0]);
    assert_eq!(grammar.rules(head).unwrap().len(), 2);
    let exits: &[State] = grammar.exits(0, claim.left.stack[0]);
    assert_eq!(exits, [0]);
    assert!(grammar.is_silent(Action::Label(Label::Tau)) && !grammar.is_silent_position(head, 0));

    let terms: &mut Terms = &mut grammar.terms;
    let below = terms.arguments(left)[0];
    let variable = terms.make(Shape::Var(0), &[]).unwrap();
    let any = terms.make(Shape::Any, &[]).unwrap();
    assert_eq!((terms.shape(left), terms.covers(any, left)), (Shape::App(head), Ok(true)));
    let open = grammar.apply(head, &[variable]).unwrap();
    assert_eq!(grammar.terms.substitute(open, |_| Some(below)), Ok(left));
}

#[test]
fn a_stored_certificate_is_read_and_described() {
    closed!(Status: Status::Success | Status::Unknown | Status::Failed | Status::Usage);
    closed!(Evidence: Evidence::Tableau { pairs: _, facts: _ } | Evidence::Partition { classes: _, members: _ }
        | Evidence::Refutation { rounds: _, pairs: _, distances: _, uses_alike: _ } | Evidence::Word { letters: _ }
        | Evidence::Formula { modalities: _, left: _ });
    closed!(Fact: Fact { left: _, right: _, grade: _ });
    let _: Distances = [None, Some(1u32.into())];
    let _: fn() -> ExitCode = cli::main;
    let _: fn(&str) -> Result<(), Failure> = cli::print;
    assert_eq!(cli::command().get_name(), "pdacert-check");

    let path = repository("tests/archive/v1/word-final-state.pda");
    assert!(cli::find_models(&repository("tests/archive/v1")).unwrap().contains(&path));
    let Model { text, statement } = cli::read_model(&path).unwrap();
    assert_eq!(cli::read_bytes(&path).unwrap(), text.as_bytes());
    let certificate = cli::read_certificate(&path.with_extension("cert")).unwrap();
    let claim = cli::select_claims(&statement, &[], &path).unwrap()[0];
    let proof = &certificate.proofs[&claim.name];
    let checker = Checker::new(&statement).unwrap();
    let Verified { verdict, evidence, grammar: _, terms: _ } = checker.check(claim, proof).unwrap();
    assert_eq!(verdict, Verdict::Inequivalent);
    assert!(cli::describe_evidence(&statement, proof, &evidence).contains("side accepts"));
    assert_eq!(cli::evidence_json(&statement, proof, &evidence)["kind"], "word");
    assert!(cli::describe_relation(&statement).starts_with("language equivalence"));

    let absent = path.with_extension("absent");
    let Err(Failure { status: Status::Usage, message }) = cli::read_bytes(&absent) else { panic!("it was read") };
    assert!(message.starts_with(&cli::show_path(&absent)));
}
