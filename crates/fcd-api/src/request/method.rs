//! The options that are neither rules nor columns: sources, method, limits and pictures.

use std::num::NonZero;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use fcd_certify::Certificate;
use fcd_core::words::{quoted, sample};
use fcd_core::{Budget, Graph};
use fcd_io::{Color, Dataset};
use fcd_solve::Tidying;
use fcd_tree::Decomposition;
use serde::{Serialize, Serializer};

use super::quantities::{MemoryLimit, TimeLimit};
use super::spec::{Parse, options};
use super::values::{Positive, choice};
use crate::error::{Result, fail};
use crate::names::NameSource;

const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(30);
const DEFAULT_ALGORITHM: &str = "auto";
const MOST_THREADS: usize = 4096;
/// The colours named in a message.
const SAMPLE: usize = 12;

options! {
    sources: SourceOptions {
        /// Take options, and perhaps the input, from this file; those given here override it
        config: Option<PathBuf> = General "FILE.toml";
        /// Take the plan from this column of INPUT, or of each PLAN if any is given
        plan_column: Vec<String> = Plans "COL";
        /// Replace even files that fcd could not have written
        force: bool = Files "";
    }
}

options! {
    /// The serde form is part of a batch's fingerprint, and so must not change.
    #[derive(Serialize)]
    method: MethodOptions {
        /// Once the objective is settled, spend the time left on fewer splits, and then on shape
        compact: bool = Objective "";
        /// What a compact plan is judged by; implies ⟦compact⟧. Without either, `solve` briefly tidies a map
        /// of polygons, unless this is none [default: cut-edges]
        shape: Option<Shape> = Objective "MEASURE";
        /// Give the result a certificate of its bound or its refusal; in `check`, confirm such a result
        certify: bool = Method "";
        /// The algorithm; `inspect` says which fit [default: auto]
        #[serde(serialize_with = "or_default")]
        algorithm: Option<AlgorithmName> = Method "NAME";
        /// A tree decomposition for `treewidth`, in PACE format
        #[serde(skip)]
        decomposition: Option<PathBuf> = Method "FILE.td";
    }
}

options! {
    limits: LimitOptions {
        /// Stop after this many seconds (or 5m, 2h) and keep the best plan; none lifts the limit
        /// [default: 30; `sample` has none once it has a first plan]
        time_limit: Option<TimeLimit> = Limits "S";
        /// The memory that an algorithm's tables may take, such as 500MB [default: 4GiB]
        memory_limit: Option<MemoryLimit> = Limits "SIZE";
        /// The number of threads [default: all cores]
        threads: Option<Positive<MOST_THREADS>> = Limits "N";
        /// The seed of every random choice [default: 0]
        seed: Option<u64> = Limits "N";
    }
}

options! {
    picture: PictureOptions {
        /// The heading of pictures and pages [default: the input's name]
        title: Option<String> = Pictures "TEXT";
        /// Paint a party or group so, as in ash=#1b9e77 or oak=orange; may be repeated
        palette: Vec<Paint> = Pictures "NAME=COLOUR";
        /// Show the values of column OTHER for the regions or ids in COL, or the names in a table code,name; may be repeated
names: Vec<NameSource> = Pictures "COL=OTHER|FILE";
/// Where units are points, draw each with its id and counts, in place of the zones
        show_points: bool = Pictures "";
    }
}

choice!(Shape { CutEdges = "cut-edges", PolsbyPopper = "polsby-popper", None = "none" });

#[derive(Clone, Copy, Debug)]
pub(crate) struct AlgorithmName(&'static str);

#[derive(Clone, Debug)]
pub(crate) struct Paint(String, Color);

impl Parse for AlgorithmName {
    fn parse(text: &str) -> Result<AlgorithmName, String> {
        let known = fcd_solve::algorithm_names().find(|&name| name == text);
        known
            .map(AlgorithmName)
            .ok_or_else(|| format!("choose from {}", Self::choices().join(", ")))
    }

    fn choices() -> Vec<&'static str> {
        fcd_solve::algorithm_names().collect()
    }
}

impl Parse for Paint {
    fn parse(text: &str) -> Result<Paint, String> {
        let (name, color) = text.rsplit_once('=').ok_or("expected a name, = and a colour")?;
        Ok(Paint(name.trim().into(), color.parse()?))
    }
}

fn or_default<S: Serializer>(name: &Option<AlgorithmName>, out: S) -> Result<S::Ok, S::Error> {
    out.serialize_str(name.map_or(DEFAULT_ALGORITHM, |AlgorithmName(name)| name))
}

impl MethodOptions {
    pub(crate) fn is_compact(&self) -> bool {
        self.compact || self.shape.is_some_and(|shape| shape != Shape::None)
    }

