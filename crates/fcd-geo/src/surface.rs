//! True lengths and areas: on the WGS 84 ellipsoid wherever the map can be placed on it.

use geographiclib_rs::{Geodesic, InverseGeodesic};
use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;

use crate::circle::enclosing_area;
use crate::plane::distance_squared;
use crate::register;
use crate::{Bounds, Crs, Point};

const LON_LAT: &str = "+proj=longlat +datum=WGS84";
/// Longitudes run on past 180 where a map lies across that meridian.
const EARTH: Bounds = Bounds { low: [-360.0, -90.0], high: [360.0, 90.0] };

/// Files cut polygons at the 180th meridian, or this little short of it. The cut is no border.
const AT_MERIDIAN: f64 = 1e-5;

/// A map's points, placed where they can be measured.
#[derive(Clone, Debug)]
pub enum Surface {
    /// Plain coordinates, in the map's own units.
    Flat,
    /// The ellipsoid, with coordinates in longitude and latitude.
    Degrees,
    /// Longitude and latitude in a unit of so many degrees.
    Angles(f64),
    /// From the map's projection to longitude and latitude.
    Projected(Box<[Proj; 2]>),
}

/// The length of a side, and its term in the area of the figure to its left.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extent {
    pub(crate) length: f64,
    pub(crate) area: f64,
}

impl Crs {
    /// Its well-known text: the file's, or else that in EPSG's register.
    pub fn definition(&self) -> Option<String> {
        self.wkt().map(String::from).or_else(|| Some(self.registered()?.wkt))
    }

    /// Whether its longitudes and latitudes are within a few metres of WGS 84's. `None` if they are not, and
    /// it gives no shift. Of a system that is not known, nothing else can be assumed.
    pub(crate) fn is_as_wgs_84(&self) -> Option<bool> {
        let Some(definition) = proj_string(self) else { return Some(true) };
        let value = |name: &str| definition.split(' ').find_map(|term| term.strip_prefix(name));
        let shift = value("+towgs84=").map(|it| it.split(',').any(|part| part.parse() != Ok(0.0)));
        match (shift, value("+datum=")) {
            (Some(true), _) => Some(false),
            (Some(false), _) | (None, Some("WGS84" | "NAD83")) => Some(true),
            (None, Some(_)) => Some(false),
            (None, None) => {
                let is_modern = value("+a=").is_some_and(|it| it.parse() == Ok(6_378_137.0));
                (is_modern || matches!(value("+ellps="), Some("GRS80" | "WGS84"))).then_some(true)
            }
        }
    }

    /// The system's entry in EPSG's register.
    fn registered(&self) -> Option<register::Registered> {
        register::look_up(self.epsg()?)
    }
}

impl Surface {
    /// The error says why the map is not on the Earth.
    pub fn new(crs: Option<&Crs>, points: &[Point]) -> Result<Surface, &'static str> {
        let is_shifted = crs
            .is_some_and(|it| it.is_as_wgs_84() == Some(false) && it.degrees_per_unit().is_none());
        let projection = match crs {
            Some(crs) if crs.is_geographic() == Some(true) && !is_shifted => None,
            Some(crs) => Some(parse(crs).ok_or("its coordinate system is not one that is known")?),
            None if is_grid(points) => return Ok(Surface::Flat),
            None => None,
        };
        let surface = match projection.filter(|projection| is_shifted || !projection.is_latlong()) {
            Some(projection) => {
                let lon_lat = Proj::from_proj_string(LON_LAT).map_err(|_| "PROJ failed")?;
                Surface::Projected(Box::new([projection, lon_lat]))
            }
            None => crs.and_then(Crs::degrees_per_unit).map_or(Surface::Degrees, Surface::Angles),
        };
        let on_earth = |&point: &Point| {
            let place = surface.place(point);
            (0..2).all(|axis| (EARTH.low[axis]..=EARTH.high[axis]).contains(&place[axis]))
        };
        match (points.iter().all(on_earth), crs) {
            (true, _) => Ok(surface),
            (false, Some(_)) => Err("its coordinates do not fit its coordinate system"),
            (false, None) => Err("its coordinates are not degrees, and it names no projection"),
        }
    }

    /// Whether lengths are in the map's own units, and not in metres.
    pub fn is_flat(&self) -> bool {
        matches!(self, Surface::Flat)
    }

    /// Longitude and latitude, unless the surface is flat. Not a number if there are none.
    pub fn place(&self, [x, y]: Point) -> Point {
        let systems = match self {
            Surface::Flat | Surface::Degrees => return [x, y],
            Surface::Angles(degrees) => return [x * degrees, y * degrees],
            Surface::Projected(systems) => systems,
        };
        let [x, y] = if systems[0].is_latlong() { [x, y].map(f64::to_radians) } else { [x, y] };
        let radians = transform_xy(&systems[0], &systems[1], x, y).unwrap_or((f64::NAN, f64::NAN));
        [radians.0.to_degrees(), radians.1.to_degrees()]
    }

    /// The inverse of [`place`](Self::place).
    pub fn in_map(&self, [lon, lat]: Point) -> Option<Point> {
        match self {
            Surface::Flat | Surface::Degrees => Some([lon, lat]),
            Surface::Angles(degrees) => Some([lon / degrees, lat / degrees]),
            Surface::Projected(systems) => {
                let [map, lon_lat] = &**systems;
                let point = Point::from(
                    transform_xy(lon_lat, map, lon.to_radians(), lat.to_radians()).ok()?,
                );
                Some(if map.is_latlong() { point.map(f64::to_degrees) } else { point })
            }
        }
    }

    /// Of the side between two [placed](Self::place) points.
    pub(crate) fn extent(&self, [a, b]: [Point; 2]) -> Extent {
        if self.is_flat() {
            let area = (a[0] - b[0]) * a[1].midpoint(b[1]);
            return Extent { length: distance_squared(a, b).sqrt(), area };
        }
        let (length, _, _, _, _, _, below, _): (f64, f64, f64, f64, f64, f64, f64, f64) =
            Geodesic::wgs84().inverse(a[1], a[0], b[1], b[0]);
        let is_cut = [a, b].iter().all(|[lon, _]| (lon.abs() - 180.0).abs() <= AT_MERIDIAN);
        Extent { length: if is_cut { 0.0 } else { length }, area: -below }
    }

    /// The area within closed rings, from the sum of their sides' terms. A projection can mirror the
    /// map, so the sign says nothing.
    pub(crate) fn area(&self, terms: f64) -> f64 {
        if self.is_flat() {
            return terms.abs();
        }
        // The terms reach down to the equator, so a ring around a pole is off by half the Earth.
        let half = Geodesic::wgs84().area() / 2.0;
        (terms - (terms / half).round() * half).abs()
    }

    /// The area of the smallest circle around some placed points.
    pub(crate) fn circle_area(&self, points: &[Point]) -> Option<f64> {
        if self.is_flat() {
            return Some(enclosing_area(points));
        }
        // Around its centre, Lambert's azimuthal projection keeps circles round and areas true.
        let [lon, lat] = middle(points)?;
        let plane = format!("+proj=laea +ellps=WGS84 +lon_0={lon:.6} +lat_0={lat:.6}");
        let [from, to] = [LON_LAT, &plane].map(|system| Proj::from_proj_string(system).ok());
        let (from, to) = (from?, to?);
        let project = |point: &Point| {
            transform_xy(&from, &to, point[0].to_radians(), point[1].to_radians()).map(Point::from)
        };
        Some(enclosing_area(&points.iter().map(project).collect::<Result<Vec<_>, _>>().ok()?))
    }
}

