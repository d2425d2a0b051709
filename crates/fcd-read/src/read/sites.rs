//! The sites in a table of districts, and the units' coordinates that distances to them run from.

use fcd_core::Site;

use super::dataset::Dataset;
use crate::error::{Error, Result, fail};
use crate::notes::Notes;
use crate::table::Column;
use crate::table::columns::{DEGREES, LON_AND_LAT, Values, X_AND_Y};
use crate::table::ids::ids_of;
use crate::words::quoted;
use fcd_geo::Locator;
use fcd_geo::Surface;
use fcd_geo::{Bounds, Point, Shapes, is_lon_lat, is_usable};

/// Stated coordinates may lie this share of the map's extent outside its polygons.
const OVERHANG: f64 = 0.1;
/// Flat coordinates seldom start so many times their extent from the origin.
const FAR_FROM_ORIGIN: f64 = 4.0;

/// A point, or none, for each row of a table of districts.
pub(super) struct Points<'a> {
    by_row: Vec<Option<Given>>,
    /// The columns that they are from, or that repeat them.
    pub(super) columns: Vec<&'a Column>,
}

#[derive(Clone, Copy)]
struct Given {
    point: Point,
    /// Otherwise it is in the map's own coordinates.
    in_degrees: bool,
}

/// The units' coordinates, placed on a surface.
struct Ground {
    positions: Vec<Point>,
    surface: Surface,
}

