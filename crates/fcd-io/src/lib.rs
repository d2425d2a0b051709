#![doc = include_str!("../README.md")]

mod batch;
mod describe;
mod judged;
mod plot;
pub mod report;
mod results;
pub mod sample;
mod tolerance;
mod write;

pub use batch::{ResultFormat, Results};
pub use describe::{across_water, add_shapes, note_little_kept, note_water};
pub use fcd_read::{
    Adjacency, Assignment, Colors, Dataset, DecimalMark, Encoding, Entries, Entry, Error, Frame,
    Loss, Pair, Reader, ShapeScore, Spellings, Value, Watch, as_flag, file_label, file_name,
    lists_labels, read_text, spell_options,
};
pub use judged::Judged;
pub use plot::{
    Color, ComparisonPlot, FrontierPlot, Names, Notes, Plot, RangePlot, SamplePlot, Tradeoff,
    components_svg,
};
pub use results::{
    Breach, ByName, ColorRange, DistrictRecord, ElectionRanges, ElectionRecord, FrontierRecord,
    ObjectiveValue, RangeRecord, Record, Score, Verdict, explain,
};
pub use tolerance::Tolerance;
pub use write::{
    FileKind, check_can_write, write_atomically, write_labelled_map, write_map, write_plan,
};

type Result<T, E = Error> = std::result::Result<T, E>;
