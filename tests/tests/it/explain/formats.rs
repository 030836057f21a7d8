//! Each format is well formed, and the model's names stay text in it.

use std::collections::{BTreeMap, HashSet};

use pdacert::explain::Format;
use pdacert::settle::Options;
use pdacert_certs::proof::Proof;
use pdacert_certs::{Certificate, file};
use serde_json::Value;

use super::{archived, prove, render};

pub const HOSTILE_NAMES: &str = r#"
"<script>" "\\input" -"a_b%"-> "<script>" "\\input" "$x^2$"
"<script>" "\\input" -"</p>&amp;"-> состояние
состояние "$x^2$" -"\"}{\\N"-> состояние
состояние Z -数据-> Ωμέγα
éñß V1 -"a_b%"-> éñß V1 α
éñß V1 -"</p>&amp;"-> שלום
שלום α -"\"}{\\N"-> שלום
שלום ⊥ -数据-> Ωμέγα
claim "<b>same</b> 100%": "<script>" "\\input" Z ~ éñß V1 ⊥
claim "\\end{document}": "<script>" "\\input" Z !~ éñß V1 "~#&"
"#;

fn hostile() -> Certificate {
    let certificate = prove(HOSTILE_NAMES, Options::default());
    assert_eq!(certificate.proofs.len(), 2);
    certificate
}

/// What stands between each `open` and the next `close`.
pub fn enclosed<'t>(text: &'t str, open: &'t str, close: char) -> impl Iterator<Item = &'t str> {
    text.split(open).skip(1).map(move |rest| rest.split(close).next().unwrap())
}

/// Only our own elements, properly nested; no two ids alike; and every link leads to a place on the page.
pub fn check_page(page: &str) {
    let known = "html head title style body h1 h2 h3 p nav ol li a section details summary div span bdi var sub sup b i \
         figure svg g text";
    let mut open = Vec::new();
    let is_shape =
        |tag: &str| ["rect ", "path ", "polygon "].iter().any(|it| tag.starts_with(it) && tag.ends_with('/'));
    for tag in
        enclosed(page, "<", '>').filter(|tag| !tag.starts_with("meta ") && *tag != "!DOCTYPE html" && !is_shape(tag))
    {
        let name = tag.split(' ').next().unwrap();
        if let Some(name) = name.strip_prefix('/') {
            assert_eq!(open.pop(), Some(name));
        } else {
            assert!(known.split(' ').any(|known| known == name), "<{tag}>");
            assert!(name != "a" || !open.contains(&"a"), "a link within a link");
            open.push(name);
        }
    }
    assert!(open.is_empty(), "{open:?}");
    let mut ids = HashSet::new();
    enclosed(page, " id=\"", '"').for_each(|id| assert!(ids.insert(id), "two of {id}"));
    enclosed(page, " href=\"", '"')
        .for_each(|to| assert!(to.strip_prefix('#').is_some_and(|id| ids.contains(id)), "{to}"));
}

#[test]
fn every_page_is_sound_and_has_a_game() {
    for (name, certificate) in archived() {
        let page = render(&certificate, Format::Html);
        check_page(&page);
        assert_eq!(page.matches("<svg").count(), 1, "{name}");
        assert_eq!(page.matches("class=\"game\"").count(), certificate.proofs.len(), "{name}");
    }
}

#[test]
fn the_games_follow_the_certified_strategies() {
    let archived = archived();
    for name in ["attack-silent", "formula", "match-path", "partition", "cancel-guarded", "word-final-state"] {
        let page = render(&archived[name], Format::Html);
        let game = page.split_once("Play it").unwrap().1.split_once("</section>").unwrap().0;
        let words: String = game
            .split('<')
            .filter_map(|piece| piece.split_once('>'))
            .map(|(tag, text)| {
                let id = enclosed(tag, " id=\"c1-", '"').map(|id| format!("== {id}"));
                let link = enclosed(tag, " href=\"#c1-", '"').map(|to| format!("[{to}] "));
                let cell = (tag == "li").then(|| "|".to_owned());
                let stack = (tag == "div class=\"stack\"" || tag == "/ol").then(|| " ".to_owned());
                id.chain(link).chain(cell).chain(stack).collect::<String>() + text
            })
            .collect();
        insta::assert_snapshot!(format!("game-{name}"), words);
    }
}

#[test]
fn names_stay_text_in_html() {
    let page = render(&hostile(), Format::Html);
    check_page(&page);
    for escaped in ["&lt;script&gt;", "&lt;/p&gt;&amp;amp;", "&quot;&lt;b&gt;same&lt;/b&gt; 100%&quot;", "数据"] {
        assert!(page.contains(escaped), "{escaped}");
    }
}

#[test]
fn names_stay_text_in_latex() {
    let document = render(&hostile(), Format::Latex);
    assert!(document.is_ascii() && !document.contains("\\input") && !document.contains("\\N"));
    assert_eq!(document.matches("\\end{document}").count(), 1);
    let body =
        document.split_once("\\raggedright").unwrap().1.split_once("\\par\\endgroup").unwrap().0.replace("%\n", "");
    assert!(!body.contains(['%', '#', '&', '<', '"']), "{body}");
    assert_eq!(body.matches('{').count(), body.matches('}').count());
    for spelled in
        [r"a{\char95}{}b{\char37}{}", r"\'{e}\~{n}\ss{}", r"$\Omega$", r"\pdacyrillic{115}", r"\pdachar{6570}"]
    {
        assert!(body.contains(spelled), "{spelled}");
    }
}

#[test]
fn names_stay_text_in_dot() {
    let graph = render(&hostile(), Format::Dot);
    let outside_strings: String = graph.replace("\\\\", "").replace("\\\"", "").split('"').step_by(2).collect();
    assert!(outside_strings.is_ascii() && !outside_strings.contains(['<', '\\', '%', '&']), "{outside_strings}");
    assert!(graph.contains(r"\\input") && graph.contains("</p>&amp;amp;"), "{graph}");
}

#[test]
fn made_up_names_differ_from_the_models() {
    let text = render(&hostile(), Format::Text);
    assert!(text.contains("\\input α'") && !text.contains("\\input α "), "{text}");
}

#[test]
fn json_has_all_of_the_certificate() {
    for certificate in archived().into_values().chain([hostile()]) {
        let json: Value = serde_json::from_str(&render(&certificate, Format::Json)).unwrap();
        let proof = |claim: &Value| {
            Some((claim["name"].as_str()?.to_owned(), serde_json::from_value(claim["proof"].clone()).ok()?))
        };
        let proofs: BTreeMap<String, Proof> = json["claims"].as_array().unwrap().iter().filter_map(proof).collect();
        assert_eq!(file::decode(&file::encode(json["statement"].as_str().unwrap(), &proofs)).unwrap(), certificate);
        assert_eq!(json["statement_hash"], certificate.statement_hash.to_string());
    }
}

#[test]
fn one_proof_in_latex_dot_and_json() {
    let certificate = &archived()["attack-silent"];
    insta::assert_snapshot!("latex", render(certificate, Format::Latex));
    insta::assert_snapshot!("dot", render(certificate, Format::Dot));
    insta::assert_snapshot!("json", render(certificate, Format::Json));
}
