//! Compares this checker with the program that `PDACERT_VERIFIED` names, such as `target/verified/pdacert-verified`.
//!
//! The other tests hand over each proof and each forgery that they make; without the variable, nothing is done with
//! them. The tests here need the program, and so run on request.

use std::collections::BTreeMap;
use std::io::Write;
use std::process::{Command, Stdio};

use fastrand::Rng;
use pdacert_certs::statement::Claim;
use pdacert_certs::{AnyProof, Statement, file, parse};
use pdacert_check::Checker;
use serde_json::Value;

use crate::case::Case;
use crate::rules::cancel::ANCHORED;

const VARIABLE: &str = "PDACERT_VERIFIED";

/// The exit status, and the verdict of each claim.
type Report = (i32, BTreeMap<String, String>);

/// None if a limit cuts the check short, since another checker may choose other limits.
fn own_report(bytes: &[u8]) -> Option<Report> {
    let Ok(certificate) = file::decode_any(bytes) else { return Some((1, BTreeMap::new())) };
    let checker = Checker::new(&certificate.statement).ok()?;
    let mut statuses = Vec::new();
    let mut verdicts = BTreeMap::new();
    for claim in &certificate.statement.claims {
        let (status, verdict) = match certificate.proofs.get(&claim.name).map(|proof| checker.check_any(claim, proof)) {
            None => (3, "unknown".to_owned()),
            Some(Err(rejection)) if rejection.is_limit() => return None,
            Some(Err(_)) => (1, "unknown".to_owned()),
            Some(Ok(verified)) => {
                let is_false = claim.expected.is_some_and(|expected| expected != verified.verdict());
                (i32::from(is_false), verified.verdict().to_string())
            }
        };
        statuses.push(status);
        verdicts.insert(claim.name.clone(), verdict);
    }
    Some(([1, 3, 0].into_iter().find(|status| statuses.contains(status)).unwrap_or(2), verdicts))
}

