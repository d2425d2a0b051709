//! The units that stay together, and the communities.

use fcd_core::words::quoted;
use fcd_core::{Draft, Feature, VertexSet};
use fcd_io::Dataset;

use super::{Result, RuleOptions};
use crate::error::fail;
use crate::request::Pattern;

/// An option that is given replaces all that the file has of its kind.
pub(super) fn apply(options: &RuleOptions, dataset: &Dataset, draft: &mut Draft) -> Result<()> {
    let criteria = &mut draft.criteria;
    criteria.together.retain(|_| options.together.is_empty());
    for (Pattern(column, pattern), number) in options.together.iter().flat_map(|it| &it.0).zip(1..)
    {
        let vertices = dataset.vertices_matching(column, pattern)?;
        if vertices.len() < 2 {
            let found = if vertices.is_empty() { "no unit has" } else { "only one unit has" };
            fail!(
                "⟦together⟧: {found} {} in {}; each pattern is one set, in which * is any text",
                quoted(pattern),
                quoted(column)
            );
        }
        // Pages state the rules, and must not single out a point.
        let name = if dataset.has_points() {
            format!("set {number} by {column}")
        } else {
            format!("{column}={pattern}")
        };
        let set = VertexSet::new(name, vertices);
        if !criteria.together.contains(&set) {
            criteria.together.push(set);
        }
    }
    if let Some(file) = &options.communities {
        let read = file.0.as_ref().map(|path| dataset.read_communities(path));
        criteria.communities = read.transpose()?.unwrap_or_default();
    }
    if criteria.communities.is_empty()
        && (criteria.uses(Feature::Communities) || options.keep_share.is_some())
    {
        fail!("there are no communities to keep; name their file with ⟦communities⟧");
    }
    Ok(())
}
