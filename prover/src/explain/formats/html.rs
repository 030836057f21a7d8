//! One page without scripts: `details` folds the rows, and `:target` shows one position of the game at a time.

use foldhash::HashSet;
use pdacert_certs::printable;
use pdacert_certs::statement::Verdict;

use super::style::STYLE;
use super::text::unicode_sign;
use crate::explain::document::{Board, Chapter, Choice, Document, Pile, ReaderGame, Row, Section};
use crate::explain::phrase::{Mark, Phrase, Role, Span};
use crate::explain::tuning::UNFOLDED_ROWS;

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>A checked certificate</title>
"#;

#[derive(Default)]
struct Page {
    out: String,
    /// The current chapter, from 1. It starts every id, so that no id holds a name of the model.
    chapter: usize,
    anchors: HashSet<Mark>,
}

pub fn write(document: &Document) -> String {
    let out = format!("{HEAD}<style>{STYLE}</style>\n</head>\n<body>\n<h1>A checked certificate</h1>\n");
    let mut page = Page { out, ..Page::default() };
    page.paragraphs(&document.preface);
    if document.chapters.len() > 1 {
        page.out += "<nav><ol>\n";
        for (number, chapter) in (1..).zip(&document.chapters) {
            let title = page.markup(&chapter.title);
            let headline = page.markup(&chapter.headline);
            page.out += &format!("<li><a href=\"#c{number}\">{title}</a>: {headline}</li>\n");
        }
        page.out += "</ol></nav>\n";
    }
    if let Some(diagram) = &document.diagram {
        let figure = format!("<figure>\n{}</figure>", diagram.to_svg());
        page.out += &format!("<details open><summary>The diagram</summary>\n{figure}</details>\n");
    }
    page.out += &format!("<details class=\"model\"><summary>{}</summary>\n", document.model.title);
    page.rows(&document.model);
    page.out += "</details>\n";
    document.chapters.iter().for_each(|chapter| page.chapter(chapter));
    if !document.other_claims.rows.is_empty() {
        page.out += &format!("<h2>{}</h2>\n", document.other_claims.title);
        page.rows(&document.other_claims);
    }
    if !document.legend.is_empty() {
        page.out += "<h2>Notation</h2>\n";
        page.paragraphs(&document.legend);
    }
    page.out + "</body>\n</html>\n"
}

