//! The public items of fcd-generate 0.1.0.

use std::fmt::Debug;

use fcd_generate::fcd_core::{Graph, Instance, Plan};
use fcd_generate::{Error, Family, Recipe, Town, town};

use crate::has;

implements!(Family: Clone + Copy + Debug + PartialEq + Eq + Send + Sync);
implements!(Error: Clone + Debug + PartialEq + Eq + std::error::Error + Send + Sync);
implements!(Recipe: Clone + Debug + Send + Sync);
implements!(Town: Clone + Debug + Send + Sync);

const _: fn(Family) = |it| match it {
    Family::Path => {}
    Family::Cycle => {}
    Family::Star => {}
    Family::Caterpillar => {}
    Family::Tree => {}
    Family::NearTree => {}
    Family::Theta => {}
    Family::Strip => {}
    Family::Hubs => {}
    Family::Grid => {}
    Family::Random => {}
    _ => {}
};

const _: &[Family] = Family::ALL;
const _: fn(Family) -> &'static str = Family::name;
const _: fn(Family) -> usize = Family::min_vertices;

const _: fn(Error) = |it| match it {
    Error::OutOfRange { what, given, least, most, .. } => {
        has::<(&'static str, usize, usize, usize)>((what, given, least, most))
    }
    _ => {}
};

const _: fn(Family, usize) -> Recipe = Recipe::new;
const _: fn(Recipe, usize) -> Recipe = Recipe::with_colors;
const _: fn(Recipe, u64) -> Recipe = Recipe::with_seed;
const _: fn(&Recipe) -> Result<Graph, Error> = Recipe::graph;
const _: fn(&Recipe, usize) -> Result<(Instance, Plan), Error> = Recipe::planted;
const _: fn(&Town) -> &Graph = Town::graph;
const _: fn(&Town, usize) -> &[[f64; 2]] = Town::outline;
const _: fn(usize, u64) -> Result<Town, Error> = town;
const _: fn(fcd_generate::fcd_core::Graph) -> fcd_core::Graph = |it| it;
