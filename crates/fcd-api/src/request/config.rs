//! Options in a TOML file.

use std::path::Path;

use serde_json::Value;
use toml::de::{DeTable, DeValue};

use super::Request;
use crate::error::{Error, Result, fail};

/// Its paths are made to start at its folder.
pub(super) fn read(path: &Path) -> Result<Request> {
    let text = fcd_io::read_text(path)?;
    let at = |offset: usize, error: fcd_io::Error| {
        let line = 1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count();
        Error::from(error.on_line(line).in_file(path))
    };
    let table = DeTable::parse(&text).map_err(|error| {
        at(error.span().map_or(0, |span| span.start), fcd_io::Error::new(error.message()))
    })?;
    let folder = path.parent().unwrap_or(Path::new(""));
    let mut request = Request::default();
    for (key, value) in table.get_ref() {
        let set = match (&**key.get_ref(), plain(value.get_ref())) {
            ("input", Value::String(input)) => {
                request.input = Some(folder.join(input));
                Ok(())
            }
            (name, value) => set(&mut request, name, value),
        };
        set.map_err(|error| {
            // The file has keywords, whichever front end reads it.
            let (message, _) = error.spelt(crate::Spelling::Keywords);
            at(key.span().start, fcd_io::Error::new(message))
        })?;
    }
    Ok(request.within(folder))
}

fn set(request: &mut Request, name: &str, value: Value) -> Result<()> {
    match name {
        "input" => fail!("`input` takes a path, not {value}"),
        "config" => fail!("a file of options cannot name another"),
        _ if value.is_object() => {
            fail!("options stand at the top of the file, not in a table `{name}`")
        }
        _ => request.set_value(name, value),
    }
}

fn plain(value: &DeValue<'_>) -> Value {
    match value {
        DeValue::String(text) => Value::from(&**text),
        DeValue::Integer(number) => u64::from_str_radix(number.as_str(), number.radix())
            .map_or_else(|_| number.to_string().into(), Value::from),
        DeValue::Float(number) => match number.as_str().parse::<f64>() {
            Ok(float) if float.is_finite() => float.into(),
            _ => number.as_str().into(),
        },
        DeValue::Boolean(truth) => (*truth).into(),
        DeValue::Datetime(date) => date.to_string().into(),
        DeValue::Array(items) => items.iter().map(|item| plain(item.get_ref())).collect(),
        DeValue::Table(_) => Value::Object(serde_json::Map::new()),
    }
}
