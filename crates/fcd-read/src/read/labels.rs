//! Names of colours and districts that were typed in more than one way.

use fcd_core::Graph;
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use crate::table::Cell;
use crate::words::{quoted, tidy};

const MOST_NOTICES: usize = 5;

/// The graph with its colours' names tidied as a column's labels are, if that changes any.
pub(crate) fn tidy_colors(graph: &Graph, notices: &mut Vec<String>) -> Option<Graph> {
    let untidy = graph.color_names().find(|name| tidy(name) != *name)?;
    notices.push(format!("read the colour {} as {}", quoted(untidy), quoted(tidy(untidy))));
    Some(graph.with_color_names(|name| Some(tidy(name))))
}

/// The tidied text of a cell, unless it is blank.
pub(super) fn label(cell: Cell<'_>) -> Option<String> {
    (!cell.is_blank()).then(|| tidy(&cell.to_string()))
}

/// Points out labels that differ only in letter case, a full stop or the width of their letters.
/// They may be meant, so they stay apart.
pub(crate) fn report_lookalikes<'a>(
    labels: impl Iterator<Item = &'a str>,
    kind: &str,
    notices: &mut Vec<String>,
) {
    let mut first_of = FxHashMap::default();
    let twins = labels.filter_map(|label| {
        let bare = label.trim_end_matches('.');
        let folded = if bare.is_ascii() {
            bare.to_lowercase()
        } else {
            String::from_iter(bare.nfkc()).to_lowercase()
        };
        let first = *first_of.entry(folded).or_insert(label);
        (first != label).then(|| {
            format!("{} and {} look alike, but count as two {kind}", quoted(first), quoted(label))
        })
    });
    notices.extend(twins.take(MOST_NOTICES));
}
