//! The public items that fcd-core 0.1.1 added.

use std::collections::BTreeMap;
use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::RangeInclusive;
use std::str::FromStr;

use fcd_core::toolkit::{Decider, Limits, Meter};
use fcd_core::{
    Algorithm, Criteria, District, Draft, Feature, Graph, GraphBuilder, Instance, Majority,
    ModelError, NamedDistrict, Objective, Outcome, Outlines, ParsePercentError, Percent, Progress,
    Reason, Report, Rules, Stop, Violation,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::has;

const _: fn(Limits) -> Percent = |it| it.max_margin_percent;

const _: fn(Progress) -> Objective = |it| it.measure;
const _: fn(Progress) -> Option<u64> = |it| it.value;
const _: fn(Progress) -> u64 = |it| it.bound;

const _: fn(&District) -> u64 = District::total_count;
const _: fn(&District) -> Percent = District::margin_percent;

const _: fn(&Report) -> Percent = Report::margin_percent;
const _: fn(&Report) -> usize = Report::close;
const _: fn(&Report) -> Option<usize> = Report::splits;
const _: fn(&Report) -> &[(usize, usize)] = Report::split_regions;
const _: fn(&Report) -> Option<u64> = Report::moved;
const _: fn(&Report) -> &[usize] = Report::majorities;
const _: fn(&Report, Objective) -> u64 = Report::value;

const _: fn(Violation) = |it| match it {
    Violation::MarginPercentTooLarge { district, margin, limit, .. } => {
        has::<(usize, Percent, Percent)>((district, margin, limit))
    }
    Violation::UnknownDistrict { district, .. } => has::<usize>(district),
    Violation::NotAllowed { district, vertices, .. } => {
        has::<(usize, Vec<usize>)>((district, vertices))
    }
    Violation::LockBroken { district, vertices, .. } => {
        has::<(usize, Vec<usize>)>((district, vertices))
    }
    Violation::TooFewClose { found, limit, .. } => has::<(usize, usize)>((found, limit)),
    Violation::TooManySplits { found, limit, .. } => has::<(usize, usize)>((found, limit)),
    Violation::TooManyCutEdges { found, limit, .. } => has::<(usize, usize)>((found, limit)),
    Violation::TooFewMajorities { found, rule, .. } => has::<(usize, Majority)>((found, rule)),
    Violation::TooMuchMoved { found, limit, .. } => has::<(u64, u64)>((found, limit)),
    _ => {}
};

implements!(Criteria: Clone + Debug + PartialEq + Eq + Default + Send + Sync);
const _: fn(&Criteria, usize, usize) -> bool = Criteria::allows;
const _: fn(Criteria) -> Option<Objective> = |it| it.objective;
const _: fn(Criteria) -> Percent = |it| it.close_within;
const _: fn(Criteria) -> Option<Percent> = |it| it.max_margin_percent;
const _: fn(Criteria) -> Option<usize> = |it| it.min_close;
const _: fn(Criteria) -> Option<usize> = |it| it.max_splits;
const _: fn(Criteria) -> Option<usize> = |it| it.max_cut_edges;
const _: fn(Criteria) -> Vec<Majority> = |it| it.majorities;
const _: fn(Criteria) -> Vec<NamedDistrict> = |it| it.districts;
const _: fn(Criteria) -> Vec<Option<usize>> = |it| it.start;
const _: fn(Criteria) -> Option<u64> = |it| it.max_moved;
const _: fn(Criteria) -> BTreeMap<usize, Vec<usize>> = |it| it.allowed;

implements!(Feature: Clone + Copy + Debug + PartialEq + Eq + Hash + Display + Send + Sync);

const _: fn(Feature) = |it| match it {
    Feature::Share => {}
    Feature::Close => {}
    Feature::Splits => {}
    Feature::CutEdges => {}
    Feature::Majority => {}
    Feature::Moved => {}
    Feature::Allowed => {}
    Feature::DistrictSizes => {}
    _ => {}
};

implements!(Majority: Clone + Debug + PartialEq + Eq + Serialize + DeserializeOwned + Display + Send + Sync);
const _: fn(&Majority, u64, u64) -> bool = Majority::is_met_by;
const _: fn(Majority) -> usize = |it| it.districts;
const _: fn(Majority) -> String = |it| it.group;
const _: fn(Majority) -> String = |it| it.total;
const _: fn(Majority) -> Percent = |it| it.percent;

implements!(NamedDistrict: Clone + Debug + PartialEq + Eq + Serialize + DeserializeOwned + Send + Sync);
const _: fn(NamedDistrict) -> String = |it| it.label;
const _: fn(NamedDistrict) -> Option<u64> = |it| it.min_size;
const _: fn(NamedDistrict) -> Option<u64> = |it| it.max_size;
const _: fn(NamedDistrict) -> bool = |it| it.locked;

const _: fn(Draft) -> Criteria = |it| it.criteria;

const _: fn(&Graph, &[usize]) -> Graph = Graph::subgraph;
const _: fn(&Graph, usize) -> Option<usize> = Graph::region;
const _: fn(&Graph) -> usize = Graph::region_count;
const _: fn(&Graph, usize) -> &str = Graph::region_name;
const _: for<'a> fn(&'a Graph, &str) -> Option<&'a [u64]> = Graph::attribute;

