//! What the JSON and MessagePack libraries report, in our words.

use crate::error::Error;
use crate::limits::too_deep;

/// With its line and column.
pub fn from_json(error: serde_json::Error) -> Error {
    let line = error.line();
    let column = error.column();
    let text = error.to_string();
    let cause = text.strip_suffix(&format!(" at line {line} column {column}")).unwrap_or(&text);
    let cause = if error.is_eof() {
        "the JSON stops before it is complete".into()
    } else if cause == "recursion limit exceeded" {
        too_deep().cause().into()
    } else if error.is_syntax() {
        format!("not valid JSON: {cause}")
    } else {
        cause.into()
    };
    let known = |place| Some(place).filter(|&place| place > 0);
    Error::new(cause).at(known(line), known(column))
}

pub(crate) fn from_message_pack(error: rmp_serde::decode::Error) -> Error {
    use rmp_serde::decode::Error::{
        DepthLimitExceeded, InvalidDataRead, InvalidMarkerRead, Syntax,
    };
    match error {
        Syntax(cause) => Error::new(cause),
        DepthLimitExceeded => too_deep(),
        InvalidDataRead(_) | InvalidMarkerRead(_) => {
            Error::new("the MessagePack data stops short of what its headers announce")
        }
        other => Error::new(format_args!("not valid MessagePack: {other}")),
    }
}
