//! Names that differ and look the same, by the confusable characters of Unicode's standard UTS #39.

use foldhash::HashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Whether a programmer's font keeps this name apart from all other plain ones, as it does `l`, `I` and `1`.
pub(super) fn is_plain(name: &str) -> bool {
    name.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'`')
}

/// What is left of a name to the eye.
pub(super) fn outline(name: &str) -> String {
    let mut narrow = String::new();
    for c in name.chars() {
        match c {
            // The block of full-width forms, which UTS #39 leaves to compatibility normalisation.
            '\u{FF00}'..='\u{FFEF}' => narrow.extend([c].into_iter().nfkc()),
            // UTS #39 pairs these with `a`, `y` and `o`, but mathematics uses both side by side. A mark keeps them apart.
            'α' | 'γ' | 'σ' => narrow.extend(['\u{1}', c]),
            '\t' => narrow.push(' '),
            _ => narrow.push(c),
        }
    }
    let mut outline: Vec<char> = unicode_security::skeleton(&narrow).collect();
    // An accent that is written twice is often drawn on itself.
    outline.dedup_by(|next, previous| next == previous && is_combining_mark(*next));
    outline.into_iter().collect()
}

/// Each name with an unusual character that looks like another of the names, and that other one.
///
/// The other is a name in plain ASCII if there is one, and else the first of its look. Repeats are passed over.
pub fn look_alikes<'a>(names: impl IntoIterator<Item = &'a str, IntoIter: Clone>) -> Vec<(&'a str, &'a str)> {
    let names = names.into_iter();
    let unusual: Vec<(&str, String)> =
        names.clone().filter(|name| !is_plain(name)).map(|name| (name, outline(name))).collect();
    if unusual.is_empty() {
        return Vec::new();
    }
    let mut models: HashMap<&str, &str> = unusual.iter().rev().map(|(name, outline)| (&**outline, *name)).collect();
    for name in names.filter(|name| is_plain(name)) {
        if let Some(model) = models.get_mut(outline(name).as_str()).filter(|model| !is_plain(model)) {
            *model = name;
        }
    }
    let mut seen = foldhash::HashSet::default();
    let pairs = unusual.iter().map(|(name, outline)| (*name, models[outline.as_str()]));
    pairs.filter(|&(name, model)| name != model && seen.insert(name)).collect()
}

/// The first character in which two names differ, as `U+0410`. It is taken from `name`, unless that has no more.
pub(super) fn difference(name: &str, twin: &str) -> String {
    let shared = name.chars().zip(twin.chars()).take_while(|(a, b)| a == b).count();
    let candidates = [name, twin].map(|text| text.chars().nth(shared));
    let unusual = candidates.into_iter().flatten().min_by_key(char::is_ascii);
    format!("U+{:04X}", unusual.map_or(0, u32::from))
}
