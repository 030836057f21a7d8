//! A Graphviz graph with one cluster per claim. Rows are nodes, and a reference to another row is a dashed edge.

use super::text::{spelled, unicode_sign};
use crate::explain::document::{Document, Section};
use crate::explain::phrase::{Phrase, Span, phrase};

/// A label is broken at the first blank past this column.
const LABEL_WIDTH: usize = 48;
/// Graphviz refuses a quoted string much longer than 16,000 bytes, so long ones are joined with `+`.
const STRING_CHARACTERS: usize = 2000;

pub fn write(document: &Document) -> String {
    let mut out = String::from("digraph certificate {\n");
    out += "  graph [fontname=\"Helvetica\", labelloc=t, labeljust=l, newrank=true];\n";
    out += "  node [fontname=\"Helvetica\", fontsize=11, shape=box, style=rounded];\n";
    out += "  edge [fontname=\"Helvetica\", fontsize=10];\n";
    out += &format!("  label={};\n", label(document.preface.iter().chain(&document.legend)));
    for (number, chapter) in document.chapters.iter().enumerate() {
        out += &format!("  subgraph cluster_{number} {{\n");
        let title = [phrase![&chapter.title, ": ", &chapter.headline]];
        out += &format!("    label={};\n", label(&title));
        let mut notes = chapter.body.paragraphs.clone();
        for section in &chapter.body.sections {
            if section.is_graph {
                write_graph(&mut out, number, section);
            } else {
                notes.extend([phrase![], section.title.into()]);
                notes.extend(section.rows.iter().map(|row| {
                    let anchor = row.name().map(|mark| phrase![Span::Mark(mark), " "]).unwrap_or_default();
                    let parts = [&row.lead, &row.text, &row.reason].into_iter().filter(|part| !part.is_empty());
                    anchor.then(Phrase::join(parts.cloned(), "  "))
                }));
            }
        }
        out += &format!("    n{number} [shape=note, style=solid, label={}];\n  }}\n", label(&notes));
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
            *out += &format!("    n{number}_{position} -> n{number}_{target} [style=dashed, color=gray50];\n");
        }
    }
}

/// Lines that are flush left, as one DOT string.
fn label<'p>(lines: impl IntoIterator<Item = &'p Phrase>) -> String {
    let (mut out, mut length) = (String::from("\""), 0);
    for line in lines {
        let mut column = 0;
        for character in spelled(line, unicode_sign).chars() {
            (column, length) = (column + 1, length + 1);
            match character {
                ' ' if column > LABEL_WIDTH => {
                    out += "\\l    ";
                    column = 0;
                }
                '"' | '\\' => out.extend(['\\', character]),
                // Graphviz reads entities even in plain strings.
                '&' => out += "&amp;",
                _ => out.push(character),
            }
            if length % STRING_CHARACTERS == 0 {
                out += "\" + \"";
            }
        }
        out += "\\l";
    }
    out + "\""
}
