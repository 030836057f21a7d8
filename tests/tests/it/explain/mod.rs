//! `pdacert explain`. Its snapshots are of fixed proofs, never of what the search happens to find.

mod command;
mod coq;
mod drawing;
mod formats;
mod formulas;
mod inclusions;
mod large;
mod logic;
mod running;
mod shortening;
mod tableaux;

use std::collections::BTreeMap;
use std::fs;

use pdacert::explain::{self, Error, Format, Options};
use pdacert::meter::{Limit, Progress, Watch};
use pdacert::pda::Pda;
use pdacert::settle::{self, Settled, Unknown};
use pdacert_certs::proof::{Argument, Head, Node, Proof, TermRef};
use pdacert_certs::statement::Claim;
use pdacert_certs::{Certificate, Statement, file, parse};
use pdacert_check::Checker;
use pdacert_tests::repository;

const FORMATS: [Format; 5] = [Format::Text, Format::Latex, Format::Html, Format::Dot, Format::Json];

fn render(certificate: &Certificate, format: Format) -> String {
    explain::render(certificate, &Options { format, ..Options::default() }).unwrap()
}

fn render_whole(certificate: &Certificate, format: Format) -> String {
    explain::render(certificate, &Options { format, full: true, ..Options::default() }).unwrap()
}

fn certify(statement: Statement, proofs: BTreeMap<String, Proof>) -> Certificate {
    Certificate { statement_hash: blake3::hash(statement.to_string().as_bytes()), statement, proofs }
}

/// With whatever the search settles in a few turns.
fn prove(model: &str, options: settle::Options) -> Certificate {
    prove_by(model, |checker, pda, claim, watch| settle::settle(checker, pda, claim, options, watch))
}

fn prove_by(model: &str, search: impl Fn(&Checker, &Pda, &Claim, Watch) -> Result<Settled, Unknown>) -> Certificate {
    let statement = parse(model).unwrap();
    let (checker, pda) = (Checker::new(&statement).unwrap(), Pda::new(&statement));
    let watch = |progress: Progress| (progress.round > 1).then_some(Limit::Time);
    let settled = statement
        .claims
        .iter()
        .filter_map(|claim| Some((claim.name.clone(), search(&checker, &pda, claim, &watch).ok()?.proof)));
    let proofs = settled.collect();
    certify(statement, proofs)
}

/// Rules over the states `{prefix}0` and `{prefix}1`, the symbols `X0` and `X1`, and the labels `a`, `b` and `tau`.
fn random_model(seed: u64, prefix: &str) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let rule = |_| {
        let stack: String = (0..random.usize(..3)).map(|_| format!(" X{}", random.usize(..2))).collect();
        let [from, top, to] = [(); 3].map(|()| random.usize(..2));
        format!("{prefix}{from} X{top} -{}-> {prefix}{to}{stack}\n", ["a", "b", "a", "b", "tau"][random.usize(..5)])
    };
    (0..8).map(rule).collect()
}

/// The certificates that every checker must accept, which cover every rule and notation.
fn archived() -> BTreeMap<String, Certificate> {
    let paths = fs::read_dir(repository("tests/archive/v1")).unwrap().map(|entry| entry.unwrap().path());
    let read = |path: std::path::PathBuf| {
        (path.file_stem().unwrap().to_str().unwrap().to_owned(), file::decode(&fs::read(&path).unwrap()).unwrap())
    };
    paths.filter(|path| path.extension().is_some_and(|ending| ending == "cert")).map(read).collect()
}

/// A proof that a test writes for the only claim of a stateless model.
struct Draft {
    statement: Statement,
    terms: Vec<Node>,
}

impl Draft {
    fn new(model: &str) -> Self {
        Self { statement: parse(model).unwrap(), terms: Vec::new() }
    }

    fn node(&mut self, node: Node) -> TermRef {
        self.terms.push(node);
        self.terms.len() as TermRef - 1
    }

    fn head(&self, symbol: &str) -> Head {
        Head::Top(0, self.statement.symbols.iter().position(|name| name == symbol).unwrap() as u32)
    }

    fn apply(&mut self, symbol: &str, arguments: &[TermRef]) -> TermRef {
        self.node(Node::App(self.head(symbol), arguments.to_vec()))
    }

    fn finish(self, argument: Argument) -> Certificate {
        let proofs = [(self.statement.claims[0].name.clone(), Proof { terms: self.terms, argument })];
        certify(self.statement, proofs.into())
    }
}

#[test]
fn every_rule_and_notation_in_text() {
    for (name, certificate) in archived() {
        insta::assert_snapshot!(name, render(&certificate, Format::Text));
    }
}

#[test]
fn an_invalid_proof_is_never_explained() {
    let mut certificate = archived().remove("attack").unwrap();
    let claim = &mut certificate.statement.claims[0];
    claim.right = claim.left.clone();
    for format in FORMATS {
        let outcome = explain::render(&certificate, &Options { format, ..Options::default() });
        assert!(matches!(outcome, Err(Error::Rejected(Some(_), _))), "{format:?}");
    }
}

#[test]
fn claims_are_chosen_by_name() {
    let mut certificate = prove("A -a-> eps\nclaim first: A ~ eps\nclaim second: A ~ A", settle::Options::default());
    certificate.proofs.remove("second");
    let chosen =
        |name: &str| explain::render(&certificate, &Options { claims: vec![name.into()], ..Options::default() });
    let (first, second) = (chosen("first").unwrap(), chosen("second").unwrap());
    assert!(first.contains("claim first: A !~ eps  (inequivalent, so the claim as written is false)"), "{first}");
    assert!(second.contains("claim second: A ? A  (unknown)") && !second.contains("first"), "{second}");
    assert_eq!(chosen("third").unwrap_err().to_string(), "the certificate has no claim `third`");
}
