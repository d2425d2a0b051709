//! What the units stand for: areas, points or water.

use fcd_core::{Graph, Water};
use fcd_geo::is_grid;

use crate::Dataset;

/// Where more than one unit in so many is empty, as among census blocks, those are mostly land.
const RARELY_EMPTY: usize = 7;
/// On a small map, so many may be water all the same.
const FEW: usize = 5;
/// The US Census's columns for the area of land.
const LAND: [&str; 3] = ["ALAND", "ALAND20", "ALAND10"];

impl Dataset {
    /// Whether the units are points that stand for places, such as homes, and not for areas.
    pub fn has_points(&self) -> bool {
        let graph = self.graph();
        if self.has_polygons() {
            return false;
        }
        if !self.is_graph {
            return (0..graph.vertex_count()).any(|v| graph.position(v).is_some());
        }
        let states_areas = self.table.find_any(&["area"]).or(self.table.find_any(&LAND)).is_some();
        !states_areas && has_places(graph)
    }

    /// The units with nobody in them and no land area. `None` if there are none, or if so many are
    /// empty that it says nothing.
    pub fn water(&self) -> Option<Water> {
        let graph = self.graph();
        let units = graph.vertex_count();
        let land = self.table_for(graph).and_then(|table| table.find_any(&LAND));
        let has_land = |v| {
            land.is_some_and(|land| land.get(v).to_string().parse().is_ok_and(|it: f64| it > 0.0))
        };
        let is_water: Vec<bool> = (0..units).map(|v| graph.size(v) == 0 && !has_land(v)).collect();
        let count = is_water.iter().filter(|&&it| it).count();
        let is_telling = land.is_some() || count <= (units / RARELY_EMPTY).max(FEW);
        (count > 0 && is_telling).then(|| Water::new(graph, |v| is_water[v]))
    }
}

/// Whether the vertices have coordinates, and those are no mere drawing of a grid.
pub fn has_places(graph: &Graph) -> bool {
    let points: Option<Vec<_>> = (0..graph.vertex_count()).map(|v| graph.position(v)).collect();
    points.is_some_and(|points| !points.is_empty() && !is_grid(&points))
}
