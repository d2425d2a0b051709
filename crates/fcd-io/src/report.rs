//! One description of a plan, behind the terminal, the page, GIS fields, CSV and `merge`.

mod cells;
mod columns;
mod measures;
mod tables;
mod wins;

pub use self::cells::Format;
pub(crate) use self::cells::{
    SHORT, capacity_used, deviation, has_counts, leader, margin_percent, short_name,
};
pub(crate) use self::columns::{attribute_sums, district_columns, ratio_name, shown_attributes};
pub(crate) use self::measures::shown_colors;
pub use self::measures::{Better, Figure, MEASURES, Measure, figures};
pub(crate) use self::tables::size_figure;
pub use self::tables::{
    TextTable, comparison_table, distance_change, district_table, frontier_table, range_table,
};
pub use self::wins::{disproportion, election_table, range_proofs, who_wins};
