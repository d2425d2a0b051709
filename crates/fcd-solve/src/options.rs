//! How to solve, and what can be wrong with that request.

use std::panic::RefUnwindSafe;
use std::sync::Arc;

use fcd_core::{Algorithm, Instance, Outlines, Report, Unfit, Water};
use fcd_tree::Decomposition;

use crate::table::{Registry, algorithm_names};
use crate::tidy::Tidying;

/// Why a run could not start.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No algorithm has this name.
    #[error("there is no algorithm `{0}`; choose from {names}", names = algorithm_names().collect::<Vec<_>>().join(", "))]
    UnknownAlgorithm(String),
    /// The chosen algorithm does not handle this instance.
    #[error("the algorithm `{algorithm}` does not fit this instance: {why}")]
    #[non_exhaustive]
    Unfit {
        /// Its name.
        algorithm: &'static str,
        /// Why not.
        why: Unfit,
    },
    /// The starting plan does not put every vertex in one of k districts.
    #[error("the starting plan cannot be used: {}", .0.violations()[0])]
    BadStart(Report),
    /// The outlines are those of another graph.
    #[error("the outlines do not have one entry for each vertex")]
    BadOutlines,
}

/// How to solve. The default is `auto`, from no starting plan.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) algorithm: Option<&'static str>,
    pub(crate) start: Option<Vec<usize>>,
    pub(crate) tidying: Tidying,
    pub(crate) water: Option<Arc<Water>>,
    pub(crate) certify: bool,
    pub(crate) outlines: Option<Arc<Outlines>>,
    pub(crate) table: Registry,
}

impl Options {
    /// Chooses one of the [`algorithm_names`], or one of [your own](Self::with_own_algorithm).
    pub fn with_algorithm(self, name: &str) -> Result<Options, Error> {
        let known = self.table.names().find(|&known| known == name);
        let algorithm = known.ok_or_else(|| Error::UnknownAlgorithm(name.to_owned()))?;
        Ok(Options { algorithm: Some(algorithm), ..self })
    }

    /// Adds an algorithm to those that `auto` picks from. Its plans pass the checker like any other,
    /// but its word that there is no plan is taken as a proof.
    #[must_use]
    pub fn with_own_algorithm(
        mut self,
        algorithm: impl Algorithm + Send + RefUnwindSafe + 'static,
    ) -> Options {
        self.table.own.push(Arc::new(algorithm));
        self
    }

    /// Starts from a plan: the district of each vertex, under any k numbers. If it is valid, the
    /// result is no worse. If it breaks a limit or has a disconnected district, the search repairs it.
    /// The default is the criteria's [start plan](fcd_core::Criteria::start), if they have one.
    #[must_use]
    pub fn with_start(self, assignment: Vec<usize>) -> Options {
        Options { start: Some(assignment), ..self }
    }

    /// Has `treewidth` use this decomposition of the instance's graph, and not compute its own.
    #[must_use]
    pub fn with_decomposition(mut self, decomposition: Decomposition) -> Options {
        self.table.treewidth = self.table.treewidth.with_decomposition(decomposition);
        self
    }

    /// Once the objective is settled, spends the time left on fewer splits and then fewer cut edges,
    /// until gains dry up. If the best value is not proved within 60% of the time, the best so far is
    /// kept.
    #[must_use]
    pub fn with_compact(self, compact: bool) -> Options {
        self.with_tidying(if compact { Tidying::Full } else { Tidying::None })
    }

    /// Sets how long a plan is tidied once the objective is settled.
    #[must_use]
    pub fn with_tidying(self, tidying: Tidying) -> Options {
        Options { tidying, ..self }
    }

    /// Has tidying first seek a plan that is as good, and in which no district crosses this water.
    #[must_use]
    pub fn with_water(self, water: Option<Water>) -> Options {
        Options { water: water.map(Arc::new), ..self }
    }

    /// Where a search has given the proof, also tries the quick bounds for one with a certificate.
    #[must_use]
    pub fn with_certify(self, certify: bool) -> Options {
        Options { certify, ..self }
    }

    /// Judges shapes by these outlines' mean Polsby-Popper score, in place of the cut edges.
    #[must_use]
    pub fn with_polsby_popper(self, outlines: Outlines) -> Options {
        Options { outlines: Some(outlines.into()), ..self }
    }

    pub(crate) fn check_outlines(&self, instance: &Instance) -> Result<(), Error> {
        let fits = |outlines: &Outlines| outlines.areas().len() == instance.graph().vertex_count();
        if self.outlines.as_deref().is_none_or(fits) { Ok(()) } else { Err(Error::BadOutlines) }
    }
}
