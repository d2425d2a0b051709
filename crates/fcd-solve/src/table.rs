//! The table of exact algorithms. An entry here joins `auto`, `inspect`, `--algorithm` and the tests.

use fcd_core::Algorithm;
use fcd_tree::{Decomposition, Treewidth};

pub(crate) const AUTO: &str = "auto";
pub(crate) const SEARCH: &str = "search";
pub(crate) const EXHAUSTIVE: &str = "exhaustive";

pub(crate) struct Entry {
    pub(crate) algorithm: Box<dyn Algorithm>,
    /// Why it fits, when it does.
    pub(crate) scope: &'static str,
}

/// Those that are quickest to size up come first, as `auto` takes the first that is cheap enough.
pub(crate) fn table(decomposition: Option<&Decomposition>) -> Vec<Entry> {
    fn entry(algorithm: impl Algorithm + 'static, scope: &'static str) -> Entry {
        Entry { algorithm: Box::new(algorithm), scope }
    }
    let treewidth =
        decomposition.cloned().into_iter().fold(Treewidth::new(), Treewidth::with_decomposition);
    vec![
        entry(fcd_simple::Path, "every component is a path"),
        entry(fcd_simple::Cycle, "every component is a cycle"),
        entry(fcd_simple::Star, "every component is a star with unit leaves"),
        entry(fcd_simple::Caterpillar, "every component is a caterpillar with unit leaves"),
        entry(fcd_general::Branch, "any graph; fast on up to about 50 vertices"),
        entry(fcd_tree::Tree, "every component is a tree"),
        entry(fcd_simple::MaxLeaf, "any graph; fast with few vertices of degree 3 or more"),
        entry(fcd_tree::FeedbackEdges, "any graph; fast with few cycles and few districts"),
        entry(fcd_vc::InnerVertices, "every leaf is a unit vertex; fast with few other vertices"),
        entry(fcd_vc::VcFactor, "unit vertices outside a vertex cover; fast with a small cover"),
        entry(fcd_vc::VcIlp, "any graph; fast with a small vertex cover and few colours"),
        entry(treewidth, "any graph; fast with small treewidth, few colours and small counts"),
    ]
}

/// The names that [`Options::with_algorithm`](crate::Options::with_algorithm) accepts.
pub fn algorithm_names() -> impl Iterator<Item = &'static str> {
    let exact = table(None).into_iter().map(|entry| entry.algorithm.name());
    [AUTO, SEARCH].into_iter().chain(exact).chain([EXHAUSTIVE])
}

/// The engine behind `vc-ilp` in this build: "HiGHS" with the feature `highs`, otherwise "microlp".
pub fn ilp_engine() -> &'static str {
    fcd_vc::ilp_engine()
}
