//! The keywords of a call. They come as text, so that the command line's parsers read them.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::num::NonZero;
use std::path::PathBuf;
use std::str::FromStr;
use std::time::{Duration, Instant};

use fcd_core::Budget;
use fcd_io::{
    Adjacency, Dataset, DecimalMark, Reader, RuleOptions, parse_memory_limit, parse_time_limit,
    parse_whole,
};
use fcd_solve::{Decomposition, Options};

use crate::failure::{Failure, Result};

const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(30);
const MOST_THREADS: usize = 4096;

pub(crate) struct Settings {
    pub(crate) reader: Reader,
    pub(crate) rules: RuleOptions,
    pub(crate) threads: usize,
    method: Options,
    polsby_popper: bool,
    decomposition: Option<PathBuf>,
    time_limit: Option<Duration>,
    budget: Budget,
}

impl Settings {
    pub(crate) fn parse(keywords: BTreeMap<String, Vec<String>>) -> Result<Settings> {
        let mut given = Keywords(keywords);
        let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
        let threads = given.parsed("threads", threads)?.unwrap_or(cores);
        let budget = Budget::default().with_seed(given.parsed("seed", parse_whole)?.unwrap_or(0));
        let memory_limit = given.parsed("memory_limit", parse_memory_limit)?;
        let shape = given.choice("shape", [("cut-edges", false), ("polsby-popper", true)])?;
        let method = Options::default()
            .with_algorithm(given.text("algorithm").as_deref().unwrap_or("auto"))?
            .with_compact(given.one("compact")? == Some(true) || shape.is_some());
        let settings = Settings {
            reader: reader(&mut given)?,
            rules: rules(&mut given)?,
            threads,
            method,
            polsby_popper: shape == Some(true),
            decomposition: given.one("decomposition")?,
            time_limit: given
                .parsed("time_limit", parse_time_limit)?
                .unwrap_or(Some(DEFAULT_TIME_LIMIT)),
            budget: memory_limit.into_iter().fold(budget, Budget::with_memory_limit),
        };
        match given.0.keys().next() {
            Some(name) => Err(Failure::input(format!("there is no keyword {name}"))),
            None => Ok(settings),
        }
    }

    pub(crate) fn options(&self, dataset: &mut Dataset) -> Result<Options> {
        let mut options = self.method.clone();
        if self.polsby_popper {
            options = options.with_polsby_popper(dataset.require_outlines()?);
        }
        if let Some(path) = &self.decomposition {
            let parsed = Decomposition::from_pace(&fcd_io::read_text(path)?, dataset.graph());
            let in_file = |error| Failure::input(format!("{}: {error}", path.display()));
            options = options.with_decomposition(parsed.map_err(in_file)?);
        }
        Ok(options)
    }

    /// The limits but for the time, which starts later.
    pub(crate) fn budget(&self) -> Budget {
        self.budget.clone().with_threads(self.threads)
    }

    pub(crate) fn start_clock(&self, budget: Budget) -> (Budget, Instant) {
        let started = Instant::now();
        let deadline = self.time_limit.and_then(|limit| started.checked_add(limit));
        (deadline.into_iter().fold(budget, Budget::with_deadline), started)
    }
}

