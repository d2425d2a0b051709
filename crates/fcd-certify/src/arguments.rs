//! The arguments. L and U are the least and the most size of a district, M its largest margin, and g(v)
//! a colour's [lead](crate::problem::Unit::lead) at a vertex.

mod clusters;
mod counting;
mod margins;
mod pieces;
mod places;
mod quotas;
mod seats;
mod separator;
mod sets;

pub use clusters::{Clusters, NoCluster};
pub use pieces::Pieces;
pub use quotas::{Conflict, Demand, Knapsack, Moat, Quota};
pub use separator::Separator;
