//! Where each unit goes on the canvas.

use fcd_core::{Graph, Instance};

use super::Notes;
use super::layout::layout;
use super::view::{View, Views, crosses_meridian, unwrapped};
use super::window::Rectangle;
use super::zones::Grid;
use crate::Dataset;
use fcd_geo::Mesh;
use fcd_geo::{Bounds, Point, is_lon_lat, is_usable};

/// Up to this many dots are circles, of which in a layout none covers another.
const MOST_SEPARATED: usize = 400;
/// Points are rounded to this many steps a pixel, which is fine enough for the deepest zoom.
pub(super) const STEPS: f64 = 50.0;

/// A point in steps, with y running down.
pub(super) type Spot = [i32; 2];

pub(super) fn in_pixels(spot: Spot) -> [f64; 2] {
    spot.map(|steps| f64::from(steps) / STEPS)
}

pub(super) struct Scene<'a> {
    pub(super) graph: &'a Graph,
    /// In pixels.
    pub(super) width: f64,
    pub(super) height: f64,
    /// `None` for a unit of a map that has no polygon.
    pub(super) centers: Vec<Option<Spot>>,
    /// The polygons' sides, and where their points go, unless the units are dots.
    pub(super) polygons: Option<(&'a Mesh, Vec<Spot>)>,
    /// If the units are points that must not show: their grid, and the spots of its corners. No unit
    /// then has a centre.
    pub(super) grid: Option<(Grid, [Spot; 2])>,
    /// Of a dot, in steps.
    pub(super) radius: f64,
    /// By district. Empty unless the scene is [of an instance](Self::of) with sites.
    pub(super) sites: Vec<Option<Spot>>,
    /// Around the parts of the map that are drawn below the rest, as they lie far off.
    pub(super) far_frames: Vec<Rectangle>,
}

impl<'a> Scene<'a> {
    pub(super) fn of(
        instance: &'a Instance,
        dataset: Option<&'a Dataset>,
        notes: &Notes,
    ) -> Scene<'a> {
        let sites = instance.rules().criteria().sites().map(|site| Some(site?.point));
        Scene::new(instance.graph(), dataset, notes, sites.filter(|_| instance.sites().is_some()))
    }

    /// `sites` are in the coordinates of the graph's positions.
    pub(super) fn new(
        graph: &'a Graph,
        dataset: Option<&'a Dataset>,
        notes: &Notes,
        sites: impl IntoIterator<Item = Option<Point>>,
    ) -> Scene<'a> {
        let sites = sites.into_iter();
        let units = 0..graph.vertex_count();
        let map = dataset.and_then(|dataset| dataset.polygons_for(graph).zip(dataset.survey()));
        if let Some((shapes, survey)) = map {
            let points = &survey.mesh.points;
            let view = Views::new(shapes, graph.vertex_count(), points);
            let centers = units.map(|unit| Some(view.spot(shapes.center(unit)?))).collect();
            let spots = points.iter().map(|&point| view.spot(point)).collect();
            let [width, height] = view.size;
            let polygons = Some((&survey.mesh, spots));
            let sites = sites.map(|site| Some(view.spot(survey.surface.in_map(site?)?))).collect();
            return Scene {
                graph,
                width,
                height,
                centers,
                polygons,
                grid: None,
                radius: 0.0,
                sites,
                far_frames: view.frames,
            };
        }
        if notes.hides_points(graph, dataset) {
            return Scene::of_zones(graph, sites.collect());
        }
        let given: Option<Vec<Point>> =
            units.map(|v| graph.position(v).filter(|&p| is_usable(p))).collect();
        let given = given.filter(|points| points.iter().any(|&point| point != points[0]));
        let is_layout = given.is_none();
        let points = given.unwrap_or_else(|| layout(graph));
        // Many dots should merge into areas of colour, and few should leave room for their edges.
        let room = if points.len() > MOST_SEPARATED { 150.0 } else { 95.0 };
        let radius = (room / (points.len() as f64).sqrt()).clamp(0.7, 14.0);
        let degrees = !is_layout && is_lon_lat(&Bounds::of(&points));
        let view = View::new(&points, degrees, radius + 10.0);
        let mut spots: Vec<Spot> = points.iter().map(|&point| view.spot(point)).collect();
        if is_layout && spots.len() <= MOST_SEPARATED {
            separate(&mut spots, (radius + 1.0) * STEPS, view.size.map(|side| side * STEPS));
        }
        let centers = spots.into_iter().map(Some).collect();
        let [width, height] = view.size;
        let sites = sites.map(|site| Some(view.spot(site.filter(|_| !is_layout)?))).collect();
        Scene {
            graph,
            width,
            height,
            centers,
            polygons: None,
            grid: None,
            radius: radius * STEPS,
            sites,
            far_frames: Vec::new(),
        }
    }

    fn of_zones(graph: &'a Graph, sites: Vec<Option<Point>>) -> Scene<'a> {
        let place = |v| graph.position(v).filter(|&point| is_usable(point));
        let mut points: Vec<Point> = (0..graph.vertex_count()).filter_map(place).collect();
        let degrees = is_lon_lat(&Bounds::of(&points));
        let wraps = degrees && crosses_meridian(&points);
        let some_place = points.first().copied().unwrap_or_default();
        points = (0..graph.vertex_count())
            .map(|v| unwrapped(place(v).unwrap_or(some_place), wraps))
            .collect();
        let Bounds { low, high } = Bounds::of(&points);
        let latitude = low[1].midpoint(high[1]).round().clamp(-85.0, 85.0);
        let grid = Grid::new(&points, if degrees { latitude.to_radians().cos() } else { 1.0 });
        let sites: Vec<_> = sites.into_iter().map(|site| Some(unwrapped(site?, wraps))).collect();
        let shown: Vec<Point> =
            grid.corners.into_iter().chain(sites.iter().flatten().copied()).collect();
        let view = View::new(&shown, degrees, 12.0);
        let corners = grid.corners.map(|corner| view.spot(corner));
        Scene {
            graph,
            width: view.size[0],
            height: view.size[1],
            centers: vec![None; points.len()],
            polygons: None,
            grid: Some((grid, corners)),
            radius: 0.0,
            sites: sites.into_iter().map(|site| Some(view.spot(site?))).collect(),
            far_frames: Vec::new(),
        }
    }

    /// Whether each unit is a dot, and not a polygon or a part of a zone.
    pub(super) fn has_dots(&self) -> bool {
        self.polygons.is_none() && self.grid.is_none()
    }

    /// Whether the units are few enough dots to be circles. More are points of a thick line.
    pub(super) fn has_circles(&self) -> bool {
        self.has_dots() && self.centers.len() <= MOST_SEPARATED
    }
}

/// Pushes overlapping dots apart, within the canvas.
fn separate(spots: &mut [Spot], radius: f64, canvas: [f64; 2]) {
    const ROUNDS: usize = 30;
    for _ in 0..ROUNDS {
        for (u, v) in (0..spots.len()).flat_map(|u| (0..u).map(move |v| (u, v))) {
            let offset = [0, 1].map(|axis| f64::from(spots[u][axis] - spots[v][axis]) + 0.1);
            let distance = (offset[0].powi(2) + offset[1].powi(2)).sqrt();
            for axis in (0..2).filter(|_| distance < 2.0 * radius) {
                let push = offset[axis] * (radius / distance - 0.5);
                for (dot, push) in [(u, push), (v, -push)] {
                    let moved = f64::from(spots[dot][axis]) + push;
                    spots[dot][axis] = moved.min(canvas[axis] - radius).max(radius).round() as i32;
                }
            }
        }
    }
}
