//! Why a run has no plan, or no proof.

use crate::words::plural;
use crate::{Objective, Rules, Stop, Test};

/// Why there is no plan, or why a run ended without a proof. Vertices are named by their ids.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's message describes its fields")]
pub enum Reason {
    /// Each district needs a vertex.
    #[error("each district needs a vertex, but k is {k} and the graph has {vertices}")]
    TooFewVertices { k: usize, vertices: usize },
    /// No district spans two components.
    #[error(
        "the graph falls into {components} separate components, each of which needs a district of its own, but k is {k}"
    )]
    TooManyComponents { k: usize, components: usize },
    /// The size limits contradict each other.
    #[error(
        "no whole size is at least {min_size} and at most {max_size}; widen the limits or the tolerance"
    )]
    EmptySizeRange { min_size: u64, max_size: u64 },
    /// One vertex overfills any district.
    #[error("vertex {id} alone has size {size}, above the maximum of {max_size}")]
    VertexTooLarge { id: String, size: u64, max_size: u64 },
    /// The districts cannot hold the graph.
    #[error("{} of size at most {max_size} cannot hold the total size of {total}", plural(*.k, "district"))]
    TotalTooLarge { k: usize, total: u64, max_size: u64 },
    /// The graph cannot fill the districts.
    #[error("the total size of {total} cannot fill {} of size at least {min_size}", plural(*.k, "district"))]
    TotalTooSmall { k: usize, total: u64, min_size: u64 },
    /// A component cannot be cut to size.
    #[error(
        "the component of vertex {id} has size {size}, which fits no whole number of districts of size {min_size} to {max_size}"
    )]
    ComponentMisfit { id: String, size: u64, min_size: u64, max_size: u64 },
    /// The components' numbers of districts cannot add up to k.
    #[error(
        "the sizes of the components call for {fewest} to {most} districts in all, but k is {k}"
    )]
    ComponentsMissK { k: usize, fewest: usize, most: usize },
    /// A vertex is the only way to too many small parts of the graph.
    #[error(
        "the district of vertex {id} must also take the parts that hang on it and are too small to stand alone, which makes size {size}, above the maximum of {max_size}"
    )]
    BottleneckTooLarge { id: String, size: u64, max_size: u64 },
    /// A lower bound is above the margin allowed.
    #[error("every plan has a margin of at least {bound}, above the limit of {max_margin}")]
    BoundAboveLimit { bound: u64, max_margin: u64 },
    /// An exact method went through every possibility.
    #[error("every connected plan of {} breaks a limit on size or margin", plural(*.k, "district"))]
    Exhausted { k: usize },
    /// An exact method went through every possibility, under criteria beyond size and margin.
    #[error("every connected plan of {} breaks one of the rules", plural(*.k, "district"))]
    ExhaustedCriteria { k: usize },
    /// A bound on another measure than the margin is worse than the rules allow.
    #[error("the rules ask for {} or better, but no plan beats {}: {proof}", .measure.describe(*.limit), .measure.describe(*.bound))]
    OutOfReach { measure: Objective, bound: u64, limit: u64, proof: String },
    /// Large or scattered regions cannot stay whole.
    #[error(
        "every plan has at least {}, above the limit of {max_splits}: region {region}, of size {size}, touches at least {}", plural(*.splits, "split"), plural(*.districts, "district")
    )]
    TooManySplits { splits: usize, max_splits: usize, region: String, size: u64, districts: usize },
    /// Districts have to be cut from each other.
    #[error("every plan has at least {}, above the limit of {max_cut_edges}", plural(*.cut_edges, "cut edge"))]
    TooManyCutEdges { cut_edges: usize, max_cut_edges: usize },
    /// At `most` so many districts can pass a quota's test, and the rules ask for more.
    #[error("the rules ask for {asked}, but no plan has more than {most}: {proof}")]
    QuotaOutOfReach { test: Test, asked: String, most: usize, proof: String },
    /// The districts' own limits leave too little room.
    #[error("the districts' largest sizes add up to {capacity}, below the total size of {total}")]
    CapacitiesTooSmall { capacity: u64, total: u64 },
    /// The districts' own limits ask for too much.
    #[error("the districts' smallest sizes add up to {demand}, above the total size of {total}")]
    DemandsTooLarge { demand: u64, total: u64 },
    /// The lists of allowed districts and the locks leave a vertex nothing.
    #[error("no district is both allowed for vertex {id} and able to reach it")]
    NoDistrictAllowed { id: String },
    /// Two vertices that must share a district cannot be connected.
    #[error(
        "vertices {first} and {second} must both be in district {label}, but no path of vertices allowed there joins them within its largest size"
    )]
    PinsApart { label: String, first: String, second: String },
    /// Too much is pinned to one district.
    #[error(
        "the vertices that must be in district {label} have size {size}, above its maximum of {max_size}"
    )]
    PinsTooLarge { label: String, size: u64, max_size: u64 },
    /// Too little is allowed in one district.
    #[error(
        "district {label} can reach a size of only {size}, and needs a vertex and a size of {min_size}"
    )]
    DistrictOutOfReach { label: String, size: u64, min_size: u64 },
    /// The run gave up.
    #[error("{0}")]
    GaveUp(Stop),
    /// Rules on how many districts have some property cannot hold together.
    #[error("the rules cannot all be kept: {proof}")]
    QuotasConflict { proof: String },
    /// A rule on single regions, on further kinds or on staying within regions cannot be kept.
    #[error("{proof}")]
    RegionsMisfit { proof: String },
    /// A smaller instance with the same plans has none.
    #[error("{change}, {proof}")]
    OnSmallerMap { change: String, proof: String },
    /// Some districts cannot keep their sizes with the vertices that may reach their sites.
    #[error("{proof}")]
    SitesMisfit { proof: String },
    /// Vertices that have to be in one district cannot be.
    #[error("{name} cannot be in one district: {proof}")]
    CannotBeTogether { name: String, proof: String },
}

impl Reason {
    /// An exact method has gone through every possibility under these rules.
    pub fn exhausted(rules: &Rules) -> Reason {
        let k = rules.k();
        if rules.is_plain() { Reason::Exhausted { k } } else { Reason::ExhaustedCriteria { k } }
    }
}