fn escape(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn mark(Mark { stem, number, primes }: Mark) -> String {
    let number = number.map(|number| format!("<sub>{number}</sub>")).unwrap_or_default();
    format!("<var>{stem}{number}{}</var>", "′".repeat(primes))
}

impl Page {
    fn id(&self, mark: Mark) -> String {
        format!("c{}-{}", self.chapter, Mark { primes: 0, ..mark })
    }

    fn markup(&self, phrase: &Phrase) -> String {
        let span = |span: &Span| match span {
            Span::Prose(words) => escape(words),
            Span::Name(role, name) => {
                let class = match role {
                    Role::State => " class=\"state\"",
                    Role::Letter => " class=\"letter\"",
                    Role::Symbol | Role::Code => "",
                };
                // A name in a right-to-left script must not reorder its neighbours.
                format!("<bdi{class}>{}</bdi>", escape(name))
            }
            Span::Sign(sign) => unicode_sign(*sign).to_owned(),
            Span::Link(target) if self.anchors.contains(target) => {
                format!("<a href=\"#{}\">{}</a>", self.id(*target), mark(*target))
            }
            Span::Mark(made_up) | Span::Link(made_up) => mark(*made_up),
            Span::Power(exponent) => format!("<sup>{exponent}</sup>"),
            Span::Arrow(label) => format!("<span class=\"move\">—{}→</span>", self.markup(label)),
        };
        phrase.0.iter().map(span).collect()
    }

    /// For the inside of a link, which may not hold another.
    fn unlinked(&mut self, phrase: &Phrase) -> String {
        let anchors = std::mem::take(&mut self.anchors);
        let text = self.markup(phrase);
        self.anchors = anchors;
        text
    }

    fn paragraphs(&mut self, paragraphs: &[Phrase]) {
        paragraphs.iter().for_each(|paragraph| self.out += &format!("<p>{}</p>\n", self.markup(paragraph)));
    }

    fn chapter(&mut self, chapter: &Chapter) {
        self.chapter += 1;
        self.anchors = chapter.anchors();
        let class = match chapter.verdict {
            Some(Verdict::Equivalent) => "equivalent",
            Some(Verdict::Inequivalent) => "inequivalent",
            None => "unknown",
        };
        let title = self.markup(&chapter.title);
        let headline = self.markup(&chapter.headline);
        self.out += &format!("<section id=\"c{}\">\n<h2>Claim {title}</h2>\n", self.chapter);
        self.out += &format!("<p class=\"headline {class}\">{headline}</p>\n");
        self.paragraphs(&chapter.body.paragraphs);
        for section in &chapter.body.sections {
            self.out += &format!("<h3>{}</h3>\n", escape(section.title));
            self.rows(section);
        }
        if !chapter.body.game.positions.is_empty() {
            self.game(&chapter.body.game);
        }
        self.out += "</section>\n";
    }

    fn rows(&mut self, section: &Section) {
        let mut open: Vec<usize> = Vec::new();
        for (position, row) in section.rows.iter().enumerate() {
            while open.pop_if(|depth| *depth >= row.depth).is_some() {
                self.out += "</details>\n";
            }
            let cells = self.cells(row);
            if section.rows.get(position + 1).is_some_and(|next| next.depth > row.depth) {
                let is_folded = row.depth == 0 && position > 0 && section.rows.len() > UNFOLDED_ROWS;
                self.out += &format!("<details{}><summary{cells}</summary>\n", if is_folded { "" } else { " open" });
                open.push(row.depth);
            } else {
                self.out += &format!("<div{cells}</div>\n");
            }
        }
        self.out += &"</details>\n".repeat(open.len());
    }

    /// The rest of the opening tag, and the contents.
    fn cells(&self, row: &Row) -> String {
        let id = row.anchor.map(|anchor| format!(" id=\"{}\"", self.id(anchor))).unwrap_or_default();
        let name = row.name().map(|anchor| format!("<b>{}</b> ", mark(anchor))).unwrap_or_default();
        let [lead, text, reason] = [&row.lead, &row.text, &row.reason].map(|phrase| self.markup(phrase));
        format!(" class=\"row\"{id}><span>{name}{lead} {text}</span><i>{reason}</i>")
    }

    fn board(&self, board: &Board) -> String {
        let right = board.right.iter().map(|(sign, pile)| format!("<p>{}</p>{}", unicode_sign(*sign), self.pile(pile)));
        format!("<div class=\"board\">{}{}</div>\n", self.pile(&board.left), right.collect::<String>())
    }

    fn pile(&self, pile: &Pile) -> String {
        let cells: String = pile.cells.iter().map(|cell| format!("<li>{}</li>", self.markup(cell))).collect();
        format!("<div class=\"stack\"><p>{}</p><ol>{cells}</ol></div>", self.markup(&pile.state))
    }

    fn game(&mut self, game: &ReaderGame) {
        let chapter = self.chapter;
        let last = game.positions.len();
        self.out += &format!("<h3>Play it</h3>\n<p>{}</p>\n<div class=\"game\">\n", self.markup(&game.rules));
        let link = |page: &mut Self, text: &Phrase, to: usize| {
            format!("<a class=\"choice\" href=\"#c{chapter}-play{}\">{}</a>\n", to.min(last), page.unlinked(text))
        };
        let again = format!("<p class=\"again\"><a href=\"#c{chapter}-play0\">Start again</a></p>");
        let lost = "<p class=\"lost\">You lose.</p>\n";
        for (number, position) in game.positions.iter().enumerate() {
            let mut body = self.board(&position.board);
            body += &format!("<p>{}</p>\n", self.markup(&position.prompt));
            for choice in &position.choices {
                body += &match choice {
                    Choice::Go(text, to) => link(self, text, *to),
                    Choice::Answered(text, reply, ways_on) => {
                        let ways: String = ways_on.iter().map(|(text, to)| link(self, text, *to)).collect();
                        let text = self.unlinked(text);
                        let reply = self.markup(reply);
                        format!(
                            "<details name=\"c{chapter}-move\"><summary class=\"choice\">{text}</summary>\
                             <p>{reply}</p>\n{}</details>\n",
                            if ways.is_empty() { lost } else { &ways }
                        )
                    }
                };
            }
            if position.left_out > 0 {
                body += &format!("<p>… and {} more, which this page has no room for.</p>\n", position.left_out);
            } else if position.choices.is_empty() {
                body += lost;
            }
            self.out += &format!("<div class=\"position\" id=\"c{chapter}-play{number}\">\n{body}{again}</div>\n");
        }
        let beyond = "<p>The play goes on, but this page has no room for more of it.</p>";
        self.out += &format!("<div class=\"position\" id=\"c{chapter}-play{last}\">\n{beyond}{again}</div>\n</div>\n");
    }
}
