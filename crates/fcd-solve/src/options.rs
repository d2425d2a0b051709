//! How to solve, and what can be wrong with that request.

use fcd_core::{Report, Unfit};
use fcd_tree::Decomposition;

use crate::algorithm_names;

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
}

/// How to solve. The default is `auto`, from no starting plan.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) algorithm: Option<&'static str>,
    pub(crate) start: Option<Vec<usize>>,
    pub(crate) compact: bool,
    pub(crate) decomposition: Option<Decomposition>,
}

impl Options {
    /// Chooses one of the [`algorithm_names`].
    pub fn with_algorithm(self, name: &str) -> Result<Options, Error> {
        let known = algorithm_names().find(|&known| known == name);
        let algorithm = known.ok_or_else(|| Error::UnknownAlgorithm(name.to_owned()))?;
        Ok(Options { algorithm: Some(algorithm), ..self })
    }

    /// Starts from a plan: the district of each vertex, under any k numbers. If it is valid, the
    /// result is no worse. If it breaks a limit or has a disconnected district, the search repairs it.
    #[must_use]
    pub fn with_start(self, assignment: Vec<usize>) -> Options {
        Options { start: Some(assignment), ..self }
    }

    /// Has `treewidth` use this decomposition of the instance's graph, and not compute its own.
    #[must_use]
    pub fn with_decomposition(self, decomposition: Decomposition) -> Options {
        Options { decomposition: Some(decomposition), ..self }
    }

    /// Once the margin is settled, spends the time left on fewer cut edges, until gains dry up. If the
    /// smallest margin is not proved within 60% of the time, the best so far is kept.
    #[must_use]
    pub fn with_compact(self, compact: bool) -> Options {
        Options { compact, ..self }
    }
}
