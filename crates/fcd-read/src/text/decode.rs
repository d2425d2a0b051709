//! Bytes to text, in the one place that knows about encodings.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::charset::Charset;
use crate::error::{Error, Result, fail};

/// UTF-16 without a byte-order mark shows in the zero bytes of its ASCII characters.
pub(crate) fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [1..=255, 0, _, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, 0, _, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// Decodes by the byte-order mark, else as `stated`, else as UTF-8, else by a guess with a notice.
/// Lines end in `\n` or `\r\n` in the result.
pub(crate) fn decode<'a>(
    bytes: &'a [u8],
    stated: Option<Charset>,
    notices: &mut Vec<String>,
) -> Result<Cow<'a, str>> {
    if bytes.starts_with(&[0xFF, 0xFE, 0, 0]) || bytes.starts_with(&[0, 0, 0xFE, 0xFF]) {
        fail!("the text is UTF-32; save it as UTF-8");
    }
    let (marked, mark_length) = Encoding::for_bom(bytes).unzip();
    let bytes = &bytes[mark_length.unwrap_or(0)..];
    let evident = marked.or_else(|| unmarked_utf16(bytes)).map(Charset::Web);
    let encoding = evident.or(stated).or_else(|| declared(bytes));
    let encoding = encoding.unwrap_or_else(|| guess(bytes, notices));
    let (text, damaged) = encoding.decode(bytes);
    if damaged {
        let line = text.split('\u{FFFD}').next().map_or(0, |good| good.matches('\n').count());
        let cause = format!("the text is not valid {}", encoding.name());
        return Err(Error::new(cause).on_line(line + 1));
    }
    // DOS programs mark the end of a file.
    let text = match text {
        Cow::Borrowed(text) => text.trim_end_matches('\x1A').into(),
        Cow::Owned(text) if text.ends_with('\x1A') => {
            text.trim_end_matches('\x1A').to_owned().into()
        }
        other => other,
    };
    // Old Mac programs end lines with a carriage return alone.
    Ok(if !text.contains('\n') && text.contains('\r') {
        text.replace('\r', "\n").into()
    } else {
        text
    })
}

/// UTF-8 if the bytes are valid as that, and else the likeliest code page.
pub(crate) fn guess(bytes: &[u8], notices: &mut Vec<String>) -> Charset {
    if Encoding::utf8_valid_up_to(bytes) == bytes.len() {
        return Charset::Web(UTF_8);
    }
    // A few accents are too little for a detector, which then picks rare code pages.
    let encoding = if bytes.windows(3).any(|run| run.iter().all(|byte| !byte.is_ascii())) {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(bytes, true);
        detector.guess(None, Utf8Detection::Deny)
    } else {
        WINDOWS_1252
    };
    notices.push(format!(
        "the text is not UTF-8 and was read as {}; if names look wrong, give ⟦encoding⟧",
        encoding.name()
    ));
    Charset::Web(encoding)
}

/// The encoding that an XML declaration names. UTF-8 is often claimed wrongly, and needs no claim.
fn declared(bytes: &[u8]) -> Option<Charset> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, rest) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let encoding = Charset::named(rest.split(['"', '\'']).nth(1)?)?;
    Some(encoding)
        .filter(|&encoding| ![UTF_8, UTF_16LE, UTF_16BE].map(Charset::Web).contains(&encoding))
}
