//! The table of options. One declaration gives an option its field, its help and its parser.

use std::ffi::{OsStr, OsString};
use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use serde_json::Value;

use super::{
    LimitOptions, MethodOptions, Options, PictureOptions, ReadOptions, SampleOptions, SourceOptions,
};
use crate::error::{Error, ErrorKind, Result, fail};
use crate::rules::RuleOptions;

/// One option, as a front end needs to know it.
#[derive(Debug)]
pub struct Spec {
    /// With `_` between its words.
    pub name: &'static str,
    /// Where the help lists it.
    pub group: Group,
    /// What the help calls its value.
    pub value_name: &'static str,
    /// How many values it takes.
    pub kind: ValueKind,
    pub(crate) help: &'static str,
    pub(crate) names_file: fn(&OsStr) -> bool,
    pub(crate) choices: fn() -> Vec<&'static str>,
    pub(crate) parse: fn(&OsStr) -> Result<Setting, String>,
}

/// One value of an option, as it was typed and as it was parsed.
#[derive(Clone)]
pub struct Setting {
    pub(crate) text: OsString,
    pub(super) apply: Arc<dyn Fn(&mut Options) + Send + Sync>,
}

impl Setting {
    pub(crate) fn new<F: Field + 'static>(
        text: &OsStr,
        value: F::Item,
        field: fn(&mut Options) -> &mut F,
    ) -> Setting {
        Setting { text: text.into(), apply: Arc::new(move |all| field(all).add(value.clone())) }
    }
}

impl fmt::Debug for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text.fmt(f)
    }
}

/// In the order of the help.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[expect(missing_docs, reason = "each has its heading")]
pub enum Group {
    General,
    Plans,
    Files,
    Pictures,
    Sample,
    PaperRules,
    Rules,
    Elections,
    Communities,
    Objective,
    InForce,
    Columns,
    Neighbours,
    Method,
    Limits,
}

impl Group {
    /// `None` for the options that have no heading of their own.
    pub fn heading(self) -> Option<&'static str> {
        match self {
            Group::General | Group::Plans | Group::Files | Group::Pictures => None,
            Group::PaperRules | Group::Rules => {
                Some("Rules (these override the file; none lifts a maximum or a quota)")
            }
            Group::Sample => Some("The sample"),
            Group::Elections => Some("Wins and elections"),
            Group::Communities => Some("Communities"),
            Group::Objective => Some("Objective"),
            Group::InForce => Some("The plan in force, and named districts"),
            Group::Columns => Some("Columns"),
            Group::Neighbours => Some("Neighbours"),
            Group::Method => Some("Method"),
            Group::Limits => Some("Limits"),
        }
    }
}

/// How many values an option takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueKind {
    /// On or off.
    Switch,
    /// One.
    One,
    /// Any number.
    List,
    /// Any number, which one text may hold with commas between them.
    CommaList,
}

