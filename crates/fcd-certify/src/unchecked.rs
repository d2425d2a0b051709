//! The fields of a result that [`confirm`](crate::confirm) does not look at.

use std::collections::BTreeSet;

use crate::{Claim, Instance};

impl Claim {
    /// The names of the fields that are not checked against this instance. `plans.reock` is a field of
    /// each plan of a frontier, and `ranges.start` one of each colour of a range, or of its ends.
    pub fn unchecked(&self, instance: &Instance) -> Vec<String> {
        let has_regions = instance.described().any(|vertex| vertex.region.is_some());
        let has_start = instance.described().any(|vertex| vertex.start.is_some());
        let has_sites = self.rules.as_ref().is_some_and(|rules| {
            !rules.travel.is_empty()
                || Some(rules.districts.iter().filter(|it| it.site.is_some()).count()) == rules.k
        });
        let names_districts = !instance.labels().is_empty();
        let mut names = BTreeSet::new();
        let mut list = |prefix: &str, part: &Claim| {
            let without_data = [
                ("splits", part.splits.is_some() && !has_regions),
                ("moved", part.moved.is_some() && !has_start),
                ("distance", part.distance.is_some() && !has_sites),
                (
                    "communities",
                    part.communities.is_some() && instance.rules.communities.is_empty(),
                ),
                ("labels", part.labels.is_some() && !names_districts),
                ("certificate", part.certificate.is_some() && prefix == "plans."),
            ];
            let without_data = without_data.into_iter().filter(|it| it.1).map(|it| it.0);
            let all = part.others.keys().map(String::as_str).chain(without_data);
            names.extend(all.map(|name| format!("{prefix}{name}")));
            let of_elections = part.in_elections().flat_map(|(_, it)| it.others.keys());
            names.extend(of_elections.map(|name| format!("{prefix}elections.{name}")));
        };
        list("", self);
        for plan in self.plans.iter().flatten() {
            list("plans.", plan);
        }
        let ranges = || self.all_ranges().into_iter().flat_map(|(_, all)| all.values());
        for range in ranges() {
            list("ranges.", &range.fewest);
            list("ranges.", &range.most);
        }
        names.extend(ranges().flat_map(|it| it.others.keys()).map(|name| format!("ranges.{name}")));
        names.into_iter().collect()
    }
}
