//! How each front end writes an option: in a message, and in the command that repeats a run.

use std::borrow::Cow;

use crate::request::{Spec, ValueKind};

/// `--max-size 5`, or `max_size=5`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    /// Of the command line.
    Flags,
    /// Of Python.
    Keywords,
}

impl Spelling {
    /// A message with its options spelt.
    pub fn message(self, message: &str) -> String {
        fcd_io::spell_options(message, |name, value| match (self, value) {
            (Spelling::Flags, _) => fcd_io::as_flag(name, value),
            (Spelling::Keywords, None) => format!("`{name}`"),
            (Spelling::Keywords, Some(value)) => keyword(name, &[value.into()]),
        })
    }

    /// A call of `job` with these files and options.
    pub(crate) fn command(
        self,
        job: &str,
        files: &[String],
        options: &[(&str, Vec<String>)],
    ) -> String {
        let mut words = Vec::new();
        if self == Spelling::Keywords {
            words.extend(files.iter().map(|file| format!("{file:?}")));
            words.extend(options.iter().map(|(name, values)| keyword(name, values)));
            return format!("pyfcd.{job}({})", words.join(", "));
        }
        words.extend(files.iter().map(|file| shell_word(file).into_owned()));
        for (name, values) in options {
            match Spec::named(name).map(|spec| spec.kind) {
                Some(ValueKind::Switch) if values[..] == ["false"] => {}
                Some(ValueKind::Switch) => words.push(fcd_io::as_flag(name, None)),
                Some(ValueKind::CommaList) => words.push(flag(name, &values.join(","))),
                _ => words.extend(values.iter().map(|value| flag(name, value))),
            }
        }
        format!("fcd-cli {job} {}", words.join(" "))
    }
}

fn flag(name: &str, value: &str) -> String {
    let separator = if value.starts_with('-') { '=' } else { ' ' };
    format!("{}{separator}{}", fcd_io::as_flag(name, None), shell_word(value))
}

fn shell_word(word: &str) -> Cow<'_, str> {
    let is_safe = |c: char| c.is_alphanumeric() || "%+,-./:=@_".contains(c);
    if !word.is_empty() && word.chars().all(is_safe) {
        word.into()
    } else {
        format!("'{}'", word.replace('\'', r"'\''")).into()
    }
}

fn keyword(name: &str, values: &[String]) -> String {
    let literal = |value: &str| match value.parse::<f64>() {
        Ok(number) if number.is_finite() && number.to_string() == value => value.to_owned(),
        _ => format!("{value:?}"),
    };
    let value = match (Spec::named(name).map(|spec| spec.kind), values) {
        (Some(ValueKind::Switch), _) => if values == ["false"] { "False" } else { "True" }.into(),
        (None | Some(ValueKind::One), [value]) => literal(value),
        (Some(ValueKind::CommaList), [list]) => {
            format!("{:?}", list.split(',').collect::<Vec<_>>())
        }
        _ => format!("{values:?}"),
    };
    format!("{name}={value}")
}

#[test]
fn each_front_has_its_own_spelling() {
    let message = "give ⟦k⟧, ⟦max_size 5⟧, ⟦tolerance 1%⟧ or ⟦counts A,B⟧, not \"--k\"";
    let flags = r#"give -k, --max-size 5, --tolerance 1% or --counts A,B, not "--k""#;
    let keywords = r#"give `k`, max_size=5, tolerance="1%" or counts=["A", "B"], not "--k""#;
    assert_eq!(Spelling::Flags.message(message), flags);
    assert_eq!(Spelling::Keywords.message(message), keywords);

    let options = [("title", vec!["Bo's map".into()]), ("compact", vec!["true".into()])];
    let command = |spelling: Spelling| spelling.command("solve", &["a b.json".into()], &options);
    assert_eq!(
        command(Spelling::Flags),
        r"fcd-cli solve 'a b.json' --title 'Bo'\''s map' --compact"
    );
    assert_eq!(
        command(Spelling::Keywords),
        r#"pyfcd.solve("a b.json", title="Bo's map", compact=True)"#
    );
}