const _: fn(&mut GraphBuilder, usize, &str) = GraphBuilder::set_region;
const _: fn(&mut GraphBuilder, usize, &str, u64) = GraphBuilder::set_attribute;

const _: fn(ModelError) = |it| match it {
    ModelError::BadCriteria(inner) => has::<String>(inner),
    _ => {}
};

implements!(Objective: Clone + Copy + Debug + PartialEq + Eq + Hash + Serialize + DeserializeOwned + Display + FromStr<Err = String> + Send + Sync);
const _: &[Objective] = Objective::ALL;
const _: fn(Objective) -> &'static str = Objective::name;
const _: fn(Objective, u64) -> String = Objective::describe;

const _: fn(Objective) = |it| match it {
    Objective::Margin => {}
    Objective::Share => {}
    Objective::Close => {}
    Objective::Moved => {}
    _ => {}
};

const _: fn(&Outcome) -> Option<Objective> = Outcome::objective;
const _: fn(&Outcome) -> Option<u64> = Outcome::value;
const _: fn(&Outcome) -> Option<u64> = Outcome::bound;
const _: fn(&Outcome) -> Option<&str> = Outcome::proof;

implements!(Outlines: Clone + Debug + Default + PartialEq + Send + Sync);
const _: fn(Vec<f64>, Vec<f64>, Vec<(usize, usize, f64)>) -> Outlines = Outlines::new;
const _: fn(&Outlines) -> &[f64] = Outlines::areas;
const _: fn(&Outlines) -> &[f64] = Outlines::perimeters;
const _: fn(&Outlines, usize, usize) -> f64 = Outlines::shared;
const _: fn(&Outlines, &[usize]) -> Vec<f64> = Outlines::polsby_popper;

implements!(ParsePercentError: Clone + Copy + Debug + PartialEq + Eq + Error + Display + Send + Sync);

implements!(Percent: Clone + Copy + Debug + Default + PartialEq + Eq + PartialOrd + Ord + Hash + Display + FromStr<Err = ParsePercentError> + Serialize + DeserializeOwned + Send + Sync);
const _: Percent = Percent::WHOLE;
const _: fn(u64) -> Percent = Percent::from_hundredths;
const _: fn(u64, u64) -> Percent = Percent::of;
const _: fn(Percent) -> u64 = Percent::hundredths;
const _: fn(Percent) -> f64 = Percent::fraction;
const _: fn(Percent, i64, i64) -> i128 = Percent::excess;

const _: fn(Reason) = |it| match it {
    Reason::ExhaustedCriteria { k, .. } => has::<usize>(k),
    Reason::OutOfReach { measure, bound, limit, proof, .. } => {
        has::<(Objective, u64, u64, String)>((measure, bound, limit, proof))
    }
    Reason::TooManySplits { splits, max_splits, region, size, districts, .. } => {
        has::<(usize, usize, String, u64, usize)>((splits, max_splits, region, size, districts))
    }
    Reason::TooManyCutEdges { cut_edges, max_cut_edges, .. } => {
        has::<(usize, usize)>((cut_edges, max_cut_edges))
    }
    Reason::MajorityOutOfReach { rule, most, .. } => has::<(Majority, usize)>((rule, most)),
    Reason::CapacitiesTooSmall { capacity, total, .. } => has::<(u64, u64)>((capacity, total)),
    Reason::DemandsTooLarge { demand, total, .. } => has::<(u64, u64)>((demand, total)),
    Reason::NoDistrictAllowed { id, .. } => has::<String>(id),
    Reason::PinsApart { label, first, second, .. } => {
        has::<(String, String, String)>((label, first, second))
    }
    Reason::PinsTooLarge { label, size, max_size, .. } => {
        has::<(String, u64, u64)>((label, size, max_size))
    }
    Reason::DistrictOutOfReach { label, size, min_size, .. } => {
        has::<(String, u64, u64)>((label, size, min_size))
    }
    _ => {}
};

const _: fn(Rules, Criteria) -> Rules = Rules::with_criteria;
const _: fn(&Rules) -> &Criteria = Rules::criteria;
const _: fn(&Rules) -> Option<Objective> = Rules::objective;
const _: fn(&Rules, usize) -> RangeInclusive<u64> = Rules::size_range;

// These two must stay `const fn`.
const _: u64 = Percent::from_hundredths(250).hundredths();

/// The iterator outlives the criteria.
fn criteria_features(it: &Criteria) -> impl Iterator<Item = Feature> + use<> {
    Criteria::features(it)
}

fn majority_new(districts: usize, group: impl Into<String>, total: impl Into<String>) -> Majority {
    Majority::new(districts, group, total)
}

fn named_district_new(label: impl Into<String>) -> NamedDistrict {
    NamedDistrict::new(label)
}

const _: fn(&dyn Decider) -> bool = |it| it.prefers_descent();
const _: fn(&dyn Algorithm, Feature) -> bool = |it, feature| it.supports(feature);
const _: fn(&dyn Algorithm, &Instance, &mut Meter<'_>) -> Result<Option<Vec<usize>>, Stop> =
    |it, instance, meter| it.decide_whole(instance, meter);
