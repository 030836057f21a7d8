//! Files as editors save them.

use pdacert_certs::Problem;

use crate::{problem, read, statement};

const CLEAN: &str = "relation strong # é\ncafé 𝕏 -\"a b\"-> 状態 한\nclaim c: café 𝕏 ~ 状態\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_variant_is_the_clean_file() {
    let marked = format!("\u{FEFF}{CLEAN}");
    let mut variants = vec![marked.clone(), CLEAN.trim_end().to_owned(), CLEAN.replace(" 𝕏 ", "\t𝕏\t \t")];
    variants
        .extend(["\r\n", "\r", "\u{B}", "\u{C}", "\u{85}", "\u{2028}", "\u{2029}"].map(|end| CLEAN.replace('\n', end)));
    variants.extend(["\u{A0}", "\u{2003}", "\u{202F}", "\u{3000}"].map(|space| CLEAN.replace(' ', space)));
    variants.push(CLEAN.replace('é', "e\u{301}").replace('한', "\u{1112}\u{1161}\u{11AB}"));
    variants.push(CLEAN.replace("relation strong", "RELATION STRONG").replace("claim", "Claim"));
    let mut variants: Vec<Vec<u8>> = variants.into_iter().map(String::into_bytes).collect();
    for text in [CLEAN, &marked] {
        variants.extend([utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)]);
    }
    for variant in variants {
        assert_eq!(statement(&variant), statement(CLEAN), "{}", String::from_utf8_lossy(&variant));
    }
}

#[test]
fn every_line_break_ends_a_comment_in_ascii_too() {
    for end in ["\n", "\r", "\r\n", "\u{B}", "\u{C}"] {
        assert_eq!(statement(format!("# a comment{end}X -a-> X")).rules.len(), 1);
        assert_eq!(read(format!("{end}{end}?")).unwrap_err().line, 3);
    }
}

#[test]
fn a_legacy_code_page_is_refused_at_its_first_byte() {
    let error = read(b"\xEF\xBB\xBF# one\r\n# two\r\xC3\xA9 caf\xE9 -a-> q\r\nlast").unwrap_err();
    assert_eq!((error.line, error.column, error.problem), (3, 6, Problem::NotUtf8(0xE9)));
    assert_eq!(error.source_line, "é caf\u{FFFD} -a-> q");
}

#[test]
fn broken_utf16_is_refused_where_it_breaks() {
    for ending in [&[0x00, 0xD8, b'x', 0][..], b"x"] {
        let error = read([&utf16("\u{FEFF}#\nab", u16::to_le_bytes), ending].concat()).unwrap_err();
        assert_eq!((error.line, error.column, error.problem), (2, 3, Problem::NotUtf16));
    }
}

#[test]
fn no_name_holds_what_a_reader_cannot_see() {
    let invisible =
        "\0\u{1}\u{1B}\u{7F}\u{9F}\u{AD}\u{61C}\u{200B}\u{200E}\u{200F}\u{202A}\u{202E}\u{2060}\u{206F}\u{FEFF}";
    for c in invisible.chars() {
        for model in [format!("XX -a-> Y{c}"), format!("XX -a-> \"{c}\""), format!("XX -a{c}-> Y")] {
            assert_eq!(problem(model), Problem::Invisible(c));
        }
        assert_eq!(statement(format!("XX -a-> Y # {c}")).rules.len(), 1);
    }
    // Persian and the scripts of India need the two joiners.
    for c in "\u{200C}\u{200D}\u{2027}\u{2030}\u{2070}".chars() {
        assert_eq!(statement(format!("X -a{c}-> Y")).letters, [format!("a{c}")]);
    }
}
