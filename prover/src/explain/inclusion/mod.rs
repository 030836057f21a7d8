//! Equal languages by inclusion both ways: each goal with what it rests on, and the symbols that the proof adds.

mod forms;
mod game;
mod legend;
mod listing;
mod reasons;

use pdacert_certs::inclusion::Inclusion;
use pdacert_check::inclusion::Verified;
use pdacert_check::{Fault, Term, count};

use self::forms::Forms;
pub use self::legend::Usage;
use self::listing::Listing;
use self::reasons::Reasons;
use super::document::Body;
use super::names::{Devices, Names};
use super::phrase::{Span, phrase};
use super::printer::Printer;

pub fn explain(names: Names, proof: &Inclusion, verified: Verified, devices: &mut Devices) -> Result<Body, Fault> {
    let mut printer = Printer::new(verified.grammar, names);
    let mut body = body(&mut printer, proof, &verified.terms)?;
    body.sections.push(printer.glossary());
    devices.append(&mut printer.devices);
    Ok(body)
}

fn body(printer: &mut Printer, proof: &Inclusion, terms: &[Term]) -> Result<Body, Fault> {
    let room = printer.names.room;
    let mut reasons = Reasons::new(Forms::new(printer, proof, terms), proof, terms);
    let (Some(forward), Some(backward)) = (reasons.resolve(proof.forward), reasons.resolve(proof.backward)) else {
        return Ok(Body { paragraphs: vec!["The two sides are one and the same term.".into()], ..Body::default() });
    };
    // Each of the two sections gets about half of the goals.
    let mut listing = Listing::new(&mut reasons, proof, room.for_rows(proof.goals.len() / 2));
    let summary = phrase![
        phrase!["Each word of the left side is one of the right, by ", Span::Link(listing.start_from(forward))],
        phrase![", and the other way round, by ", Span::Link(listing.start_from(backward))],
        format!(". The certificate has {}.", count(proof.goals.len(), "inclusion"))
    ];
    let [argument, bookkeeping] = listing.finish()?;
    let game = game::game(&mut reasons, [forward, backward], room)?;
    let sections = vec![reasons.forms.definitions()?, argument, bookkeeping];
    Ok(Body { paragraphs: vec![summary], sections, game, ..Body::default() })
}
