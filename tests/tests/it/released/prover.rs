use std::collections::BTreeMap;
use std::path::Path;
use std::process::ExitCode;

use pdacert::import::{self, Acceptance, Imported};
use pdacert::lint::{self, Diagnostic, Place};
use pdacert::meter::{Halt, Limit, Meter, Metered, Progress, Watch};
use pdacert::pda::{Config, Label, Pda, State, Symbol, TopId};
use pdacert::settle::{Engine, Options, Question, Settled, Turn, Unknown, settle, take_turns};
use pdacert::{aut, explain};
use pdacert_certs::statement::{Relation, Verdict};
use pdacert_certs::{file, parse};
use pdacert_check::Checker;

use super::{MODEL, closed};

const NO_LIMIT: Watch = &|Progress { engine: _, round: _, steps: _ }| None;

#[test]
fn a_claim_is_settled_and_explained() {
    use explain::Format;

    closed!(Format: Format::Text | Format::Latex | Format::Html | Format::Dot | Format::Json);
    closed!(explain::Error: explain::Error::NoSuchClaim(_) | explain::Error::Rejected(_, _));
    let _: (fn() -> ExitCode, _) = (pdacert::cli::main, pdacert::cli::CountingAllocator);
    let statement = parse(MODEL).unwrap();
    let (checker, pda) = (Checker::new(&statement).unwrap(), Pda::new(&statement));
    let mut proofs = BTreeMap::new();
    for claim in &statement.claims {
        let settled = settle(&checker, &pda, claim, Options { shortest: false }, NO_LIMIT);
        let Settled { verdict, evidence: _, proof, engine: _ } = settled.unwrap();
        assert_eq!(Some(verdict), claim.expected);
        proofs.insert(claim.name.clone(), proof);
    }
    let certificate = file::decode(&file::encode(&statement.to_string(), &proofs)).unwrap();
    let options = explain::Options { format: Format::Html, claims: vec!["same".into()], full: false };
    let page: Result<String, explain::Error> = explain::render(&certificate, &options);
    assert!(page.unwrap().contains(&format!("<{}", options.format.extension())));
}

/// Uses up its first turn, and then resigns.
struct Quitter;

impl Engine for Quitter {
    fn name(&self) -> &'static str {
        "quitter"
    }

    fn take_turn(&mut self, meter: &mut Meter) -> Metered<Turn> {
        if meter.round() == 0 {
            meter.spend(meter.left_in_turn() as usize + 1)?;
        }
        Ok(Turn::Resign)
    }

    fn weight(&self) -> u64 {
        2
    }
}

#[test]
fn an_engine_of_the_user_takes_turns() {
    closed!(Turn: Turn::Found(_) | Turn::Pass | Turn::Resign);
    closed!(Unknown: Unknown::Limit(_) | Unknown::Exhausted | Unknown::Rejected(_));
    closed!(Halt: Halt::TurnOver | Halt::Limit(Limit::Time | Limit::Memory | Limit::Interrupt));
    let statement = parse(MODEL).unwrap();
    let (checker, pda) = (Checker::new(&statement).unwrap(), Pda::new(&statement));
    let claim = statement.claim("same").unwrap();
    assert_eq!(take_turns(vec![Box::new(Quitter)], &checker, claim, NO_LIMIT).err(), Some(Unknown::Exhausted));

    let (left, right): (Config, Config) = (pda.start(&claim.left), pda.start(&claim.right));
    let question = Question { pda: &pda, left: &left, right: &right };
    let families =
        [pdacert::finite::engines, pdacert::norms::engines, pdacert::search::engines, pdacert::words::engines];
    let engines = families.into_iter().flat_map(|family| family(question, Options::default())).collect();
    assert_eq!(take_turns(engines, &checker, claim, NO_LIMIT).unwrap().verdict, Verdict::Equivalent);

    let mut meter = Meter::new(NO_LIMIT);
    meter.start_turn("test", 0, 10);
    assert_eq!(meter.within(1, |meter| meter.spend(2)), Ok(None));
    meter.extend_turn();
    assert_eq!((meter.spend(100), meter.spent()), (Ok(()), 102));
}

#[test]
fn the_compiled_automaton_gives_its_rules() {
    fn is_shared_among_threads<T: Send + Sync>(_: &T) {}

    let statement = parse(MODEL).unwrap();
    let pda = Pda::new(&statement);
    is_shared_among_threads(&pda);
    let (state, symbol): (State, Symbol) = (0, 0);
    let top: TopId = pda.top(state, symbol);
    let listed = &pda.tops[top as usize];
    assert_eq!((listed.state, listed.symbol, listed.is_alias, pda.alias(top).is_none()), (state, symbol, false, true));
    let rule = &pda.rules(top)[0];
    assert_eq!((rule.label, rule.state, pda.pushed(rule)), (Label::Letter(0), 0, &[symbol; 2][..]));
    assert_eq!((pda.exits(top), pda.silent_exits(top)), (&[0][..], &[][..]));
    assert_eq!(pda.state_and_symbol(pda.head(state, symbol)), Some((state, symbol)));
    assert!([pda.bottom(), pda.exit(), pda.nil()].iter().all(|&made_up| made_up < pda.symbols()));
    assert!(pda.is_silent(Label::Tau) && !pda.is_accepting(state));
    assert_eq!((pda.states, pda.statement), (1, &statement));
}

#[test]
fn files_are_imported_and_warned_of() {
    const SYSTEM: &[u8] = b"des (0, 1, 2)\n(0, \"a\", 1)\n";

    closed!(Acceptance: Acceptance::FinalState | Acceptance::EmptyStack);
    let options =
        import::Options { relation: Some(Relation::Strong), silent: None, acceptance: Acceptance::FinalState };
    let read = || import::read_bytes("a.aut", SYSTEM, &options).unwrap();
    let combined: Imported = import::combine(read(), read(), &options).unwrap();
    assert_eq!((parse(&combined.to_model()).unwrap(), combined.warnings.len()), (combined.statement, 0));
    let Diagnostic { file, place, message: _ } = import::read(Path::new("absent.aut"), &options).unwrap_err();
    assert_eq!((file.as_str(), place), ("absent.aut", None));

    let aut::Lts { statement, warnings } = aut::read(SYSTEM, &aut::DEFAULT_SILENT).unwrap();
    assert_eq!((statement.rules.len(), warnings), (1, Vec::<String>::new()));
    assert!(matches!(aut::read(b"des", &["i"]), Err(aut::Error { line: 1, column: _, source_line: _, message: _ })));

    let text = format!("{MODEL}claim slip: X ? Typo\n");
    let warnings: Vec<Diagnostic> = lint::warnings("m.pda", &text, &parse(&text).unwrap());
    assert_eq!(warnings[0].place, Some(Place { line: 7, column: 17, source_line: "claim slip: X ? Typo".into() }));
}
