//! The distances to sites, as the instance format defines them. This is the only floating point: each
//! distance is rounded to whole millionths before anything is added up or compared.

use crate::{Error, Result, files, require};

/// The WGS 84 ellipsoid: the equator's radius in km, and the square of the eccentricity.
const RADIUS: f64 = 6378.137;
const ECCENTRICITY_SQUARED: f64 = 0.006_694_379_990_141_317;

#[derive(Clone, Debug)]
pub(crate) struct Site {
    /// The vertex that has to be in its district.
    pub(crate) vertex: usize,
    place: [f64; 3],
    /// On the Earth: of the sphere that fits best there.
    diameter: Option<f64>,
}

/// Each vertex's position in space.
pub(crate) fn places(vertices: &[&files::Vertex], on_earth: bool) -> Result<Vec<[f64; 3]>> {
    let place = |vertex: &&files::Vertex| in_space([vertex.x?, vertex.y?], on_earth);
    let places: Option<_> = vertices.iter().map(place).collect();
    places.ok_or(Error(
        "there are sites, so each vertex needs x and y within 100 million of 0".into(),
    ))
}

impl Site {
    pub(crate) fn new(site: files::Site, places: &[[f64; 3]], on_earth: bool) -> Result<Site> {
        let point = if on_earth { site.lon.zip(site.lat) } else { site.x.zip(site.y) };
        let place = point.and_then(|point| in_space(point.into(), on_earth));
        let place = place.ok_or(Error("all sites need lon and lat, or all x and y".into()))?;
        let squares = places.iter().map(|&other| chord_squared(place, other));
        let nearest = squares.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map(|(v, _)| v);
        let vertex = site.vertex.or(nearest).unwrap_or(0);
        require(vertex < places.len(), "a site is at a vertex that is not there")?;
        let diameter = site.lat.filter(|_| on_earth).map(|latitude| {
            let sine = latitude.to_radians().sin();
            2.0 * RADIUS * (1.0 - ECCENTRICITY_SQUARED).sqrt()
                / (1.0 - ECCENTRICITY_SQUARED * sine * sine)
        });
        Ok(Site { vertex, place, diameter })
    }

    /// In millionths. On the Earth it is the arc over the straight chord, in km.
    pub(crate) fn distance(&self, place: [f64; 3]) -> i128 {
        let chord = chord_squared(place, self.place).sqrt();
        let length =
            self.diameter.map_or(chord, |diameter| diameter * (chord / diameter).min(1.0).asin());
        millionths(length)
    }
}

pub(crate) fn millionths(length: f64) -> i128 {
    ((length * 1e6).round() as i64).into()
}

fn chord_squared(a: [f64; 3], b: [f64; 3]) -> f64 {
    (0..3).map(|axis| (a[axis] - b[axis]) * (a[axis] - b[axis])).sum()
}

fn in_space([x, y]: [f64; 2], on_earth: bool) -> Option<[f64; 3]> {
    let is_in_range = x.abs() <= 1e8 && y.abs() <= 1e8;
    if !on_earth || !is_in_range {
        return is_in_range.then_some([x, y, 0.0]);
    }
    let (longitude, latitude) = (x.to_radians(), y.to_radians());
    let normal = RADIUS / (1.0 - ECCENTRICITY_SQUARED * latitude.sin() * latitude.sin()).sqrt();
    let from_axis = normal * latitude.cos();
    let height = normal * (1.0 - ECCENTRICITY_SQUARED) * latitude.sin();
    Some([from_axis * longitude.cos(), from_axis * longitude.sin(), height])
}