    pub(crate) fn ignores_shape(&self) -> bool {
        self.shape == Some(Shape::None)
    }

    /// Whether `solve` gives thought to shape, or was told not to.
    pub(crate) fn settles_shape(&self, dataset: &Dataset) -> bool {
        self.compact || self.shape.is_some() || dataset.has_polygons()
    }

    /// For `solve`, which tidies a map of polygons unasked.
    pub(crate) fn for_one_plan(&self, dataset: &Dataset) -> Result<fcd_solve::Options> {
        let options = self.for_solver(dataset)?;
        if self.compact || self.shape.is_some() || !dataset.has_polygons() {
            return Ok(options);
        }
        Ok(options
            .with_tidying(Tidying::Brief)
            .with_polsby_popper(dataset.require_outlines()?.clone())
            .with_water(dataset.water()))
    }

    pub(crate) fn is_by_polsby_popper(&self) -> bool {
        self.shape == Some(Shape::PolsbyPopper)
    }

    /// For a result, if one is asked for.
    pub(crate) fn keep(&self, certificate: Option<&Certificate>) -> Option<Box<Certificate>> {
        certificate.filter(|_| self.certify).cloned().map(Box::new)
    }

    pub(crate) fn for_solver(&self, dataset: &Dataset) -> Result<fcd_solve::Options> {
        let mut options = fcd_solve::Options::default()
            .with_compact(self.is_compact())
            .with_certify(self.certify);
        if self.compact && self.ignores_shape() {
            fail!("⟦compact⟧ cannot be used with ⟦shape none⟧");
        }
        if self.is_compact() {
            options = options.with_water(dataset.water());
        }
        if let Some(AlgorithmName(name)) = self.algorithm {
            if self.decomposition.is_some() && ![DEFAULT_ALGORITHM, "treewidth"].contains(&name) {
                fail!("⟦algorithm {name}⟧ has no use for a ⟦decomposition⟧");
            }
            options = options.with_algorithm(name)?;
        }
        if self.is_by_polsby_popper() {
            options = options.with_polsby_popper(dataset.require_outlines()?.clone());
        }
        if let Some(decomposition) = self.read_decomposition(dataset.graph())? {
            options = options.with_decomposition(decomposition);
        }
        Ok(options)
    }

    pub(crate) fn read_decomposition(&self, graph: &Graph) -> Result<Option<Decomposition>> {
        let Some(path) = &self.decomposition else { return Ok(None) };
        let parsed = Decomposition::from_pace(&fcd_io::read_text(path)?, graph);
        Ok(Some(parsed.map_err(|error| fcd_io::Error::new(error).in_file(path))?))
    }
}

impl LimitOptions {
    pub(crate) fn thread_count(&self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
        self.threads.map_or_else(cores, |Positive(threads)| threads)
    }

    pub(crate) fn seed(&self) -> u64 {
        self.seed.unwrap_or(0)
    }

    /// A budget whose clock starts now.
    pub(crate) fn budget(&self) -> Budget {
        self.budget_for(self.thread_count())
    }

    pub(crate) fn budget_for(&self, threads: usize) -> Budget {
        self.budget_within(threads, Some(DEFAULT_TIME_LIMIT))
    }

    /// For work that ends by itself, and so has a time limit only if one is given.
    pub(crate) fn open_budget(&self) -> Budget {
        self.budget_within(self.thread_count(), None)
    }

    /// The same budget, with the default time limit if none is given.
    pub(crate) fn or_default_time(&self, budget: &Budget) -> Budget {
        match self.time_limit {
            Some(_) => budget.clone(),
            None => budget.clone().with_deadline(Instant::now() + DEFAULT_TIME_LIMIT),
        }
    }

    fn budget_within(&self, threads: usize, default_time: Option<Duration>) -> Budget {
        let mut budget = Budget::default().with_threads(threads).with_seed(self.seed());
        if let Some(MemoryLimit(bytes)) = self.memory_limit {
            budget = budget.with_memory_limit(bytes);
        }
        let limit = self.time_limit.map_or(default_time, |TimeLimit(limit)| limit);
        match limit.and_then(|limit| Instant::now().checked_add(limit)) {
            Some(deadline) => budget.with_deadline(deadline),
            None => budget,
        }
    }
}

impl PictureOptions {
    /// Fails if a name is none of the graph's colours.
    pub(crate) fn paints(&self, graph: &Graph) -> Result<Vec<(String, Color)>> {
        let names = || graph.color_names();
        let mut paints = Vec::new();
        for Paint(name, color) in &self.palette {
            if !names().any(|known| known == name) {
                let known = sample(names(), SAMPLE);
                fail!("⟦palette⟧: there is no colour {}; the colours are {known}", quoted(name));
            }
            paints.push((name.clone(), *color));
        }
        Ok(paints)
    }
}
