//! What a graph is, and which algorithms fit it.

mod parameters;

use fcd_core::Instance;
use fcd_core::toolkit::Split;

use self::parameters::{class, parameters};
use crate::table::{EXHAUSTIVE, Entry, Registry, SEARCH};

/// Steps for one decision: about a quarter of an hour.
const HOPELESS: f64 = 1e12;

/// A description of an instance.
#[derive(Clone, Debug)]
pub struct Inspection {
    class: &'static str,
    parameters: Vec<Parameter>,
    fits: Vec<Fit>,
}

/// One of the paper's graph parameters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parameter {
    /// Such as "treewidth".
    pub name: &'static str,
    /// Its value, or a bound on it.
    pub value: usize,
    /// Which of those it is.
    pub precision: Precision,
}

/// How a [`Parameter`]'s value relates to the true one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    /// It is the true value.
    Exact,
    /// The true value is at most this.
    AtMost,
    /// The true value is at least this.
    AtLeast,
}

/// Whether an algorithm handles the instance.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fit {
    /// The algorithm's name.
    pub algorithm: &'static str,
    /// Whether it accepts the instance. It may still be too slow, which `why` then says.
    pub fits: bool,
    /// Why or why not.
    pub why: String,
}

impl Inspection {
    /// The narrowest class that the graph is in, such as "path", "forest" or "general".
    pub fn class(&self) -> &'static str {
        self.class
    }

    /// The paper's parameters.
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// Every algorithm, with whether it fits.
    pub fn fits(&self) -> &[Fit] {
        &self.fits
    }
}

/// Describes an instance. Parameters that are hard to compute get about half a second each.
pub fn inspect(instance: &Instance) -> Inspection {
    let graph = instance.graph();
    let split = Split::new(instance);
    let judge = |entry: Entry<'_>| {
        let (fits, why) = match split.estimate(entry.algorithm) {
            Ok(steps) if steps > HOPELESS => {
                (true, format!("{}; likely too slow here", entry.scope))
            }
            Ok(_) => (true, entry.scope.to_owned()),
            Err(unfit) => (false, unfit.to_string()),
        };
        Fit { algorithm: entry.algorithm.name(), fits, why }
    };
    let general = |algorithm, why: &str| Fit { algorithm, fits: true, why: why.to_owned() };
    let mut fits = vec![general(SEARCH, "any graph; optimal when it meets the lower bound")];
    fits.extend(Registry::default().entries().into_iter().map(judge));
    fits.push(general(EXHAUSTIVE, "any graph; lists every plan, for up to about 20 vertices"));
    let components = split.components().len();
    Inspection { class: class(graph, components), parameters: parameters(graph, components), fits }
}
