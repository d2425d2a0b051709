//! The table of exact algorithms. An entry here joins `auto`, `inspect`, `--algorithm` and the tests.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use fcd_core::Algorithm;
use fcd_tree::Treewidth;

pub(crate) const AUTO: &str = "auto";
pub(crate) const SEARCH: &str = "search";
pub(crate) const EXHAUSTIVE: &str = "exhaustive";

/// An algorithm of the caller's, with all that it takes to leave [`Options`](crate::Options) shareable.
pub(crate) type Own = Arc<dyn Algorithm + Send + RefUnwindSafe>;

#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub(crate) algorithm: &'a dyn Algorithm,
    /// Why it fits, when it does.
    pub(crate) scope: &'static str,
}

/// The algorithms that have settings. The others are constants.
#[derive(Clone, Default)]
pub(crate) struct Registry {
    pub(crate) treewidth: Treewidth,
    pub(crate) own: Vec<Own>,
}

impl fmt::Debug for Registry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.names()).finish()
    }
}

impl Registry {
    pub(crate) fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        let exact: Vec<_> = self.entries().iter().map(|entry| entry.algorithm.name()).collect();
        [AUTO, SEARCH].into_iter().chain(exact).chain([EXHAUSTIVE])
    }

    /// Those that are quickest to size up come first, as `auto` takes the first that is cheap enough.
    pub(crate) fn entries(&self) -> Vec<Entry<'_>> {
        fn entry<'a>(algorithm: &'a dyn Algorithm, scope: &'static str) -> Entry<'a> {
            Entry { algorithm, scope }
        }
        let mut entries = vec![
            entry(&fcd_simple::Path, "every component is a path"),
            entry(&fcd_simple::Cycle, "every component is a cycle"),
            entry(&fcd_simple::Star, "every component is a star with unit leaves"),
            entry(&fcd_simple::Caterpillar, "every component is a caterpillar with unit leaves"),
            entry(&fcd_general::Branch, "any graph; fast on up to about 50 vertices"),
            entry(&fcd_tree::Tree, "every component is a tree"),
            entry(&fcd_simple::MaxLeaf, "any graph; fast with few vertices of degree 3 or more"),
            entry(&fcd_tree::FeedbackEdges, "any graph; fast with few cycles and few districts"),
            entry(
                &fcd_vc::InnerVertices,
                "every leaf is a unit vertex; fast with few other vertices",
            ),
            entry(
                &fcd_vc::VcFactor,
                "unit vertices outside a vertex cover; fast with a small cover",
            ),
            entry(&fcd_vc::VcIlp, "any graph; fast with a small vertex cover and few colours"),
            entry(
                &self.treewidth,
                "any graph; fast with small treewidth, few colours and small counts",
            ),
        ];
        entries.extend(self.own.iter().map(|own| entry(&**own, "it says so")));
        entries
    }
}

/// The names that [`Options::with_algorithm`](crate::Options::with_algorithm) accepts.
pub fn algorithm_names() -> impl Iterator<Item = &'static str> {
    Registry::default().names()
}

/// The engine behind `vc-ilp` in this build: "HiGHS" with the feature `highs`, otherwise "microlp".
pub fn ilp_engine() -> &'static str {
    fcd_vc::ilp_engine()
}
