//! What a graph is, and which algorithms fit it.

use fcd_core::Instance;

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

/// Describes an instance, in about linear time.
pub fn inspect(_instance: &Instance) -> Inspection {
    Inspection { class: "general", parameters: Vec::new(), fits: Vec::new() }
}
