//! Puts the chapters of a certificate together, within limits that hold for the whole document.

use pdacert_certs::statement::{Claim, Verdict};
use pdacert_certs::{AnyCertificate, Statement};
use pdacert_check::{Checker, count};

use super::chapter::chapter;
use super::document::{Chapter, Document, Room, Row, Section};
use super::names::{Device, Devices, Names, covering_symbols};
use super::phrase::{Phrase, Role, Sign, phrase};
use super::tuning::{FULL_GAME_FACTOR, ITEMS_IN_A_ROW, ROWS_PER_HEADING, limits};
use super::{AnyError, Error, Format, Options, legend};
use crate::analysis::draw::{Diagram, Extent};

pub fn compose(certificate: &AnyCertificate, options: &Options) -> Result<Document, AnyError> {
    let statement = &certificate.statement;
    let claims = chosen_claims(statement, options)?;
    let checker = Checker::new(statement).map_err(|why| Error::Rejected(None, why))?;
    let limits = limits(options.format);
    // A game may have no end, so even a whole proof comes with a bounded one.
    let (room, mut rows_left, mut positions_left) = if options.full {
        let room = Room { rows: usize::MAX, items: usize::MAX, positions: FULL_GAME_FACTOR * limits.game };
        (room, usize::MAX, FULL_GAME_FACTOR * limits.all_games)
    } else {
        (
            Room { rows: limits.section, items: ITEMS_IN_A_ROW, positions: limits.game },
            limits.document,
            limits.all_games,
        )
    };
    let names = Names { statement, room, covers_others: &covering_symbols(statement) };
    let mut devices = Devices::new();
    let mut chapters = Vec::new();
    let mut others = Vec::new();
    for (position, claim) in claims.iter().enumerate() {
        // Each claim may take a fair share of the positions that are left, or enough for a short play.
        let share = (positions_left / (claims.len() - position)).max(ITEMS_IN_A_ROW).min(positions_left);
        let names = Names { room: Room { positions: room.positions.min(share), ..room }, ..names };
        let is_shown = rows_left > 0;
        let chapter =
            chapter(&checker, names, claim, certificate.proofs.get(&claim.name), is_shown.then_some(&mut devices));
        let chapter = chapter.map_err(|why| AnyError::rejected(&claim.name, why))?;
        let rows: usize = chapter.body.sections.iter().map(|section| section.rows.len()).sum();
        rows_left = rows_left.saturating_sub(rows + ROWS_PER_HEADING);
        positions_left = positions_left.saturating_sub(chapter.body.game.positions.len());
        // A program is given every claim.
        if is_shown || options.format == Format::Json { &mut chapters } else { &mut others }.push(chapter);
    }
    devices.extend(chapters.iter().any(Chapter::has_powers).then_some(Device::Power));
    Ok(Document {
        preface: legend::preface(names, &certificate.statement_hash.to_hex()),
        diagram: (options.format == Format::Html).then(|| Diagram::new(statement, Extent::Summary)),
        model: legend::model(names),
        chapters,
        other_claims: other_claims(names, &others),
        legend: legend::legend(names, &devices),
    })
}

pub(super) fn chosen_claims<'s>(statement: &'s Statement, options: &Options) -> Result<Vec<&'s Claim>, Error> {
    if let Some(name) = options.claims.iter().find(|name| statement.claim(name).is_none()) {
        return Err(Error::NoSuchClaim(name.clone()));
    }
    Ok(statement
        .claims
        .iter()
        .filter(|claim| options.claims.is_empty() || options.claims.contains(&claim.name))
        .collect())
}

fn other_claims(names: Names, chapters: &[Chapter]) -> Section {
    let mut section = Section::list("Other claims", names.room);
    if chapters.is_empty() {
        return section;
    }
    let with = |verdict| chapters.iter().filter(|chapter| chapter.verdict == verdict).count();
    let [equivalent, inequivalent, unknown] = [Some(Verdict::Equivalent), Some(Verdict::Inequivalent), None].map(with);
    let tally = format!("{equivalent} equivalent, {inequivalent} inequivalent, {unknown} unknown");
    let [one, all] = ["--claim", "--full"].map(|option| names.name(Role::Code, option));
    let rows: [Phrase; 2] = [
        phrase![Sign::Ellipsis, format!(" {}: {tally}.", count(chapters.len(), "more claim"))],
        phrase!["Their proofs are checked, but left out; ", one, " shows one, and ", all, " all."],
    ];
    section.rows.extend(rows.map(|text| Row::plain(0, text)));
    for (position, chapter) in chapters.iter().enumerate() {
        if !section.has_room_for(0, chapters.len() - position, "claim") {
            break;
        }
        section.rows.push(Row::plain(0, phrase![&chapter.title, ": ", &chapter.headline]));
    }
    section
}
