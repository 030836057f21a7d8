//! A LaTeX document that needs no package. The part between the two scissors lines stands on its own in an appendix.

use super::latex_letters::{greek, letters};
use crate::explain::document::{Document, Section};
use crate::explain::phrase::{Mark, Phrase, Role, Sign, Span};
use crate::explain::tuning::SOURCE_WIDTH;

const PREAMBLE: &str = r"\documentclass[a4paper]{article}
\addtolength{\textwidth}{4cm}\addtolength{\oddsidemargin}{-2cm}
\addtolength{\textheight}{4cm}\addtolength{\topmargin}{-2cm}
\begin{document}
% ---8<--- Paste from here. Define any of these commands earlier to change the look.
\begingroup
\providecommand{\pdaname}[1]{\texttt{#1}}
\providecommand{\pdastate}[1]{\texttt{\slshape #1}}
\providecommand{\pdamove}[1]{${-}\mkern-6mu{-}$\,#1\,${\rightarrow}$}
% A character that pdflatex has no font for, by its code point in hexadecimal.
\providecommand{\pdachar}[1]{{\setlength{\fboxsep}{1pt}\fbox{\upshape\tiny #1}}}
\providecommand{\pdacyrillic}[1]{{\font\pdafont=wncyr10 \pdafont\char#1\relax\kern0pt}}
% Depth, name, text, reason.
\providecommand{\pdarow}[4]{\par{\leftskip=\dimexpr 4.5em + 1.2em * #1\relax \rightskip=0pt plus 1fil \parfillskip=0pt
  \noindent\hspace*{-\leftskip}\makebox[\dimexpr\leftskip - 1.5em\relax][l]{#2}#3\nobreak\hfill\penalty50\hspace*{1.5em}\nobreak
  \hfill\mbox{\itshape #4}\par}}
\setlength{\parindent}{0pt}\raggedright
";

const POSTAMBLE: &str = "\\par\\endgroup\n% --->8--- Paste up to here.\n\\end{document}\n";

pub fn write(document: &Document) -> String {
    let mut out = String::from(PREAMBLE);
    paragraphs(&mut out, &document.preface);
    write_section(&mut out, &document.model);
    for chapter in &document.chapters {
        out += &format!("\n\\subsection*{{Claim {}}}\n", markup(&chapter.title));
        paragraphs(&mut out, std::slice::from_ref(&chapter.headline));
        paragraphs(&mut out, &chapter.body.paragraphs);
        chapter.body.sections.iter().for_each(|section| write_section(&mut out, section));
    }
    write_section(&mut out, &document.other_claims);
    if !document.legend.is_empty() {
        out += "\n\\subsection*{Notation}\n";
        paragraphs(&mut out, &document.legend);
    }
    out + POSTAMBLE
}

fn paragraphs(out: &mut String, paragraphs: &[Phrase]) {
    paragraphs.iter().for_each(|paragraph| *out += &format!("{}\\par\\smallskip\n", markup(paragraph)));
}

fn write_section(out: &mut String, section: &Section) {
    if section.rows.is_empty() {
        return;
    }
    *out += &format!("\\subsubsection*{{{}}}\n", letters(section.title, false));
    for row in &section.rows {
        let name = row.name().map(mark).unwrap_or_default();
        let gap = if row.lead.is_empty() || row.text.is_empty() { "" } else { "\\enspace{}" };
        let [lead, text, reason] = [&row.lead, &row.text, &row.reason].map(markup);
        let space = if row.anchor.is_some() && section.is_graph { "\\smallskip" } else { "" };
        *out += &format!("{space}\\pdarow{{{}}}{{{name}}}{{{lead}{gap}{text}}}{{{reason}}}\n", row.depth);
    }
}

fn markup(phrase: &Phrase) -> String {
    let mut out = String::new();
    let mut line_start = 0;
    for span in &phrase.0 {
        out += &match span {
            Span::Prose(words) => prose(words),
            Span::Name(Role::State, name) => format!("\\pdastate{{{}}}", letters(name, true)),
            Span::Name(_, name) => format!("\\pdaname{{{}}}", letters(name, true)),
            Span::Sign(which) => sign(*which).to_owned(),
            Span::Mark(made_up) | Span::Link(made_up) => mark(*made_up),
            Span::Power(exponent) => format!("$^{{{exponent}}}$"),
            Span::Arrow(label) => format!("\\pdamove{{{}}}", markup(label)),
        };
        if out.len() - line_start > SOURCE_WIDTH && out.ends_with(' ') {
            out.pop();
            out.push('\n');
            line_start = out.len();
        }
    }
    out
}

/// Our own words, whose quotation marks come in pairs.
fn prose(words: &str) -> String {
    let pieces = words.split('"').map(|piece| letters(piece, false));
    let marks = [""].into_iter().chain(["``", "''"].into_iter().cycle());
    marks.zip(pieces).map(|(mark, piece)| mark.to_owned() + &piece).collect()
}

fn mark(Mark { stem, number, primes }: Mark) -> String {
    let stem = match stem {
        '_' => "\\mbox{\\ttfamily\\char95}".to_owned(),
        '*' => "{*}".to_owned(),
        _ => greek(stem).map_or(stem.to_string(), str::to_owned),
    };
    let number = number.map(|number| format!("_{{{number}}}")).unwrap_or_default();
    format!("${stem}{}{number}$", "'".repeat(primes))
}

fn sign(sign: Sign) -> &'static str {
    match sign {
        Sign::Equivalent => "$\\simeq$",
        Sign::Inequivalent => "$\\not\\simeq$",
        Sign::Included => "$\\subseteq$",
        Sign::Tau => "$\\tau$",
        Sign::EmptyStack => "$\\varepsilon$",
        Sign::Ellipsis => "\\ldots{}",
        Sign::True => "\\textsf{true}",
        Sign::False => "\\textsf{false}",
        Sign::Not => "$\\neg$",
        Sign::And => "$\\wedge$",
        Sign::Or => "$\\vee$",
        Sign::Until => "\\textsf{until}",
        Sign::OpenDiamond => "\\allowbreak$\\langle$",
        Sign::CloseDiamond => "$\\rangle$",
        Sign::OpenBox => "\\allowbreak$[$",
        Sign::CloseBox => "$]$",
    }
}
