//! What rules on distances need: sites or travel times, and limits in their unit.

use fcd_core::Draft;
use fcd_core::words::quoted;

use super::{Result, RuleOptions};
use crate::error::fail;

pub(super) fn require(options: &RuleOptions, draft: &Draft) -> Result<()> {
    let criteria = &draft.criteria;
    if !criteria.needs_distances() {
        return Ok(());
    }
    let asker = match (criteria.max_distance, criteria.max_added_distance) {
        (Some(_), _) => "⟦max_distance⟧",
        (None, Some(_)) => "⟦max_added_distance⟧",
        (None, None) => "⟦objective distance⟧",
    };
    let is_by_road = !criteria.travel.is_empty();
    if !is_by_road && criteria.sites().all(|site| site.is_none()) {
        fail!(
            "{asker} needs sites; give each district lon and lat, or x and y, in ⟦district_rules⟧, or give ⟦travel⟧"
        );
    }
    if let Some(district) = criteria.districts.iter().find(|it| it.site.is_none() && !is_by_road) {
        fail!(
            "{asker} needs a site for every district in ⟦district_rules⟧, and {} has none",
            quoted(&district.label)
        );
    }
    if criteria.max_added_distance.is_some() && criteria.start.is_empty() {
        fail!(
            "⟦max_added_distance⟧ counts from a start plan; give one with ⟦start⟧ or ⟦start_column⟧"
        );
    }
    let in_km = !criteria.distance_unit().is_empty();
    for (name, given) in
        [("max_distance", options.max_distance), ("max_added_distance", options.max_added_distance)]
    {
        match given.and_then(|limit| limit.0) {
            Some(length) if length.has_unit && is_by_road => {
                fail!("give ⟦{name}⟧ as a bare number, in the unit of ⟦travel⟧")
            }
            Some(length) if length.has_unit && !in_km => {
                fail!("the map is flat, so give ⟦{name}⟧ as a bare number, in the map's own units")
            }
            Some(length) if !length.has_unit && in_km => {
                fail!("⟦{name} {length}⟧ has no unit; write {length}km, {length}m or {length}mi")
            }
            _ => {}
        }
    }
    Ok(())
}
