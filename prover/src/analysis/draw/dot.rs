//! A diagram for Graphviz.

use super::diagram::{Diagram, Edge, Kind, Node};

/// Graphviz refuses a quoted string much longer than 16,000 bytes, so long ones are joined with `+`.
const STRING_CHARACTERS: usize = 2000;

/// One DOT string. `line_end` is `\n` for centred lines, and `\l` for lines that are flush left.
pub(crate) fn quoted_lines(lines: impl IntoIterator<Item = impl AsRef<str>>, line_end: &str) -> String {
    let mut out = String::from("\"");
    let mut length = 0;
    for line in lines {
        for character in line.as_ref().chars() {
            match character {
                '"' | '\\' => out.extend(['\\', character]),
                // Graphviz reads entities even in plain strings.
                '&' => out += "&amp;",
                _ => out.push(character),
            }
            length += 1;
            if length % STRING_CHARACTERS == 0 {
                out += "\" + \"";
            }
        }
        out += line_end;
    }
    out + "\""
}

impl Diagram {
    pub fn to_dot(&self) -> String {
        let mut out = String::from("digraph automaton {\n  rankdir=LR;\n");
        out += "  graph [fontname=\"Helvetica\", fontsize=11];\n";
        out += "  node [fontname=\"Helvetica\"];\n";
        out += "  edge [fontname=\"Helvetica\", fontsize=11];\n";
        if !self.caption.is_empty() {
            out += &format!("  label={};\n", quoted_lines(&self.caption, "\\n"));
        }
        for (number, Node { kind, text }) in self.nodes.iter().enumerate() {
            let is_short = text.chars().count() <= 4;
            let look = match kind {
                Kind::Plain if is_short => "shape=circle",
                Kind::Plain => "shape=ellipse",
                Kind::Final if is_short => "shape=doublecircle",
                Kind::Final => "shape=ellipse, peripheries=2",
                Kind::Start => "shape=none, width=0, height=0, fontsize=11",
                Kind::Rest => "shape=box, style=\"rounded,dashed\"",
            };
            out += &format!("  n{number} [{look}, label={}];\n", quoted_lines([text], ""));
        }
        for Edge { from, to, lines } in &self.edges {
            let look = match self.nodes[*to].kind {
                Kind::Rest => " [style=dashed, color=gray50]".to_owned(),
                _ if lines.is_empty() => String::new(),
                _ => format!(" [label={}]", quoted_lines(lines, "\\n")),
            };
            out += &format!("  n{from} -> n{to}{look};\n");
        }
        out + "}\n"
    }
}
