//! Tells the kinds of file apart.

use std::path::Path;

use memchr::memmem;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Model,
    Aldebaran,
    Jflap,
    Bnf,
    Yacc,
    BisonReport,
}

const EXTENSIONS: [(&str, Format); 8] = [
    ("pda", Format::Model),
    ("aut", Format::Aldebaran),
    ("jff", Format::Jflap),
    ("jflap", Format::Jflap),
    ("bnf", Format::Bnf),
    ("y", Format::Yacc),
    ("yy", Format::Yacc),
    ("ypp", Format::Yacc),
];

/// Whether the name ends in the extension of a kind of file that can be read, in any letter case.
pub fn is_readable(path: &Path) -> bool {
    Format::by_extension(path).is_some()
}

impl Format {
    fn by_extension(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        EXTENSIONS.into_iter().find(|(known, _)| extension.eq_ignore_ascii_case(known)).map(|(_, format)| format)
    }

    /// A beginning that no model can have decides; else the extension does; else a line `%%` tells a yacc grammar.
    pub fn of(file: &str, bytes: &[u8]) -> Self {
        // Dropping all but printable ASCII sees through byte-order marks, UTF-16 and blanks.
        let visible = bytes.iter().filter(|byte| byte.is_ascii_graphic());
        let beginning: Vec<u8> = visible.take(256).map(u8::to_ascii_lowercase).collect();
        let is_xml =
            [&b"<?xml"[..], b"<!--", b"<structure>", b"<bison-xml-report"].iter().any(|tag| beginning.starts_with(tag));
        let is_header =
            beginning.strip_prefix(b"des(").is_some_and(|rest| rest.first().is_some_and(u8::is_ascii_digit));
        match Self::by_extension(Path::new(file)) {
            // A grammar may start with a nonterminal `<structure>`.
            Some(Self::Bnf) if beginning.starts_with(b"<structure>") => Self::Bnf,
            _ if is_xml && memmem::find(&beginning, b"<bison-xml-report").is_some() => Self::BisonReport,
            _ if is_xml => Self::Jflap,
            // An empty model is legal, but this is what a failed run of bison leaves.
            None if beginning.is_empty() && file.to_ascii_lowercase().ends_with(".xml") => Self::BisonReport,
            Some(Self::Model) => Self::Model,
            _ if is_header => Self::Aldebaran,
            Some(format) => format,
            None if memmem::find(bytes, b"\n%%").is_some() || bytes.starts_with(b"%%") => Self::Yacc,
            None => Self::Model,
        }
    }

    /// Whether such a file describes a language, rather than a behaviour.
    pub fn is_language(self) -> bool {
        !matches!(self, Self::Model | Self::Aldebaran)
    }
}
