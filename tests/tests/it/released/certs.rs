use std::borrow::Cow;
use std::collections::BTreeMap;

use pdacert_certs::lexer::{self, Kind, Line, Token};
use pdacert_certs::proof::{
    Answer, Argument, Attack, AuxHead, BasePair, DistanceTable, Drift, Equation, Goal, Head, Literal, Modality,
    MoveRef, Node, Partition, Proof, Reached, Reason, Refutation, RefutedPair, Side, Step, StepRef, Tableau, TermRef,
    Way, Word,
};
use pdacert_certs::statement::{
    Claim, Config, Constant, EmptyStack, Label, MADE_UP, NIL_SYMBOL, Notation, Relation, Rule, State, Symbol, Verdict,
};
use pdacert_certs::{
    Certificate, FileError, Problem, Statement, SyntaxError, excerpt, file, limits, parse, print, printable, text,
};

use super::{MODEL, closed};

#[test]
fn a_statement_can_be_built_and_printed() {
    closed!(Notation: Notation::Pda | Notation::Stateless | Notation::Grammar);
    closed!(Relation: Relation::Branching | Relation::Strong | Relation::Language);
    closed!(EmptyStack: EmptyStack::State | EmptyStack::Stop | EmptyStack::Dead);
    closed!(Label: Label::Tau | Label::Letter(_) | Label::Exit(_));
    closed!(Verdict: Verdict::Equivalent | Verdict::Inequivalent);
    let config = |state: State, stack: Vec<Symbol>| Config { state, stack };
    let _ = Constant { recursive: true, components: vec![config(0, vec![])] };
    let statement = Statement {
        notation: Notation::Pda,
        relation: Relation::Branching,
        empty_stack: EmptyStack::State,
        finals: None,
        states: vec!["p".into()],
        symbols: vec!["X".into()],
        letters: vec!["a".into()],
        rules: vec![Rule { state: 0, symbol: 0, label: Label::Letter(0), target: config(0, vec![]) }],
        selectors: Vec::new(),
        constants: BTreeMap::new(),
        arities: BTreeMap::new(),
        start: None,
        claims: vec![Claim { name: "c".into(), left: config(0, vec![0]), right: config(0, vec![]), expected: None }],
    }
    .canonical();
    assert_eq!(parse(&statement.to_string()).unwrap(), statement);
    assert_eq!(
        [statement.show_state(0), statement.show_symbol(0), statement.show_label(Label::Letter(0))],
        ["p", "X", "a"]
    );
    assert_eq!(statement.show_rule(&statement.rules[0]).to_string(), "p X -a-> p");
    let claim = statement.claim("c").unwrap();
    assert!(statement.show_claim(claim).contains(&statement.show_config(&claim.left).to_string()));
    assert_eq!(print::keyword(&print::RELATIONS, Relation::Strong), "strong");
    assert_eq!((print::NOTATIONS.len(), print::EMPTY_STACKS.len(), print::quote("a b")), (3, 3, "\"a b\"".into()));
    assert!(NIL_SYMBOL.starts_with(MADE_UP));
    let _: [u64; 3] = [limits::FILE_BYTES, limits::TERM_CELLS, limits::WORK];
    let _: [usize; 3] = [limits::STATEMENT_SIZE, limits::NESTING, limits::SELECTORS];
}

#[test]
fn text_is_read_as_before() {
    use Problem::*;

    closed!(Kind: Kind::Name | Kind::Arrow | Kind::Mark);
    closed!(Problem: NotUtf8(_) | NotUtf16 | Invisible(_) | CurlyQuote | OpenQuote | UnknownEscape | BadArrow
        | Expected(_) | UnknownItem | Conflict | MixedRules | PopsNothing | RepeatedName | NeedsStates | NeedsSelectors
        | NoSuchSelector | UnnumberedState | ConstantHasRule | BadComponent | FinalWithConstants | Arity(_) | TooLarge
        | TooDeep);
    let _: [fn(char) -> bool; 4] = [lexer::ends_name, lexer::ends_label, lexer::is_curly_quote, text::is_invisible];
    let _: [fn(&str) -> bool; 3] = [lexer::is_empty_word, lexer::is_silent_label, lexer::is_numeral];
    let token = Token { kind: Kind::Name, text: Cow::Borrowed("12"), quoted: false, offset: 0 };
    assert_eq!((token.number(), token.is_empty_word()), (Some(12), false));

    let source: String = text::decode(b"X -a-> X\r\n").unwrap();
    let line: Line = lexer::lines(&source).next().unwrap().unwrap();
    assert_eq!((line.number, line.source, line.tokens.len(), line.position), (1, "X -a-> X", 3, 0));
    assert_eq!(line.arrow(), Some(1));
    let error = SyntaxError { line: 1, column: 3, source_line: "X -a-> X".into(), problem: BadArrow };
    assert_eq!(line.error_at(1, BadArrow), error);
    assert_eq!(SyntaxError::new(1, "X -a-> X", 2, BadArrow), error);
    assert!(error.render("m.pda").contains(&error.message()));
    assert_eq!(error.excerpt(), excerpt(&error.source_line, 3));
    assert!(!printable("\x1b").contains('\x1b'));
}

