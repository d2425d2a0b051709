//! What a dataset keeps of its measurements.

use std::sync::OnceLock;

use fcd_core::Outlines;

use fcd_geo::Boundaries;

/// What a dataset works out about its geometry, once and only when asked.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cache {
    pub(super) survey: OnceLock<Option<Boundaries>>,
    pub(super) outlines: OnceLock<Option<Outlines>>,
    pub(super) stated: OnceLock<(Option<Outlines>, Vec<String>)>,
}
