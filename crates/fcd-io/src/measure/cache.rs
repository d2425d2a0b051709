//! What a dataset keeps of its measurements.

use std::sync::OnceLock;

use fcd_core::Outlines;

use super::polygons::Survey;

/// What a dataset works out about its geometry, once and only when asked.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cache {
    pub(super) survey: OnceLock<Option<Survey>>,
    pub(super) outlines: OnceLock<Option<Outlines>>,
    pub(super) stated: OnceLock<(Option<Outlines>, Vec<String>)>,
    /// The notices that have been given, so that none is given twice.
    pub(super) told: Vec<String>,
}
