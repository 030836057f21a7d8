//! JSON for programs: the statement and the proofs exactly as the certificate has them, and their explanation.

use pdacert_certs::file::{FORMAT_VERSION, LATEST_VERSION};
use pdacert_certs::proof::{Goal, Proof, Side};
use pdacert_certs::statement::{Label, Verdict};
use pdacert_certs::{AnyCertificate, AnyProof};
use serde::Serialize;
use serde_json::{Value, json};

use super::text::plain;
use crate::explain::document::{Chapter, Document, Row, Section};
use crate::explain::formula::{Formula, Literal, Node};

#[derive(Serialize)]
struct File<'c> {
    format_version: u32,
    statement_hash: String,
    statement: String,
    states: Vec<String>,
    symbols: Vec<String>,
    letters: &'c [String],
    claims: Vec<Claim<'c>>,
}

#[derive(Serialize)]
struct Claim<'c> {
    name: &'c str,
    verdict: &'static str,
    summary: Vec<String>,
    word: Option<Value>,
    formula: Option<FormulaJson>,
    sections: Vec<Value>,
    complete: bool,
    proof: Option<ProofJson<'c>>,
}

/// A proof of version 1 has no tag, and any other has the name of its kind.
#[derive(Serialize)]
#[serde(untagged)]
enum ProofJson<'c> {
    Version1(&'c Proof),
    Later(&'c AnyProof),
}

/// Not a `Value`, which would take a kilobyte for each of millions of nodes.
#[derive(Serialize)]
struct FormulaJson {
    holds_of: &'static str,
    nodes: Vec<NodeJson>,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum NodeJson {
    Step { guard: Vec<Literal>, label: Label, then: Vec<Literal> },
    Within { moves: String, goal: Goal },
    Accepts,
}

pub fn write(document: &Document, certificate: &AnyCertificate) -> String {
    let statement = &certificate.statement;
    let is_version1 = certificate.proofs.values().all(|proof| proof.as_version1().is_some());
    let file = File {
        format_version: if is_version1 { FORMAT_VERSION } else { LATEST_VERSION },
        statement_hash: certificate.statement_hash.to_string(),
        statement: statement.to_string(),
        states: (0..statement.states.len() as u32).map(|state| statement.show_state(state).into()).collect(),
        symbols: (0..statement.symbols.len() as u32).map(|symbol| statement.show_symbol(symbol).into()).collect(),
        letters: &statement.letters,
        claims: document.chapters.iter().map(|chapter| claim(chapter, certificate)).collect(),
    };
    serde_json::to_string(&file).expect("every key is a string") + "\n"
}

fn claim<'c>(chapter: &'c Chapter, certificate: &'c AnyCertificate) -> Claim<'c> {
    let body = &chapter.body;
    let statement = &certificate.statement;
    let word = body.word.as_ref().map(|word| {
        let labels: Vec<_> = word.labels.iter().map(|&label| statement.show_label(label)).collect();
        json!({ "side": side(word.side), "labels": labels })
    });
    let proof = certificate.proofs.get(&chapter.name);
    Claim {
        name: &chapter.name,
        verdict: match chapter.verdict {
            Some(Verdict::Equivalent) => "equivalent",
            Some(Verdict::Inequivalent) => "inequivalent",
            None => "unknown",
        },
        summary: body.paragraphs.iter().map(plain).collect(),
        word,
        formula: body.formula.as_ref().map(formula),
        sections: body.sections.iter().map(section).collect(),
        complete: !body.is_abridged(),
        proof: proof.map(|proof| proof.as_version1().map_or(ProofJson::Later(proof), ProofJson::Version1)),
    }
}

fn side(side: Side) -> &'static str {
    if side == Side::Left { "left" } else { "right" }
}

fn formula(formula: &Formula) -> FormulaJson {
    let node = |node: &Node| match node.clone() {
        Node::Step { guard, label, then } => NodeJson::Step { guard, label, then },
        Node::Within { moves, goal } => NodeJson::Within { moves: moves.to_string(), goal },
        Node::Accepts => NodeJson::Accepts,
    };
    FormulaJson { holds_of: side(formula.holds_of), nodes: formula.nodes.iter().map(node).collect() }
}

fn section(section: &Section) -> Value {
    let row = |row: &Row| {
        let anchor = row.anchor;
        let [lead, text, reason] = [&row.lead, &row.text, &row.reason].map(plain);
        json!({ "depth": row.depth, "name": anchor.map(|mark| mark.to_string()), "lead": lead, "text": text, "reason": reason })
    };
    json!({ "title": section.title, "complete": !section.is_abridged(), "rows": section.rows.iter().map(row).collect::<Vec<_>>() })
}
