//! A Graphviz graph with one cluster per claim. Rows are nodes, and a reference to another row is a dashed edge.

use super::text::{spelled, unicode_sign};
use crate::analysis::draw::quoted_lines;
use crate::explain::document::{Document, Row, Section};
use crate::explain::phrase::{Phrase, Span, phrase};
use crate::explain::tuning::{BLOCK_WIDTH, COLUMNS, LABEL_WIDTH, ROWS_AS_NODES, WIDE_LABEL_WIDTH};

const REFERENCE: &str = "style=dashed, color=gray50";

pub fn write(document: &Document) -> String {
    let mut out = String::from("digraph certificate {\n");
    out += "  graph [fontname=\"Helvetica\", labelloc=b, labeljust=l, newrank=true];\n";
    out += "  node [fontname=\"Helvetica\", fontsize=11, shape=box, style=rounded];\n";
    out += "  edge [fontname=\"Helvetica\", fontsize=10];\n";
    out += &format!("  label={};\n", wrapped(document.preface.iter().chain(&document.legend), WIDE_LABEL_WIDTH));
    for (number, chapter) in document.chapters.iter().enumerate() {
        out += &format!("  subgraph cluster_{number} {{\n");
        let title = [phrase![&chapter.title, ": ", &chapter.headline]];
        out += &format!("    labelloc=t;\n    label={};\n", wrapped(&title, WIDE_LABEL_WIDTH));
        let mut notes = chapter.body.paragraphs.clone();
        for section in &chapter.body.sections {
            if !section.is_graph {
                notes.extend([phrase![], section.title.into()].into_iter().chain(section.rows.iter().map(line)));
            } else if section.rows.len() <= ROWS_AS_NODES {
                write_graph(&mut out, number, section);
            } else {
                write_blocks(&mut out, number, section);
            }
        }
        out += &format!("    n{number} [shape=note, style=solid, label={}];\n  }}\n", label(&notes));
    }
    if !document.other_claims.rows.is_empty() {
        let lines: Vec<Phrase> = document.other_claims.rows.iter().map(line).collect();
        out += &format!("  others [shape=note, style=solid, label={}];\n", label(&lines));
    }
    out + "}\n"
}

fn write_graph(out: &mut String, number: usize, section: &Section) {
    let rows = &section.rows;
    let anchored = rows.iter().enumerate().filter_map(|(position, row)| Some((row.anchor?, position)));
    let anchors: foldhash::HashMap<_, usize> = anchored.collect();
    let mut ancestors: Vec<usize> = Vec::new();
    for (position, row) in rows.iter().enumerate() {
        ancestors.truncate(row.depth);
        let target = row.reason.links().find_map(|mark| anchors.get(&mark));
        let lead = match &row.lead.0[..] {
            [] => "\"\"".to_owned(),
            [Span::Arrow(action)] => label([action]),
            _ => label([&row.lead]),
        };
        let is_edge = row.text.is_empty() && target.is_some();
        if let Some(parent) = ancestors.last() {
            let child = target.filter(|_| is_edge).unwrap_or(&position);
            *out += &format!("    n{number}_{parent} -> n{number}_{child} [label={lead}];\n");
        }
        ancestors.push(position);
        if is_edge {
            continue;
        }
        let name = row.anchor.map(|mark| phrase![Span::Mark(mark), ":  "]).unwrap_or_default();
        let lines = [name.then(&row.text), row.reason.clone()];
        let style = if row.depth == 0 { ", style=\"rounded,filled\", fillcolor=\"#e8eef7\"" } else { "" };
        *out +=
            &format!("    n{number}_{position} [label={}{style}];\n", label(lines.iter().filter(|l| !l.is_empty())));
        if let Some(target) = target {
            *out += &format!("    n{number}_{position} -> n{number}_{target} [{REFERENCE}];\n");
        }
    }
}

/// A node for each row at the margin, with the rows under it. Its one edge comes from the first node that cites it.
fn write_blocks(out: &mut String, number: usize, section: &Section) {
    let blocks: Vec<&[Row]> = section.rows.chunk_by(|_, next| next.depth > 0).collect();
    let anchored = blocks.iter().enumerate().filter_map(|(position, block)| Some((block[0].anchor?, position)));
    let mut uncited: foldhash::HashMap<_, usize> = anchored.collect();
    for (position, block) in blocks.iter().enumerate() {
        let lines: Vec<Phrase> = block.iter().map(line).collect();
        *out += &format!("    n{number}_{position} [label={}];\n", wrapped(&lines, BLOCK_WIDTH));
        for mark in block.iter().flat_map(|row| row.reason.links()) {
            if let Some(target) = uncited.remove(&mark).filter(|&target| target > position) {
                *out += &format!("    n{number}_{position} -> n{number}_{target} [{REFERENCE}, constraint=false];\n");
            }
        }
        if let Some(above) = position.checked_sub(COLUMNS) {
            *out += &format!("    n{number}_{above} -> n{number}_{position} [style=invis, weight=10];\n");
        }
    }
}

fn line(row: &Row) -> Phrase {
    let anchor = row.name().map(|mark| phrase![Span::Mark(mark), " "]).unwrap_or_default();
    let parts = [&row.lead, &row.text, &row.reason].into_iter().filter(|part| !part.is_empty());
    phrase!["  ".repeat(row.depth), anchor, Phrase::join(parts.cloned(), "  ")]
}

fn label<'p>(phrases: impl IntoIterator<Item = &'p Phrase>) -> String {
    wrapped(phrases, LABEL_WIDTH)
}

/// Lines that are flush left, as one DOT string.
fn wrapped<'p>(phrases: impl IntoIterator<Item = &'p Phrase>, width: usize) -> String {
    let mut lines: Vec<String> = Vec::new();
    for phrase in phrases {
        let mut line = String::new();
        for word in spelled(phrase, unicode_sign).split_inclusive(' ') {
            if line.chars().count() > width {
                lines.push(std::mem::replace(&mut line, "        ".to_owned()));
            }
            line += word;
        }
        lines.push(line);
    }
    quoted_lines(lines.iter().map(|line| line.trim_end()), "\\l")
}