impl Dataset {
    /// From a row's point among the `shapes`, or else its longitude and latitude, or else its x and y.
    pub(super) fn points_in<'a>(
        &self,
        values: &Values<'a>,
        rows: usize,
        shapes: Option<&Shapes>,
    ) -> Result<Option<Points<'a>>> {
        let pairs = [LON_AND_LAT, X_AND_Y].map(|it| values.coordinate_columns(it).next());
        let mut by_row = shapes.map_or(Ok(vec![None; rows]), |it| self.dots_of(it, rows))?;
        if pairs.iter().all(Option::is_none) && by_row.iter().all(Option::is_none) {
            return Ok(None);
        }
        for (pair, in_degrees) in pairs.into_iter().zip([true, false]) {
            let Some(pair) = pair else { continue };
            for (row, given) in by_row.iter_mut().enumerate() {
                if given.is_none() && !pair.iter().all(|column| column.get(row).is_gap()) {
                    *given = Some(Given { point: values.point(pair, row)?, in_degrees });
                }
            }
        }
        Ok(Some(Points { by_row, columns: pairs.into_iter().flatten().flatten().collect() }))
    }

    fn dots_of(&self, shapes: &Shapes, rows: usize) -> Result<Vec<Option<Given>>> {
        let dot = |row: usize| shapes.center(row).filter(|_| shapes.rings(row).next().is_none());
        let dots: Vec<Point> = (0..rows).filter_map(dot).collect();
        let is_foreign = self.shapes.as_ref().is_none_or(|own| !own.shares_system_with(shapes));
        let surface = match Surface::new(shapes.crs.as_ref(), &dots) {
            Ok(surface) if is_foreign => surface,
            Err(why) if is_foreign && shapes.crs.is_some() && !dots.is_empty() => fail!("{why}"),
            _ => Surface::Flat,
        };
        if is_foreign && !dots.is_empty() {
            shapes.require_datum()?;
        }
        let given = |dot| Given { point: surface.place(dot), in_degrees: !surface.is_flat() };
        Ok((0..rows).map(|row| dot(row).map(given)).collect())
    }

    /// Each row's site, and the units' coordinates that go with those. `rows` has each one's line and
    /// label.
    pub(super) fn place_sites(
        &self,
        points: &Points<'_>,
        rows: &[(usize, String)],
        notices: &mut Notes,
    ) -> Result<(Vec<Option<Site>>, Vec<Point>)> {
        if points.by_row.iter().all(Option::is_none) {
            return Ok((vec![None; rows.len()], Vec::new()));
        }
        let any_degrees = points.by_row.iter().flatten().any(|given| given.in_degrees);
        let Ground { positions, surface } = self.ground(any_degrees, notices)?;
        let on_earth = !surface.is_flat();
        let bounds = Bounds::of(&positions);
        let [width, height] = bounds.extent();
        let is_far_out = bounds.low[0].hypot(bounds.low[1]) > FAR_FROM_ORIGIN * width.max(height);
        if !on_earth && self.shapes.is_none() && !self.is_graph && is_lon_lat(&bounds) && is_far_out
        {
            fail!(
                "the units' x and y look like degrees; call them lon and lat in both files or, if they are flat, move them nearer to 0"
            );
        }
        if any_degrees && let Some(shapes) = &self.shapes {
            shapes.require_datum()?;
        }
        let surroundings = bounds.grown(bounds.extent()[0].max(bounds.extent()[1]));
        let locator = self.polygons_for(self.graph()).map(|it| Locator::on(it, &surface));
        let mut sites = Vec::new();
        for (given, (line, label)) in points.by_row.iter().zip(rows) {
            let subject = format!("the site of district {}", quoted(label));
            let Some(Given { point, in_degrees }) = *given else {
                notices.no_site(quoted(label));
                sites.push(None);
                continue;
            };
            let mut point = if in_degrees { point } else { surface.place(point) };
            if !Site::can_measure(point, on_earth) {
                let cause = match (in_degrees, on_earth) {
                    (true, _) => "is not a longitude and a latitude",
                    (false, true) => "is not in the map's coordinates; give lon and lat",
                    (false, false) => "is more than 100 million from the origin",
                };
                return Err(Error::new(format!("{subject} {cause}")).on_line(*line));
            }
            // A map across the 180th meridian has longitudes that run on.
            if on_earth && bounds.high[0] > 180.0 && point[0] < 0.0 {
                point[0] += 360.0;
            }
            let mut site = if on_earth { Site::on_earth(point) } else { Site::flat(point) };
            site.vertex = locator.as_ref().and_then(|it| it.holders(point).into_iter().min());
            if site.vertex.is_none() && !surroundings.contains(&Bounds::of(&[point])) {
                return Err(Error::new(format!("{subject} is far off the map; are its coordinates swapped, or is a sign missing?")).on_line(*line));
            } else if site.vertex.is_none() && locator.is_some() {
                notices.site_outside(quoted(label));
            }
            sites.push(Some(site));
        }
        Ok((sites, positions))
    }

    /// `in_degrees` says that some sites are, so that the units have to be placed on the Earth.
    fn ground(&self, in_degrees: bool, notices: &mut Notes) -> Result<Ground> {
        let graph = self.graph();
        let stated: Vec<_> = (0..graph.vertex_count()).map(|v| graph.position(v)).collect();
        let (positions, mut surface) = match self.shapes.as_ref().filter(|it| !it.is_empty()) {
            Some(shapes) => self.ground_of_shapes(shapes, &stated, notices),
            None => match self.stated_degrees().filter(|it| in_degrees || *it == stated) {
                Some(degrees) => (degrees, Surface::Degrees),
                None => (stated, Surface::Flat),
            },
        };
        let had_degrees = self.draft.criteria.sites().flatten().any(|site| site.on_earth);
        if surface.is_flat() && (in_degrees || had_degrees) {
            surface = Surface::Degrees;
        }
        let checked = |(v, position): (usize, Option<Point>)| {
            let id = quoted(graph.id(v));
            match position {
                None => fail!("it gives sites, but the unit {id} has no polygon or coordinates"),
                Some(point) if !Site::can_measure(point, true) && !surface.is_flat() => fail!(
                    "its sites are in degrees, but the unit {id} is not, and the map names no known projection; give the sites as x and y"
                ),
                Some(point) => Ok(point),
            }
        };
        let positions = positions.into_iter().enumerate().map(checked).collect::<Result<_>>()?;
        Ok(Ground { positions, surface })
    }

    /// Columns of coordinates are often in another system than the polygons, and then of no use.
    fn ground_of_shapes(
        &self,
        shapes: &Shapes,
        stated: &[Option<Point>],
        notices: &mut Notes,
    ) -> (Vec<Option<Point>>, Surface) {
        let centers: Vec<_> = (0..stated.len()).map(|v| shapes.center(v)).collect();
        let surface = self.survey().map(|survey| survey.surface.clone()).unwrap_or_else(|| {
            let dots: Vec<Point> = centers.iter().flatten().copied().collect();
            Surface::new(shapes.crs.as_ref(), &dots).unwrap_or(Surface::Flat)
        });
        let placed = |points: &[Option<Point>]| -> Vec<_> {
            points.iter().map(|point| point.map(|it| surface.place(it))).collect()
        };
        if !shapes.has_polygons() || stated == centers {
            return (placed(&centers), surface);
        }
        let Bounds { low, high } = shapes.bounds();
        let corners = [low, high, [low[0], high[1]], [high[0], low[1]]].map(|it| surface.place(it));
        let map = Bounds::of(&corners);
        let map = map.grown(OVERHANG * map.extent()[0].max(map.extent()[1]));
        let is_on_map = |&point: &Point| is_usable(point) && map.contains(&Bounds::of(&[point]));
        let degrees = self.stated_degrees().filter(|_| !surface.is_flat());
        let mut readings = degrees.into_iter().chain([placed(stated)]);
        let fitting = readings.find(|points| points.iter().flatten().all(is_on_map));
        if fitting.is_none() {
            notices.centroids();
        }
        (fitting.unwrap_or_else(|| placed(&centers)), surface)
    }

    fn stated_degrees(&self) -> Option<Vec<Option<Point>>> {
        let ids = ids_of(self.graph());
        let values = Values::new(&self.table, &ids, self.reader.policy());
        Some(values.positions(DEGREES, &mut Notes::default())?.into_iter().map(Some).collect())
    }
}