fn proofs_of_each_kind() -> [Proof; 5] {
    let (term, step, first): (TermRef, StepRef, MoveRef) = (0, 0, 0);
    let answers = vec![
        Answer::Stay { after: step },
        Answer::Move { reply: first, after: step },
        Answer::Path { path: vec![first], before: step, reply: first, after: step },
    ];
    let tableau = Tableau {
        auxiliary: vec![AuxHead { arity: 0, rules: vec![(Label::Tau, term)] }],
        base: vec![BasePair { left: term, right: term, lockstep: true, left_moves: answers, right_moves: Vec::new() }],
        steps: vec![Step::Cancel(vec![Equation { hole: 0, context: term, given: step, constant: step }])],
        conclusion: step,
    };
    let reach = vec![Reached { pattern: term, replies: vec![0], drifts: vec![Drift::Within(0), Drift::Refuted(0)] }];
    let reason = Reason::Attack(Attack { side: Side::Left, attack: first, stay: None, reach });
    let refutation = Refutation {
        tables: vec![DistanceTable { goal: Goal::Deadlock, ways: vec![Way { head: Head::Nil, to: None, first }] }],
        pairs: vec![RefutedPair { left: term, right: term, reason }],
        classes: vec![vec![term]],
    };
    let modality =
        Modality { before: vec![Literal { modality: 0, holds: true }], label: Label::Tau, after: Vec::new() };
    let arguments = [
        Argument::Tableau(tableau),
        Argument::Partition(Partition { classes: vec![vec![term]] }),
        Argument::Refutation(refutation),
        Argument::Word(Word { letters: vec![0], accepted_by: Side::Right }),
        Argument::Formula(vec![modality]),
    ];
    arguments.map(|argument| Proof { terms: vec![Node::App(Head::Top(0, 0), vec![term])], argument })
}

#[test]
fn each_kind_of_proof_survives_a_file() {
    use FileError::*;

    closed!(Argument: Argument::Tableau(_) | Argument::Partition(_) | Argument::Refutation(_) | Argument::Word(_)
        | Argument::Formula(_));
    closed!(Node: Node::Var(_) | Node::Any | Node::App(_, _));
    closed!(Head: Head::Nil | Head::Exit(_) | Head::Top(_, _) | Head::Aux(_));
    closed!(Side: Side::Left | Side::Right);
    closed!(Answer: Answer::Stay { .. } | Answer::Move { .. } | Answer::Path { .. });
    closed!(Step: Step::Refl(_) | Step::Unfold(_, _) | Step::Sym(_) | Step::Instance(_, _) | Step::Base(_)
        | Step::Trans(_, _) | Step::Decompose(_, _) | Step::Cancel(_) | Step::Component(_, _));
    closed!(Reason: Reason::Attack(_) | Reason::Distance(_) | Reason::Alike(_));
    closed!(Drift: Drift::Within(_) | Drift::Refuted(_));
    closed!(Goal: Goal::Action(_) | Goal::Deadlock);
    closed!(FileError: Empty | NotACertificate | Version(_) | TooLarge | Truncated | Padded | Damaged | Malformed(_)
        | StatementHash | StatementSyntax(_) | NotCanonical | StrayProof(_));
    let statement = parse(MODEL).unwrap();
    let canonical = statement.to_string();
    let statement_hash = blake3::hash(canonical.as_bytes());
    for proof in proofs_of_each_kind() {
        let bytes = file::encode_each(&canonical, &[("same", &proof)]);
        let proofs = BTreeMap::from([("same".to_owned(), proof)]);
        assert_eq!(file::encode(&canonical, &proofs), bytes);
        assert_eq!(bytes[..12], [&file::MAGIC[..], &file::FORMAT_VERSION.to_le_bytes()].concat());
        assert_eq!(file::decode(&bytes), Ok(Certificate { statement: statement.clone(), statement_hash, proofs }));
    }
    assert!(matches!(file::decode(&file::seal(statement_hash, &[])), Err(file::FileError::Malformed(_))));
}
