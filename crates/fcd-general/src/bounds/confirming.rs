//! Hands instances and results to `fcd-certify`, which reads them as it would read files.

use fcd_certify::{Claim, Problem};
use fcd_core::{Graph, Instance, StatedRules};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// What a reader of `value`'s file would get.
pub fn as_read<T: DeserializeOwned>(value: &impl Serialize) -> Result<T, String> {
    let bytes = rmp_serde::to_vec_named(value).map_err(|error| error.to_string())?;
    rmp_serde::from_slice(&bytes).map_err(|error| error.to_string())
}

/// About the most memory that the checker takes to read this graph.
pub fn bytes_to_confirm(graph: &Graph) -> usize {
    const PER_VERTEX: usize = 1_600;
    const PER_EDGE: usize = 100;
    PER_VERTEX * graph.vertex_count() + PER_EDGE * graph.edge_count()
}

/// A bound that floating point has found is claimed only once it holds of this. `None` if it would
/// not fit the memory.
pub(super) fn problem_of(instance: &Instance, memory_limit: usize) -> Option<Problem> {
    if bytes_to_confirm(instance.graph()) > memory_limit {
        return None;
    }
    #[derive(Serialize)]
    struct Question {
        status: &'static str,
        rules: StatedRules,
    }
    let read = || {
        let claim: Claim = as_read(&Question { status: "unknown", rules: instance.into() })?;
        Problem::new(&as_read(instance)?, &claim).map_err(|error| error.to_string())
    };
    let problem = read();
    debug_assert!(problem.is_ok(), "{problem:?}");
    problem.ok()
}