/// Declares a struct of options, which is the field `$part` of [`Options`], and its `SPECS`.
macro_rules! options {
    (
        $(#[$meta:meta])*
        $part:ident: $name:ident {$(
            $(#[doc = $help:literal])+
            $(#[serde($($serde:tt)*)])?
            $field:ident: $type:ty = $group:ident $value_name:literal;
        )*}
    ) => {
        $(#[$meta])*
        #[derive(Clone, Debug, Default)]
        pub(crate) struct $name {
            $($(#[serde($($serde)*)])? pub(crate) $field: $type,)*
        }

        impl $name {
            pub(crate) const SPECS: &[$crate::Spec] = &[$($crate::Spec {
                name: stringify!($field),
                group: $crate::Group::$group,
                value_name: $value_name,
                kind: <$type as $crate::request::spec::Field>::KIND,
                help: concat!($($help),+),
                names_file: <<$type as $crate::request::spec::Field>::Item as $crate::request::spec::Parse>::names_file,
                choices: <<$type as $crate::request::spec::Field>::Item as $crate::request::spec::Parse>::choices,
                parse: |text| {
                    let value = $crate::request::spec::Parse::parse_os(text)?;
                    Ok($crate::Setting::new(text, value, |options| &mut options.$part.$field))
                },
            }),*];
        }
    };
}
pub(crate) use options;

/// One value of an option.
pub(crate) trait Parse: Clone + Send + Sync + 'static {
    /// Whether one text may hold several, with commas between them.
    const TAKES_COMMAS: bool = false;

    fn parse(text: &str) -> Result<Self, String>;

    fn parse_os(text: &OsStr) -> Result<Self, String> {
        Self::parse(text.to_str().ok_or("expected text in UTF-8")?)
    }

    fn names_file(_: &OsStr) -> bool {
        false
    }

    /// Every value, if there are only a few.
    fn choices() -> Vec<&'static str> {
        Vec::new()
    }
}

impl Parse for String {
    fn parse(text: &str) -> Result<String, String> {
        Ok(text.into())
    }
}

impl Parse for bool {
    fn parse(text: &str) -> Result<bool, String> {
        text.parse().map_err(|_| "expected true or false".into())
    }
}

impl Parse for PathBuf {
    fn parse(text: &str) -> Result<PathBuf, String> {
        Ok(text.into())
    }

    fn parse_os(text: &OsStr) -> Result<PathBuf, String> {
        Ok(text.into())
    }

    fn names_file(text: &OsStr) -> bool {
        text != "-"
    }
}

/// What holds an option's values.
pub(crate) trait Field {
    type Item: Parse;
    const KIND: ValueKind;

    fn add(&mut self, item: Self::Item);
}

impl Field for bool {
    type Item = bool;
    const KIND: ValueKind = ValueKind::Switch;

    fn add(&mut self, item: bool) {
        *self = item;
    }
}

impl<T: Parse> Field for Option<T> {
    type Item = T;
    const KIND: ValueKind = ValueKind::One;

    fn add(&mut self, item: T) {
        *self = Some(item);
    }
}

impl<T: Parse> Field for Vec<T> {
    type Item = T;
    const KIND: ValueKind = if T::TAKES_COMMAS { ValueKind::CommaList } else { ValueKind::List };

    fn add(&mut self, item: T) {
        self.push(item);
    }
}

impl Spec {
    /// Every option.
    pub fn all() -> impl Iterator<Item = &'static Spec> {
        let parts = [
            SourceOptions::SPECS,
            ReadOptions::SPECS,
            RuleOptions::SPECS,
            MethodOptions::SPECS,
            SampleOptions::SPECS,
            LimitOptions::SPECS,
            PictureOptions::SPECS,
        ];
        parts.into_iter().flatten()
    }

    /// The option of this name.
    pub fn named(name: &str) -> Option<&'static Spec> {
        Spec::all().find(|spec| spec.name == name)
    }

    /// What it does, with other options still to be spelt.
    pub fn help(&self) -> &'static str {
        self.help.trim_start()
    }

    /// Every value, if there are only a few.
    pub fn choices(&self) -> Vec<&'static str> {
        (self.choices)()
    }

    /// Whether this value of the option is the name of a file.
    pub fn names_file(&self, text: &OsStr) -> bool {
        (self.names_file)(text)
    }

    /// The error says what was expected.
    pub fn parse(&self, text: &OsStr) -> Result<Setting, String> {
        (self.parse)(text)
    }

    /// The option of this name, or an error that suggests the nearest.
    pub fn require(name: &str) -> Result<&'static Spec> {
        /// Of the Jaro-Winkler similarity, below which a suggestion would only puzzle.
        const NEAR: f64 = 0.8;
        Spec::named(name).ok_or_else(|| {
            let nearness = |spec: &Spec| strsim::jaro_winkler(&name.replace('-', "_"), spec.name);
            let nearest = Spec::all().max_by(|a, b| nearness(a).total_cmp(&nearness(b)));
            let advice = match (name, nearest.filter(|spec| nearness(spec) > NEAR)) {
                ("districts", _) => "; the number of districts is `k`".into(),
                ("output" | "plot" | "districts_output" | "json", _) => {
                    "; files to write are named on the command line, or in a call of save()".into()
                }
                (_, Some(nearest)) => format!("; did you mean `{}`?", nearest.name),
                (_, None) => String::new(),
            };
            Error::new(format_args!("there is no option `{name}`{advice}"))
                .of_kind(ErrorKind::Usage)
        })
    }

    /// A value from Python, TOML or Rust as the texts that the command line would give, if it is
    /// not null.
    pub(super) fn texts(&self, value: Value) -> Result<Option<Vec<String>>> {
        let texts = match (self.kind, value) {
            (_, Value::Null) => return Ok(None),
            (ValueKind::CommaList, Value::String(list)) => {
                list.split(',').map(String::from).collect()
            }
            (ValueKind::List | ValueKind::CommaList, Value::Array(items)) => {
                items.iter().map(|item| self.text(item)).collect::<Result<_>>()?
            }
            (_, value) => vec![self.text(&value)?],
        };
        Ok(Some(texts))
    }

    fn text(&self, value: &Value) -> Result<String> {
        let name = self.name;
        let takes_paths = self.names_file("file".as_ref());
        let takes_pairs = self.value_name == "A,B";
        match value {
            Value::Bool(truth) if self.kind == ValueKind::Switch => Ok(truth.to_string()),
            _ if self.kind == ValueKind::Switch => {
                fail!("⟦{name}⟧ takes true or false, not {value}")
            }
            Value::Array(ids) if takes_pairs && ids.len() == 2 => {
                let cell = |id| Some(format!("\"{}\"", scalar(id)?.replace('"', "\"\"")));
                let cells = cell(&ids[0]).zip(cell(&ids[1]));
                let row = cells.map(|(first, second)| format!("{first},{second}"));
                row.ok_or_else(|| Error::new(format_args!("⟦{name}⟧ takes ids, not {value}")))
            }
            Value::String(text) if !takes_pairs || text.contains(',') => Ok(text.clone()),
            _ if takes_pairs => fail!("⟦{name}⟧ takes a list of pairs, and {value} is no pair"),
            _ if takes_paths => fail!("⟦{name}⟧ takes a path, not {value}"),
            _ => scalar(value).ok_or_else(|| {
                Error::new(format_args!("⟦{name}⟧ takes a number or text, not {value}"))
            }),
        }
    }
}

/// `5.0` is 5.
fn scalar(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Number(number) if number.is_f64() => number.as_f64().map(|float| float.to_string()),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    }
}
