//! What the rows that are left out hold, by colour.

use fcd_core::Graph;

use super::labels::label;
use super::options::{Colors, Reader};
use crate::table::columns::Values;
use crate::table::sums::Sum;
use crate::table::{Column, Table};
use crate::words::{grouped, plural, sample};

const LISTED_COLORS: usize = 12;

impl Reader {
    /// A sentence on these rows of `table`, unless they count for nothing. `used` has the columns that
    /// the graph was made of, of which `table` may have only some.
    pub(super) fn left_out(
        &self,
        table: &Table,
        rows: &[usize],
        used: &Table,
        graph: &Graph,
    ) -> Option<String> {
        if rows.is_empty() {
            return None;
        }
        let no_ids = Column::default();
        let values = Values::new(table, &no_ids, self.decimal_mark, true);
        let total = |expression: &String| {
            let terms = Sum::parse(used, expression).map_or(Vec::new(), |sum| sum.terms);
            let own = terms.iter().filter_map(|term| table.find_any(&[&term.name]));
            own.fold(0, |sum: u64, column| sum.saturating_add(values.total(column, rows)))
        };
        let mut lost = vec![0; graph.color_count()];
        match &self.colors {
            Colors::Counts(sums) => lost = sums.iter().map(total).collect(),
            Colors::Labels(name) => {
                let column = table.find_any(&[name]);
                for name in rows.iter().filter_map(|&row| label(column?.get(row))) {
                    if let Some(color) = (0..lost.len()).find(|&it| graph.color_name(it) == name) {
                        lost[color] += 1;
                    }
                }
            }
            Colors::Unchosen => {}
        }

        let of = |lost: u64, kept: u64| {
            format!("{} of {}", grouped(lost), grouped(lost.saturating_add(kept)))
        };
        let kept = graph.color_totals();
        let mut parts = Vec::new();
        if let all @ 1.. = lost.iter().copied().fold(0, u64::saturating_add) {
            let each =
                |color| format!("{} {}", graph.color_name(color), of(lost[color], kept[color]));
            let listed = sample((0..lost.len()).map(each), LISTED_COLORS);
            parts.push(format!("{} votes ({listed})", of(all, kept.iter().sum())));
        }
        if let Some(size @ 1..) = self.size.as_ref().map(total) {
            parts.push(format!("a size of {}", of(size, graph.total_size())));
        }
        (!parts.is_empty()).then(|| {
            format!("left out with {}: {}", plural(rows.len(), "row"), parts.join(", and "))
        })
    }
}
