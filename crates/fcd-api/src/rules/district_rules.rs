//! The table of `--district-rules`: each district's own sizes, or its seats.

use std::path::Path;

use fcd_core::NamedDistrict;
use fcd_core::words::quoted;
use fcd_io::{Dataset, Error, Tolerance};

use super::Result;
use crate::error::fail;
use crate::request::spec::Parse;

const COLUMNS: [&str; 4] = ["district", "min_size", "max_size", "seats"];

pub(super) struct Row {
    pub(super) district: NamedDistrict,
    pub(super) seats: Option<u64>,
}

pub(super) fn read(dataset: &Dataset, path: &Path) -> Result<Vec<Row>> {
    let table = dataset.read_rows(path)?;
    dataset.noting(path, |notices| {
        let is_named =
            |header: &str, name: &str| header.replace([' ', '-'], "_").eq_ignore_ascii_case(name);
        let [label, min_size, max_size, seats] =
            COLUMNS.map(|name| table.header.iter().position(|header| is_named(header, name)));
        let Some(label) = label.filter(|_| min_size.or(max_size).or(seats).is_some()) else {
            fail!(
                "expected a column district, and min_size, max_size or seats; it has {}",
                table.header.join(", ")
            );
        };
        for other in
            table.header.iter().filter(|header| !COLUMNS.iter().any(|name| is_named(header, name)))
        {
            notices.push(format!(
                "the column {} is no rule; those are min_size, max_size and seats",
                quoted(other)
            ));
        }
        let mut rows: Vec<Row> = Vec::new();
        for (line, cells) in &table.rows {
            let number = |column: Option<usize>| {
                let Some(column) = column.filter(|&column| !cells[column].is_empty()) else {
                    return Ok(None);
                };
                // Pandas writes a column that has gaps as floats.
                let whole = u64::parse(cells[column].strip_suffix(".0").unwrap_or(&cells[column]));
                let place = format!(
                    "{} in the column {}",
                    quoted(&cells[column]),
                    quoted(&table.header[column])
                );
                whole.map(Some).map_err(|error| Error::new(format!("{place}: {error}")))
            };
            let parse = || {
                let mut district = NamedDistrict::new(&cells[label]);
                district.min_size = number(min_size)?;
                district.max_size = number(max_size)?;
                let row = Row { district, seats: number(seats)? };
                row.validate(&rows).map(|()| row)
            };
            let row = parse().map_err(|error: Error| error.on_line(*line))?;
            rows.push(row);
        }
        if rows.is_empty() {
            fail!("it names no district");
        }
        Ok(rows)
    })
}

impl Row {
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

    fn validate(&self, earlier: &[Row]) -> Result<()> {
        let NamedDistrict { label, min_size, max_size, .. } = &self.district;
        if label.is_empty() {
            fail!("the district has no name");
        }
        if earlier.iter().any(|row| row.district.label == *label) {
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
