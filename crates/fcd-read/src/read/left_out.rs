//! What the rows that are left out hold, by colour.

use fcd_core::Graph;

use super::options::{Colors, Reader};
use crate::notes::Notes;
use crate::table::columns::Values;
use crate::table::labels::label;
use crate::table::sums::Sum;
use crate::table::{Column, Table};
use crate::words::{grouped, normal_form, plural, sample};

const LISTED_COLORS: usize = 12;

impl Reader {
    /// `graph` is made of the other rows of `table`.
    pub(super) fn note_left_out(
        &self,
        table: &Table,
        rows: &[usize],
        graph: &Graph,
        notices: &mut Notes,
    ) {
        let no_ids = Column::default();
        let values = Values::new(table, &no_ids, self.policy());
        let total = |expression: &String| {
            let Ok(sum) = Sum::parse(table, expression) else { return 0 };
            let counts = values.lenient_sums(&sum);
            rows.iter().fold(0, |sum: u64, &row| sum.saturating_add(counts[row]))
        };
        let mut lost = vec![0; graph.color_count()];
        match &self.colors {
            Colors::Counts(sums) => lost = sums.iter().map(total).collect(),
            Colors::Labels(name) => {
                let column = table.find_any(&[name]);
                for name in rows.iter().filter_map(|&row| label(column?.get(row))) {
                    if let Some(color) = (0..lost.len())
                        .find(|&it| normal_form(graph.color_name(it)) == normal_form(&name))
                    {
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
        if !parts.is_empty() {
            notices.left_out(plural(rows.len(), "row"), parts.join(", and "));
        }
    }
}
