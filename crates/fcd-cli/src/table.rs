//! The table of algorithms.

/// The names that [`Options::with_algorithm`](crate::Options::with_algorithm) accepts.
pub fn algorithm_names() -> impl Iterator<Item = &'static str> {
    ["auto", "exhaustive"].into_iter()
}

/// The engine behind `vc-ilp` in this build.
pub fn ilp_engine() -> &'static str {
    "none"
}
