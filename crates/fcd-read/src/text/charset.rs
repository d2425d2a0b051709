//! Character encodings by any of their usual names.

use std::borrow::Cow;

use encoding_rs::Encoding;
use oem_cp::code_table::DECODING_TABLE_CP_MAP;

use crate::words::UNDECODED;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Charset {
    /// One that browsers know.
    Web(&'static Encoding),
    /// A DOS code page, by its number.
    Dos(u16),
}

/// What programs put before the number of a code page.
const PREFIXES: [&str; 9] = ["codepage", "windows", "win", "ansi", "oem", "dos", "ibm", "ms", "cp"];

impl Charset {
    /// The encoding with this name, as `--encoding`, an XML declaration or a `.cpg` file spells it.
    pub(crate) fn named(name: &str) -> Option<Charset> {
        let web = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
        if let Some(encoding) = web(name) {
            return Some(Charset::Web(encoding));
        }
        let bare = name.to_ascii_lowercase().replace(|c: char| !c.is_ascii_alphanumeric(), "");
        let page = PREFIXES.iter().fold(&*bare, |rest, prefix| rest.trim_start_matches(prefix));
        let label = match page {
            "65001" | "utf8" | "utf8sig" | "utf8bom" => "utf-8",
            "1200" | "utf16" | "utf16le" => "utf-16le",
            "1201" | "utf16be" => "utf-16be",
            "932" | "shiftjis" => "shift_jis",
            "936" => "gbk",
            "54936" => "gb18030",
            "949" | "euckr" => "euc-kr",
            "950" => "big5",
            "20932" | "eucjp" => "euc-jp",
            "866" => "ibm866",
            "20866" | "koi8r" => "koi8-r",
            "21866" | "koi8u" => "koi8-u",
            "10000" | "macroman" => "macintosh",
            "10007" | "maccyrillic" => "x-mac-cyrillic",
            "28591" => "latin1",
            "28592" => "latin2",
            "28605" | "latin9" => "iso-8859-15",
            _ if page.starts_with("8859") => &format!("iso{page}"),
            _ => page,
        };
        let known = web(label).or_else(|| web(&format!("windows-{page}"))).map(Charset::Web);
        let dos = page.parse().ok().filter(|page| DECODING_TABLE_CP_MAP.contains_key(page));
        known.or(dos.map(Charset::Dos))
    }

    /// Bytes that mean nothing become [`UNDECODED`].
    pub(crate) fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        let (text, is_damaged) = match self {
            Charset::Web(encoding) => encoding.decode_without_bom_handling(bytes),
            Charset::Dos(page) => {
                (DECODING_TABLE_CP_MAP[&page].decode_string_lossy(bytes).into(), true)
            }
        };
        if is_damaged { text.replace('\u{FFFD}', &UNDECODED.to_string()).into() } else { text }
    }
}

#[test]
fn usual_names_are_known() {
    let cases = [
        ("cp850", "CP850 850 IBM850 ibm-850 OEM-850 dos850"),
        ("cp437", "cp437 IBM437"),
        ("UTF-8", "utf8 UTF_8 utf-8-sig 65001"),
        ("windows-1252", "latin-1 latin_1 ISO-8859-1 88591 cp1252 WIN1252 ANSI_1252 1252"),
        ("ISO-8859-15", "latin9 iso8859_15 8859-15"),
        ("Shift_JIS", "cp932 SJIS shift-jis"),
        ("macintosh", "mac_roman MacRoman"),
    ];
    for (expected, names) in cases {
        for name in names.split(' ') {
            assert_eq!(Charset::named(name), Some(Charset::named(expected).unwrap()), "{name}");
        }
    }
}
