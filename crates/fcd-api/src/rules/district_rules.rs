//! The table of `--district-rules`: each district's own sizes or its seats, and its site.

use std::path::Path;

use fcd_core::NamedDistrict;
use fcd_core::words::quoted;
use fcd_io::{Dataset, Spellings, Tolerance};
use rustc_hash::FxHashSet;

use super::Result;
use crate::error::fail;

pub(super) struct DistrictRule {
    pub(super) district: NamedDistrict,
    pub(super) seats: Option<u64>,
}

/// With sites come the units' coordinates that go with them.
pub(super) fn read(dataset: &Dataset, path: &Path) -> Result<(Vec<DistrictRule>, Vec<[f64; 2]>)> {
    let (table, positions) = dataset.read_districts(path, ["min_size", "max_size", "seats"])?;
    dataset.noting(path, |_| {
        let mut labels = FxHashSet::default();
        let mut spellings = Spellings::default();
        let mut rows = Vec::new();
        for (line, label, [min_size, max_size, seats], site) in table {
            let mut district = NamedDistrict::new(&label);
            district.min_size = min_size;
            district.max_size = max_size;
            district.site = site;
            let row = DistrictRule { district, seats };
            row.validate(labels.insert(spellings.spell(label)))
                .map_err(|error| error.on_line(line))?;
            rows.push(row);
        }
        if rows.is_empty() {
            fail!("it names no district");
        }
        Ok((rows, positions))
    })
}

impl DistrictRule {
    /// Its own limits, or else those of its share of `all_seats`.
    pub(super) fn sizes(
        &self,
        tolerance: Option<Tolerance>,
        total_size: u64,
        all_seats: usize,
    ) -> Result<(Option<u64>, Option<u64>)> {
        let NamedDistrict { ref label, min_size, max_size, .. } = self.district;
        let Some(seats) = self.seats else { return Ok((min_size, max_size)) };
        let Some(tolerance) = tolerance else {
            fail!("seats in ⟦district_rules⟧ need a ⟦tolerance⟧")
        };
        let Some(scaled_total) = total_size.checked_mul(seats) else {
            fail!("district {} has too many seats", quoted(label));
        };
        let (min, max) = tolerance.size_range(scaled_total, all_seats);
        Ok((min_size.or(Some(min)), max_size.or(Some(max))))
    }

    fn validate(&self, is_first: bool) -> Result<()> {
        let NamedDistrict { label, min_size, max_size, .. } = &self.district;
        if label.is_empty() {
            fail!("the district has no name");
        }
        if !is_first {
            fail!("district {} has a second row", quoted(label));
        }
        if let Some((min, max)) = min_size.zip(*max_size).filter(|(min, max)| min > max) {
            fail!(
                "the smallest size of district {}, {min}, is above its largest, {max}",
                quoted(label)
            );
        }
        if self.seats == Some(0) {
            fail!("district {} has 0 seats", quoted(label));
        }
        Ok(())
    }
}