/// The certificate gets the same verdicts and the same exit status from both checkers.
#[track_caller]
pub fn agrees(certificate: impl FnOnce() -> Vec<u8>) {
    let Some(program) = std::env::var_os(VARIABLE) else { return };
    let bytes = certificate();
    let Some(expected) = own_report(&bytes) else { return };
    let mut command = Command::new(program);
    command.args(["/dev/stdin", "--json"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().expect("the second checker starts");
    child.stdin.take().unwrap().write_all(&bytes).unwrap();
    let output = child.wait_with_output().unwrap();
    let json: Value = serde_json::from_slice(&output.stdout).expect("the second checker prints JSON");
    let field = |claim: &Value, name: &str| claim[name].as_str().unwrap().to_owned();
    let claims = json["claims"].as_array().unwrap().iter();
    let verdicts = claims.map(|claim| (field(claim, "name"), field(claim, "verdict"))).collect();
    assert_eq!((output.status.code().unwrap(), verdicts), expected, "{json}\n{}", bytes.escape_ascii());
    assert!(!json.to_string().contains("\"Internal"), "{json}");
}

/// The same for one proof of a claim, which need not be among those of the statement.
#[track_caller]
pub fn agrees_on<P: Clone + Into<AnyProof>>(statement: &Statement, claim: &Claim, proof: &P) {
    agrees(|| {
        let mut statement = statement.clone();
        if statement.claim(&claim.name) != Some(claim) {
            statement.claims.push(claim.clone());
        }
        file::encode_any(&statement.canonical().to_string(), &[(&claim.name, &proof.clone().into())])
    });
}

fn require_program() {
    assert!(std::env::var_os(VARIABLE).is_some(), "set {VARIABLE} to the program that soundness/build makes");
}

#[test]
#[ignore = "needs the verified checker"]
fn damaged_files_are_refused_by_both() {
    require_program();
    let bytes = Case::new(ANCHORED).certificate();
    for position in 0..bytes.len() {
        agrees(|| bytes[..position].to_vec());
        agrees(|| [&bytes[..position], &[bytes[position] ^ (1 << (position % 8))], &bytes[position + 1..]].concat());
    }
    agrees(|| [&bytes[..], b"\n"].concat());
}

/// BLAKE3 has blocks of 64 bytes, and a tree over chunks of 1,024.
#[test]
#[ignore = "needs the verified checker"]
fn both_compute_the_same_hashes() {
    require_program();
    for length in (1..140).chain(860..1000).chain((2..10).flat_map(|chunks| [1024 * chunks - 61, 1024 * chunks - 60])) {
        let statement = parse(&format!("claim {}: p ? p", "c".repeat(length))).unwrap();
        agrees(|| file::encode_any(&statement.to_string(), &[]));
    }
}

/// Between them, these have every notation, every kind of line, and every reason to quote a word.
const MODELS: [&str; 5] = [
    "states p \"2\" q\nstart 0 X\nconstant V = (p X Y, \"2\", 0 V) V\np X -a-> q (p X^2, 0, q (q))^3 V\n\
     q Y -tau-> \"2\" \"eps\" 7\nr X -\"tau\"-> p\nclaim c: p V ~ 0\nclaim \"d e\": q X^12 !~ r Y (p)",
    "relation language\nfinal 0 q\n0 X -a(1,2)-> q \"-\" é\nq X -\"\"-> 1 \"\\\"\\\\\" \"“\"\nclaim 1: 0 X ? q",
    "empty-stack dead\nX -a-> X^2 Y\nY -->-> eps\n0 -b-> \"ε\" 0\nclaim c: eps ~ X Y",
    "relation strong\nf(x, y) -a-> g(y, f(x, c))\nc -tau-> 0\n\"1\"(x) -b-> x\nclaim c: f(3, c) ? \"1\"(0)",
    "notation pda\nclaim c: p ? p",
];

/// Parted by `|`. No piece composes with another, since the verified checker does not test for Unicode's form NFC.
const PIECES: &str = " |\n|\"|\\|(|)|, |^|^1|^2|0|1|2|9|p|q|X|V|c|f|-|->|eps|ε|τ|tau|#|:|\t|\r|\u{1}|\u{A0}|\u{200B}|\u{2028}|”|\
    final\n|final p\n|states p\n|start p\n|(p)|(1)|(0, 0, 0, 0)";

fn mutate(random: &mut Rng, text: &str) -> String {
    let pieces: Vec<&str> = PIECES.split('|').collect();
    let mut parts: Vec<&str> = match random.u8(..3) {
        0 => text.split_inclusive('\n').collect(),
        1 => text.split_inclusive([' ', '\n']).collect(),
        _ => text.split_inclusive(|_| true).collect(),
    };
    let here = random.usize(..parts.len());
    let there = random.usize(..parts.len());
    let piece = pieces[random.usize(..pieces.len())];
    match random.u8(..6) {
        0 => _ = parts.remove(here),
        1 => parts.swap(here, there),
        2 => parts.insert(here, parts[there]),
        3 => parts[here] = parts[there],
        4 => parts.insert(here, piece),
        _ => parts[here] = piece,
    }
    parts.concat()
}

#[test]
#[ignore = "needs the verified checker"]
fn both_take_the_same_texts_for_canonical() {
    require_program();
    let mut random = Rng::with_seed(1);
    let mut canonical = 0;
    let mut other = 0;
    for model in MODELS {
        let mut text = parse(model).unwrap().to_string();
        for _ in 0..2000 {
            let mutant = mutate(&mut random, &text);
            let certificate = file::encode_any(&mutant, &[]);
            agrees(|| certificate.clone());
            if file::decode_any(&certificate).is_ok() {
                canonical += 1;
                // A mutant that is shorter may have lost what the model is here for.
                text = if mutant.len() >= text.len() { mutant } else { text };
            } else {
                other += 1;
            }
        }
    }
    assert!(canonical > 500 && other > 500, "{canonical} canonical texts, {other} others");
}
