//! One description of a plan, behind the terminal, the page, GIS fields, CSV and `merge`.

mod cells;
mod measures;
mod tables;

pub use self::cells::Format;
pub(crate) use self::cells::{SHORT, deviation, has_counts, leader, margin_percent};
pub(crate) use self::measures::district_columns;
pub use self::measures::{Better, Figure, MEASURES, Measure, figures};
pub(crate) use self::tables::size_figure;
pub use self::tables::{Table, comparison_table, district_table, frontier_table};
