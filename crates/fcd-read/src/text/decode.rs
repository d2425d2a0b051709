//! Bytes to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::charset::Charset;
use crate::error::{Error, Result};
use crate::words::UNDECODED;

pub(crate) const NOT_DECODED: &str = "the text is not valid in the file's encoding; save it as UTF-8, or give ⟦encoding⟧, such as windows-1252";

/// Decodes by the byte-order mark, else as `stated` or declared, else as UTF-8. Lines end in `\n` or
/// `\r\n` in the result.
pub(crate) fn decode(bytes: &[u8], stated: Option<Charset>) -> Cow<'_, str> {
    let (marked, mark_length) = Encoding::for_bom(bytes).unzip();
    // The option holds for every file of a run, and so also for the plans that fcd wrote in UTF-8.
    let stated = stated.filter(|_| bytes.is_ascii() || str::from_utf8(bytes).is_err());
    let encoding = marked.map(Charset::Web).or(stated).or_else(|| declared(bytes));
    let bytes = &bytes[mark_length.unwrap_or(0)..];
    // DOS programs mark the end of a file.
    let text = match encoding.unwrap_or(Charset::Web(UTF_8)).decode(bytes) {
        text if text.ends_with('\x1A') => text.trim_end_matches('\x1A').to_owned().into(),
        text => text,
    };
    // Old Mac programs end lines with a carriage return alone.
    if !text.contains('\n') && text.contains('\r') { text.replace('\r', "\n").into() } else { text }
}

/// For a text of which every part is used.
pub(crate) fn require_decoded(text: &str) -> Result<&str> {
    match text.split_once(UNDECODED) {
        Some((good, _)) => Err(Error::new(NOT_DECODED).on_line(good.matches('\n').count() + 1)),
        None => Ok(text),
    }
}

/// The encoding that an XML declaration names. One that can be read as ASCII is not in UTF-16.
fn declared(bytes: &[u8]) -> Option<Charset> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, rest) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let encoding = Charset::named(rest.split(['"', '\'']).nth(1)?)?;
    Some(encoding).filter(|encoding| ![UTF_16LE, UTF_16BE].map(Charset::Web).contains(encoding))
}