fn reader(given: &mut Keywords) -> Result<Reader> {
    let missing = given.choice("missing", [("error", false), ("zero", true)])?;
    let adjacency = [("rook", Adjacency::Rook), ("queen", Adjacency::Queen)];
    let marks = [("point", DecimalMark::Point), ("comma", DecimalMark::Comma)];
    let mut reader = Reader::default()
        .with_missing_as_zero(missing == Some(true))
        .with_adjacency(given.choice("adjacency", adjacency)?.unwrap_or_default())
        .with_snap(given.parsed("snap", distance)?.unwrap_or(0.0))
        .with_link_islands(given.one("link_islands")? == Some(true));
    reader =
        given.choice("decimal_mark", marks)?.into_iter().fold(reader, Reader::with_decimal_mark);
    reader = given.0.remove("counts").into_iter().fold(reader, Reader::with_counts);
    type Setter = fn(Reader, String) -> Reader;
    let texts: [(&str, Setter); 9] = [
        ("color", Reader::with_color),
        ("size", Reader::with_size),
        ("id", Reader::with_id),
        ("encoding", Reader::with_encoding),
        ("layer", Reader::with_layer),
        ("join", Reader::with_join),
        ("join_id", Reader::with_join_id),
        ("edges", Reader::with_edges),
        ("add_edges", Reader::with_add_edges),
    ];
    for (name, set) in texts {
        reader = given.texts(name).into_iter().fold(reader, set);
    }
    type PairSetter = fn(Reader, String, String) -> Reader;
    let pairs: [(&str, PairSetter); 3] = [
        ("exclude", Reader::with_exclude),
        ("link", Reader::with_link),
        ("unlink", Reader::with_unlink),
    ];
    for (name, set) in pairs {
        for [first, second] in given.texts(name).as_chunks().0 {
            reader = set(reader, first.clone(), second.clone());
        }
    }
    Ok(reader)
}

fn rules(given: &mut Keywords) -> Result<RuleOptions> {
    Ok(RuleOptions {
        k: given.parsed("k", positive)?,
        tolerance: given.one("tolerance")?,
        min_size: given.parsed("min_size", parse_whole)?,
        max_size: given.one("max_size")?,
        max_margin: given.all("max_margin", str::parse)?,
        objective: given.one("objective")?,
        close_within: given.one("close_within")?,
        min_close: given.one("min_close")?,
        region: given.text("region"),
        max_splits: given.one("max_splits")?,
        max_cut_edges: given.one("max_cut_edges")?,
        majority: given.all("majority", str::parse)?,
        max_moved: given.one("max_moved")?,
        lock: given.texts("lock"),
        allowed: given.one("allowed")?,
        district_rules: given.one("district_rules")?,
    })
}

fn positive(text: &str) -> Result<usize, &'static str> {
    let number = parse_whole(text).ok().and_then(|number| usize::try_from(number).ok());
    number.filter(|&number| number > 0).ok_or("expected a whole number, 1 or more")
}

fn threads(text: &str) -> Result<usize, String> {
    let threads = positive(text).ok().filter(|&threads| threads <= MOST_THREADS);
    threads.ok_or_else(|| format!("expected a whole number from 1 to {MOST_THREADS}"))
}

fn distance(text: &str) -> Result<f64, &'static str> {
    let distance = text.parse().ok().filter(|distance| (0.0..f64::MAX).contains(distance));
    distance.ok_or("expected a distance, 0 or more")
}

/// Each is removed as it is read, so that none can be passed over.
struct Keywords(BTreeMap<String, Vec<String>>);

impl Keywords {
    fn texts(&mut self, name: &str) -> Vec<String> {
        self.0.remove(name).unwrap_or_default()
    }

    fn text(&mut self, name: &str) -> Option<String> {
        self.texts(name).pop()
    }

    fn all<T, E: Display>(
        &mut self,
        name: &str,
        parse: impl Fn(&str) -> Result<T, E>,
    ) -> Result<Vec<T>> {
        let parse = |text: &String| {
            parse(text).map_err(|why| Failure::input(format!("{name}={text:?}: {why}")))
        };
        self.texts(name).iter().map(parse).collect()
    }

    fn parsed<T, E: Display>(
        &mut self,
        name: &str,
        parse: impl Fn(&str) -> Result<T, E>,
    ) -> Result<Option<T>> {
        Ok(self.all(name, parse)?.pop())
    }

    fn one<T: FromStr<Err: Display>>(&mut self, name: &str) -> Result<Option<T>> {
        self.parsed(name, str::parse)
    }

    fn choice<T: Copy>(&mut self, name: &str, choices: [(&str, T); 2]) -> Result<Option<T>> {
        self.parsed(name, |text| {
            let chosen = choices.iter().find(|(word, _)| *word == text).map(|&(_, value)| value);
            chosen.ok_or_else(|| format!("expected {:?} or {:?}", choices[0].0, choices[1].0))
        })
    }
}
