//! Every option, with its default and its validator, for every front end.

mod config;
mod method;
pub(crate) mod quantities;
mod reading;
mod sample;
pub(crate) mod spec;
pub(crate) mod values;

use std::collections::BTreeMap;

use std::path::{Path, PathBuf};

use fcd_core::{Budget, Draft, Graph};
use serde::Serialize;
use serde_json::Value;

pub(crate) use self::method::{LimitOptions, MethodOptions, PictureOptions, SourceOptions};
pub(crate) use self::reading::{Pattern, ReadOptions};
use self::sample::SampleOptions;
pub use self::spec::{Group, Setting, Spec, ValueKind};
use crate::error::{Error, ErrorKind, Result, fail};
use crate::rules::RuleOptions;

/// An option on the left cannot be given with one on the right.
const RIVALS: [(&str, &str); 3] =
    [("counts", "color"), ("tolerance", "min_size"), ("tolerance", "max_size")];

/// An input, and the options to read and solve it with.
#[derive(Clone, Debug, Default)]
pub struct Request {
    pub(crate) input: Option<PathBuf>,
    /// By name.
    given: BTreeMap<&'static str, Vec<Setting>>,
}

/// A request's values, each in its field.
#[derive(Debug, Default)]
pub(crate) struct Options {
    pub(crate) sources: SourceOptions,
    pub(crate) read: ReadOptions,
    pub(crate) rules: RuleOptions,
    pub(crate) method: MethodOptions,
    pub(crate) sample: SampleOptions,
    pub(crate) limits: LimitOptions,
    pub(crate) picture: PictureOptions,
}

impl Request {
    /// For an instance, a map or a graph in any supported format.
    pub fn new(input: impl Into<PathBuf>) -> Request {
        Request { input: Some(input.into()), given: BTreeMap::new() }
    }

    /// Sets an option, named as the flag is but with `_` for `-`. The value is a number, a switch,
    /// the flag's own text or, where the flag may be repeated, a list. `None` leaves it out.
    pub fn with(mut self, name: &str, value: impl Serialize) -> Result<Request, Error> {
        self.set_value(name, serde_json::to_value(value).map_err(Error::new)?)?;
        Ok(self)
    }

    fn set_value(&mut self, name: &str, value: Value) -> Result<()> {
        let spec = Spec::require(name)?;
        let texts = spec.texts(value).map_err(|error| error.of_kind(ErrorKind::Usage))?;
        if spec.kind == ValueKind::CommaList && texts.as_ref().is_some_and(Vec::is_empty) {
            fail!("⟦{name}⟧ names no column");
        }
        let parse = |text: String| {
            spec.parse(text.as_ref())
                .map_err(|why| Error::new(format_args!("⟦{name} {text}⟧: {why}")))
        };
        self.set(spec, texts.into_iter().flatten().map(parse).collect::<Result<_>>()?);
        Ok(())
    }

    pub(crate) fn options(&self) -> Result<Options> {
        let is_given = |name: &str| self.given.contains_key(name);
        if let Some((first, second)) = RIVALS.iter().find(|(a, b)| is_given(a) && is_given(b)) {
            fail!("⟦{first}⟧ cannot be used with ⟦{second}⟧");
        }
        if is_given("join_id") && !is_given("join") && !is_given("spread") {
            fail!("⟦join_id⟧ needs ⟦join⟧");
        }
        let mut options = Options::default();
        for setting in self.given.values().flatten() {
            (setting.apply)(&mut options);
        }
        Ok(options)
    }

    /// Whether any rule or objective is given.
    pub(crate) fn gives_rules(&self) -> bool {
        use Group::{Communities, Elections, InForce, Objective, PaperRules, Rules};
        const ASK_NOTHING: [&str; 8] = [
            "region",
            "start",
            "start_column",
            "election",
            "communities",
            "travel",
            "compact",
            "shape",
        ];
        self.listed().any(|(spec, _)| {
            matches!(spec.group, PaperRules | Rules | Elections | Communities | Objective | InForce)
                && !ASK_NOTHING.contains(&spec.name)
        })
    }

    /// The files that the options name, with the name of each one's option.
    pub(crate) fn files(&self) -> impl Iterator<Item = (&'static str, &Path)> {
        Spec::all().flat_map(|spec| {
            let texts = self.given.get(spec.name).into_iter().flatten().map(|it| &it.text);
            texts.filter(|text| spec.names_file(text)).map(|text| (spec.name, Path::new(text)))
        })
    }

    /// What is given, in the order of the help.
    pub(crate) fn listed(&self) -> impl Iterator<Item = (&'static Spec, &[Setting])> {
        Spec::all().filter_map(|spec| Some((spec, &self.given.get(spec.name)?[..])))
    }

    /// Sets an option to values that it has parsed, or with none leaves it out.
    pub fn set(&mut self, spec: &'static Spec, values: Vec<Setting>) {
        if values.is_empty() {
            self.given.remove(spec.name);
        } else {
            self.given.insert(spec.name, values);
        }
    }

    /// The input, if one is named.
    pub fn input(&self) -> Option<&Path> {
        self.input.as_deref()
    }

    /// Names the file to read.
    pub fn set_input(&mut self, input: PathBuf) {
        self.input = Some(input);
    }

    /// Takes the options' relative paths to start at this folder.
    #[must_use]
    pub fn within(mut self, folder: &Path) -> Request {
        for spec in Spec::all() {
            let values = self.given.get_mut(spec.name).into_iter().flatten();
            for value in values.filter(|it| spec.names_file(&it.text)) {
                *value = spec.parse(folder.join(&value.text).as_ref()).expect("any path will do");
            }
        }
        self
    }

    /// Adds what the file of `config` has and this request has not.
    pub fn with_config(&self) -> Result<Request> {
        let Some([file]) = self.given.get("config").map(Vec::as_slice) else {
            return Ok(self.clone());
        };
        let mut merged = config::read(Path::new(&file.text))?;
        for &(first, second) in &RIVALS {
            for (given, rival) in [(first, second), (second, first)] {
                if self.given.contains_key(given) {
                    merged.given.remove(rival);
                }
            }
        }
        merged.given.extend(self.given.clone());
        merged.input = self.input.clone().or(merged.input);
        Ok(merged)
    }

    /// The limits, with a clock that starts now.
    pub fn budget(&self) -> Result<Budget> {
        Ok(self.options()?.limits.budget())
    }

    /// The number of threads, if it is given.
    pub fn threads(&self) -> Result<Option<usize>> {
        Ok(self.options()?.limits.threads.map(|threads| threads.0))
    }

    /// A generated graph under the paper's rules. `fallback_k` serves if no k is given.
    pub fn draft_of(&self, graph: Graph, fallback_k: usize) -> Result<Draft> {
        Ok(self.options()?.rules.for_graph(graph, fallback_k)?)
    }
}