fn parse(crs: &Crs) -> Option<Proj> {
    Proj::from_proj_string(&proj_string(crs)?).ok()
}

fn proj_string(crs: &Crs) -> Option<String> {
    let listed = crs.registered().map(|known| known.proj4);
    let definition = listed.or_else(|| proj4wkt::wkt_to_projstring(crs.wkt()?).ok())?;
    // Datum shifts may call for grid files.
    let definition = definition.replace("+datum=NAD27", "+ellps=clrk66");
    let kept: Vec<_> = definition.split(' ').filter(|term| !term.contains("grids=")).collect();
    Some(kept.join(" "))
}

/// Whole numbers that start at the origin are a drawing on squared paper, not a place at sea.
pub fn is_grid(points: &[Point]) -> bool {
    let starts_at_origin = Bounds::of(points).low.iter().all(|low| low.abs() <= 1.0);
    starts_at_origin && points.iter().flatten().all(|coordinate| coordinate.fract() == 0.0)
}

/// The middle of the points' range, which may lie across the 180th meridian or around a pole.
fn middle(points: &[Point]) -> Option<Point> {
    let start = points.first()?[0];
    let near_start = |&[lon, lat]: &Point| [(lon - start + 180.0).rem_euclid(360.0) - 180.0, lat];
    let Bounds { low, high } = Bounds::of(&points.iter().map(near_start).collect::<Vec<_>>());
    let latitude = low[1].midpoint(high[1]);
    if high[0] - low[0] > 180.0 && latitude.abs() > 60.0 {
        return Some([0.0, 90_f64.copysign(latitude)]);
    }
    Some([start + low[0].midpoint(high[0]), latitude])
}

#[test]
fn distances_to_sites_are_geodesics() {
    use fcd_core::{Criteria, Graph, Instance, NamedDistrict, Rules, Site, check};
    // The largest relative error, and an offset in degrees.
    for (tolerance, offset) in
        [(1e-6, [0.1, 0.1]), (1e-6, [0.0, -2.6]), (1e-6, [2.6, 0.0]), (1e-4, [20.0, -20.0])]
    {
        for site in [[0.0, 0.0], [-79.0, 36.0], [179.95, -60.0], [20.0, 85.0]] {
            let home = [site[0] + offset[0], site[1] + offset[1]];
            let mut criteria = Criteria::default();
            criteria.districts.push(NamedDistrict::new("A"));
            criteria.districts[0].site = Some(Site::on_earth(site));
            let graph = Graph::from_colors(["any"], []).unwrap().with_positions([home]);
            let instance = Instance::new(graph, Rules::new(1).with_criteria(criteria)).unwrap();
            let metres = 1e3 * f64::from(check(&instance, &[0]).distance().unwrap());
            let error = metres / Surface::Degrees.extent([site, home]).length - 1.0;
            assert!(error.abs() < tolerance, "{error} from {site:?} to {home:?}");
        }
    }
}
