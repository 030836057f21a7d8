//! What `pdacert run` says of one start, in words and as JSON.

use pdacert_certs::statement::{Config, Label, Relation};
use pdacert_certs::{Statement, printable};
use pdacert_check::count;
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::chart::{Run, Stride, TooLarge, run};
use super::configuration::show_configuration;
use super::machine::{Aim, Machine};
use super::shortest::{Words, shortest_words};
use super::tuning::{SHOWN_LETTERS, SHOWN_STRIDES, WIDEST_ARROW};
use super::word::{Input, without_end_marker};

pub(crate) struct Report {
    /// False if a word was given, and the start does not accept it or cannot read it.
    pub is_success: bool,
    pub text: String,
    pub json: Value,
}

/// A position among the machine's starts, and the configuration there.
type Start<'s> = (usize, &'s Config);

impl Report {
    pub fn of_run(machine: &Machine, (position, start): Start, input: &Input, is_full: bool) -> Result<Self, TooLarge> {
        let statement = machine.statement;
        let run = run(machine, position, &input.labels, Aim::of(statement))?;
        let start = show_configuration(statement, start);
        let verb = match (statement.relation == Relation::Language, run.meets_aim) {
            (true, true) => "accepts",
            (true, false) => "does not accept",
            (false, true) => "can read",
            (false, false) => "cannot read",
        };
        let word = match without_end_marker(statement, &input.labels) {
            [] => "the empty word".to_owned(),
            labels => input.spell(statement, labels),
        };
        let mut lines = vec![format!("{start} {verb} {word}"), format!("  {start}")];
        let rows = rows(machine, &run, is_full);
        let width = rows.iter().map(|row| row.lead.width()).filter(|&width| width <= WIDEST_ARROW).max().unwrap_or(0);
        for Row { lead, configuration, .. } in &rows {
            let gap = " ".repeat(width.saturating_sub(lead.width()));
            lines.push(format!("    {lead}{gap} {configuration}").trim_end().to_owned());
        }
        lines.extend((!run.meets_aim).then(|| format!("  {}", obstacle(statement, &run, input))));
        let expected: Value = run.expected.iter().map(|&label| input.name(statement, label)).collect();
        let steps: Value = rows.into_iter().map(|row| row.json).collect();
        let json = json!({ "start": start, "accepted": run.meets_aim, "read": run.read, "expected": expected, "steps": steps });
        Ok(Self { is_success: run.meets_aim, text: text(&lines), json })
    }

    pub fn of_words(machine: &Machine, (position, start): Start, wanted: usize) -> Self {
        let statement = machine.statement;
        let start = show_configuration(statement, start);
        let own = shortest_words(machine, position, Aim::of(statement), wanted);
        let mut json = json!({ "start": start, "words": words_json(statement, &own), "complete": own.is_all });
        if statement.relation == Relation::Language {
            return Self { is_success: true, text: list(statement, &format!("{start} accepts"), &own), json };
        }
        let mut text = list(statement, &format!("{start} can read"), &own);
        // The words that can be read are all beginnings of each other; these show more of a model's shape.
        let emptying = shortest_words(machine, position, Aim::EmptyStack, wanted);
        if !emptying.words.is_empty() {
            text += &list(statement, &format!("{start} can empty its stack on"), &emptying);
        }
        json["emptying_words"] = words_json(statement, &emptying);
        Self { is_success: true, text, json }
    }
}

fn text(lines: &[String]) -> String {
    lines.iter().map(|line| printable(line) + "\n").collect()
}

struct Row {
    lead: String,
    configuration: String,
    json: Value,
}

fn rows(machine: &Machine, run: &Run, is_full: bool) -> Vec<Row> {
    let statement = machine.statement;
    let length = run.len();
    let hidden = if is_full || length <= SHOWN_STRIDES { 0..0 } else { SHOWN_STRIDES / 2..length - SHOWN_STRIDES / 2 };
    let mut rows = Vec::new();
    run.replay(
        machine,
        |position| !hidden.contains(&position),
        |position, stride, config| {
            if position == hidden.end && !hidden.is_empty() {
                let lead = format!("... {}; --full shows them", count(hidden.len(), "more step"));
                rows.push(Row { lead, configuration: String::new(), json: json!({ "left_out": hidden.len() }) });
            }
            let configuration = show_configuration(statement, &config);
            let (lead, json) = match stride {
                Stride::Step(label) => {
                    let letter = machine.letter(Some(label)).map(|label| Input::default().name(statement, label));
                    (
                        format!("-{}->", statement.show_label(label)),
                        json!({ "letter": letter, "configuration": configuration }),
                    )
                }
                Stride::Silence(steps) => {
                    let or_more = if steps == u64::MAX { " or more" } else { "" };
                    let json = json!({ "letter": null, "silent_steps": steps, "configuration": configuration });
                    (format!("... {steps}{or_more} silent steps lead to"), json)
                }
            };
            rows.push(Row { lead, configuration, json });
        },
    );
    rows
}

/// Why no run does better than this one.
fn obstacle(statement: &Statement, run: &Run, input: &Input) -> String {
    let Some(&next) = input.labels.get(run.read) else {
        let aim = if Aim::of(statement) == Aim::FinalState { "in a final state" } else { "with an empty stack" };
        return format!("The whole word is read, but no run on it ends {aim}.");
    };
    let mut expected: Vec<String> =
        run.expected.iter().take(SHOWN_LETTERS).map(|&it| input.show(statement, it)).collect();
    expected.extend((run.expected.len() > SHOWN_LETTERS).then(|| "others".to_owned()));
    let others = if expected.is_empty() {
        ", or any other letter".to_owned()
    } else {
        format!(", only {}", expected.join(" or "))
    };
    let place = if run.read == 0 { "at the start".to_owned() } else { format!("after {}", count(run.read, "letter")) };
    format!("Stuck {place}: no run can read {} next{others}.", input.show(statement, next))
}

fn words_json(statement: &Statement, words: &Words) -> Value {
    let name = |&label: &Label| Input::default().name(statement, label);
    words.words.iter().map(|word| without_end_marker(statement, word).iter().map(name).collect::<Value>()).collect()
}

fn list(statement: &Statement, subject: &str, Words { words, is_all, stopped_at }: &Words) -> String {
    let mut lines = vec![match (words.is_empty(), is_all, stopped_at) {
        (true, _, Some(length)) => format!("{subject} no word of fewer than {}", count(*length, "letter")),
        (true, ..) => format!("{subject} no word"),
        (false, true, _) => format!("{subject} just {}:", count(words.len(), "word")),
        (false, false, _) => format!("{subject} these words, the shortest first:"),
    }];
    let spell = |word: &Vec<Label>| Input::default().spell(statement, without_end_marker(statement, word));
    lines.extend(words.iter().map(|word| format!("  {}", spell(word))));
    match stopped_at {
        Some(_) => lines.push("  The search for longer words has met its limit.".to_owned()),
        None => lines.extend((!is_all).then(|| "  ...".to_owned())),
    }
    text(&lines)
}
