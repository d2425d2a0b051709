//! Ever coarser copies of the graph, on which whole parts of the map change sides in one move.

mod hierarchy;
mod matching;

pub(crate) use self::hierarchy::Hierarchy;
