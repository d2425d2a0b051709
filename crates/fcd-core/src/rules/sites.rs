//! Districts' sites, such as schools, and the distances to them.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::{Criteria, Distance, Graph, Instance, Objective};

/// The WGS 84 ellipsoid: the equator's radius in km, and the square of the eccentricity.
const RADIUS: f64 = 6_378.137;
const ECCENTRICITY_SQUARED: f64 = 0.006_694_379_990_141_317;
/// Flat coordinates up to here keep every [`Distance`] within its range.
const LARGEST_COORDINATE: f64 = 1e8;

/// The place that a district is for. Distances run to it from the vertices' positions.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "StatedSite", into = "StatedSite")]
#[non_exhaustive]
pub struct Site {
    /// Where it is, in the coordinates of the vertices' [positions](Graph::position).
    pub point: [f64; 2],
    /// Whether those are longitude and latitude. Otherwise the map is flat.
    pub on_earth: bool,
    /// The vertex that has to be in its district. By default, the nearest.
    pub vertex: Option<usize>,
}

// No instance has a site whose point is not a number.
impl Eq for Site {}

impl Site {
    /// A site at this longitude and latitude. Distances are then in km.
    pub fn on_earth(point: [f64; 2]) -> Site {
        Site { point, on_earth: true, vertex: None }
    }

    /// A site on a flat map. Distances are then in the map's units.
    pub fn flat(point: [f64; 2]) -> Site {
        Site { point, on_earth: false, vertex: None }
    }

    /// Whether distances can be measured from such a point.
    pub fn can_measure([x, y]: [f64; 2], on_earth: bool) -> bool {
        let [widest, highest] = if on_earth { [360.0, 90.0] } else { [LARGEST_COORDINATE; 2] };
        x.abs() <= widest && y.abs() <= highest
    }
}

/// The times or distances by road to one district.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Travel {
    /// The district's label.
    pub label: String,
    /// From each vertex. One without a value may not be in the district. A result leaves them out.
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    pub values: Arc<[Option<Distance>]>,
}

impl Travel {
    /// With a value or a gap for each vertex.
    pub fn new(label: impl Into<String>, values: impl Into<Arc<[Option<Distance>]>>) -> Travel {
        Travel { label: label.into(), values: values.into() }
    }
}

/// A site in a file.
#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct StatedSite {
    #[serde(skip_serializing_if = "Option::is_none")]
    lon: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lat: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    x: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    y: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    vertex: Option<usize>,
}

impl From<Site> for StatedSite {
    fn from(Site { point, on_earth, vertex }: Site) -> StatedSite {
        let [lon, lat] = point.map(|value| on_earth.then_some(value));
        let [x, y] = point.map(|value| (!on_earth).then_some(value));
        StatedSite { lon, lat, x, y, vertex }
    }
}

impl TryFrom<StatedSite> for Site {
    type Error = &'static str;

    fn try_from(StatedSite { lon, lat, x, y, vertex }: StatedSite) -> Result<Site, &'static str> {
        match [lon, lat, x, y] {
            [Some(lon), Some(lat), None, None] => Ok(Site { vertex, ..Site::on_earth([lon, lat]) }),
            [None, None, Some(x), Some(y)] => Ok(Site { vertex, ..Site::flat([x, y]) }),
            _ => Err(r#"a site has either "lon" and "lat", or "x" and "y""#),
        }
    }
}

/// An instance's sites and travel times, placed so that a distance takes some nanoseconds.
#[derive(Debug, PartialEq)]
pub struct Sites {
    /// Each vertex's position in space.
    places: Vec<[f64; 3]>,
    by_district: Vec<Option<Placed>>,
    /// For each vertex, the district whose site it holds.
    pins: Vec<Option<u32>>,
    /// By district, or empty for straight lines.
    travel: Vec<Arc<[Option<Distance>]>>,
}

#[derive(Debug, PartialEq)]
struct Placed {
    place: [f64; 3],
    /// Of the sphere that fits the Earth best there.
    diameter: Option<f64>,
    vertex: usize,
}

impl Sites {
    /// `None` if no district has a site or travel times.
    pub(crate) fn new(graph: &Graph, criteria: &Criteria) -> Result<Option<Sites>, String> {
        let travel = travel_by_district(graph, criteria)?;
        let pins = || vec![None; graph.vertex_count()];
        let Some(Site { on_earth, .. }) = criteria.sites().flatten().next() else {
            return Ok((!travel.is_empty()).then(|| Sites {
                pins: pins(),
                places: Vec::new(),
                by_district: Vec::new(),
                travel,
            }));
        };
        let kind = if on_earth { "a longitude and a latitude" } else { "within 100 million of 0" };
        let place_vertex = |v: usize| match graph.position(v) {
            Some(point) if Site::can_measure(point, on_earth) => Ok(in_space(point, on_earth)),
            _ => Err(format!("there are sites, so vertex {} needs x and y, {kind}", graph.id(v))),
        };
        let places: Vec<_> =
            (0..graph.vertex_count()).map(place_vertex).collect::<Result<_, _>>()?;
        let mut sites = Sites { pins: pins(), places, by_district: Vec::new(), travel };
        for (district, number) in criteria.districts.iter().zip(0..) {
            let label = &district.label;
            let Some(site) = district.site else {
                sites.by_district.push(None);
                continue;
            };
            if site.on_earth != on_earth {
                return Err("some sites have lon and lat, and others x and y".into());
            }
            if !Site::can_measure(site.point, on_earth) {
                return Err(format!("the site of district {label:?} is not {kind}"));
            }
            let place = in_space(site.point, on_earth);
            let Some(vertex) = site.vertex.or_else(|| sites.nearest(place)) else {
                return Err("there are sites, but no vertices".into());
            };
            let Some(pin) = sites.pins.get_mut(vertex) else {
                return Err(format!(
                    "district {label:?} has its site at a vertex that is not there"
                ));
            };
            if let Some(other) = pin.replace(number) {
                return Err(format!(
                    "districts {:?} and {label:?} both have their sites at vertex {}, which only one of them can hold",
                    criteria.districts[other as usize].label,
                    graph.id(vertex)
                ));
            }
            let diameter = on_earth.then(|| fitting_diameter(site.point[1]));
            sites.by_district.push(Some(Placed { place, diameter, vertex }));
        }
        Ok(Some(sites))
    }

    fn nearest(&self, place: [f64; 3]) -> Option<usize> {
        let squares = self.places.iter().map(|&other| chord_squared(place, other));
        squares.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map(|(v, _)| v)
    }

    /// From `v` to the district by road, or else to its site, if it has one. On the Earth that is the arc over
    /// the straight chord, which up to 300 km is within a millionth of the geodesic.
    #[inline]
    pub fn distance(&self, v: usize, district: usize) -> Option<Distance> {
        if let Some(values) = self.travel.get(district) {
            return values[v];
        }
        let site = self.by_district.get(district)?.as_ref()?;
        let chord = chord_squared(self.places[v], site.place).sqrt();
        Distance::new(match site.diameter {
            Some(diameter) => diameter * (chord / diameter).min(1.0).asin(),
            None => chord,
        })
    }

    /// Whether the district has distances.
    pub(crate) fn measures(&self, district: usize) -> bool {
        district < self.travel.len() || self.vertex_of(district).is_some()
    }

    /// The vertex that holds the district's site.
    pub fn vertex_of(&self, district: usize) -> Option<usize> {
        Some(self.by_district.get(district)?.as_ref()?.vertex)
    }

    /// The district whose site `v` holds.
    #[inline]
    pub fn district_at(&self, v: usize) -> Option<usize> {
        self.pins[v].map(|district| district as usize)
    }
}

fn travel_by_district(
    graph: &Graph,
    criteria: &Criteria,
) -> Result<Vec<Arc<[Option<Distance>]>>, String> {
    let values_of = |label: &String| {
        let mut own = criteria.travel.iter().filter(|it| it.label == *label);
        match (own.next(), own.next()) {
            (Some(only), None) if only.values.len() == graph.vertex_count() => {
                Ok(only.values.clone())
            }
            _ => Err(format!(
                "district {label:?} needs one list in \"travel\", with an entry for each vertex"
            )),
        }
    };
    match (criteria.travel.is_empty(), criteria.districts.is_empty()) {
        (true, _) => Ok(Vec::new()),
        (false, true) => Err("travel times need named districts".into()),
        (false, false) => {
            criteria.districts.iter().map(|district| values_of(&district.label)).collect()
        }
    }
}

fn in_space([x, y]: [f64; 2], on_earth: bool) -> [f64; 3] {
    if !on_earth {
        return [x, y, 0.0];
    }
    let (sin_lon, cos_lon) = x.to_radians().sin_cos();
    let (sin_lat, cos_lat) = y.to_radians().sin_cos();
    let normal = RADIUS / (1.0 - ECCENTRICITY_SQUARED * sin_lat * sin_lat).sqrt();
    let from_axis = normal * cos_lat;
    [from_axis * cos_lon, from_axis * sin_lon, normal * (1.0 - ECCENTRICITY_SQUARED) * sin_lat]
}

/// Twice the Gaussian radius of curvature.
fn fitting_diameter(latitude: f64) -> f64 {
    let sine = latitude.to_radians().sin();
    2.0 * RADIUS * (1.0 - ECCENTRICITY_SQUARED).sqrt() / (1.0 - ECCENTRICITY_SQUARED * sine * sine)
}

#[inline]
fn chord_squared(a: [f64; 3], b: [f64; 3]) -> f64 {
    (0..3).map(|axis| (a[axis] - b[axis]) * (a[axis] - b[axis])).sum()
}

impl Criteria {
    /// Each named district's site.
    pub fn sites(&self) -> impl Iterator<Item = Option<Site>> {
        self.districts.iter().map(|district| district.site)
    }

    /// What follows a distance in a sentence.
    pub fn distance_unit(&self) -> &'static str {
        if self.travel.is_empty() && self.sites().flatten().any(|site| site.on_earth) {
            " km"
        } else {
            ""
        }
    }

    /// A value [in words](Objective::describe), with its unit.
    pub fn describe(&self, objective: Objective, value: u64) -> String {
        match objective {
            Objective::Distance => objective.describe(value) + self.distance_unit(),
            Objective::Close if self.elections.len() > 1 => {
                crate::words::plural(value as usize, "close race")
            }
            _ => objective.describe(value),
        }
    }

    /// Whether distances are limited or sought.
    pub fn needs_distances(&self) -> bool {
        self.objective == Some(Objective::Distance)
            || self.max_distance.or(self.max_added_distance).is_some()
            || self.solver_limits.contains_key(&Objective::Distance)
    }

    /// A district without a site would take any vertex for nothing.
    pub(crate) fn validate_sites(&self) -> Result<(), String> {
        if self.max_added_distance.is_some() && self.start.is_empty() {
            return Err("the distance added needs a start plan".into());
        }
        if !self.needs_distances() || !self.travel.is_empty() {
            return Ok(());
        }
        let lacking = match self.districts.iter().find(|district| district.site.is_none()) {
            Some(district) => format!("district {:?} has none", district.label),
            None if self.districts.is_empty() => "there are none".into(),
            None => return Ok(()),
        };
        Err(format!("distances are measured to the districts' sites, but {lacking}"))
    }
}

impl Instance {
    /// Whether `v` may be in `district`: as [`Criteria::allows`] says, and by the sites.
    pub fn allows(&self, v: usize, district: usize) -> bool {
        let criteria = self.rules().criteria();
        let keeps_sites = self.sites().is_none_or(|sites| {
            let farthest = self.farthest(v);
            let is_near = || {
                sites
                    .distance(v, district)
                    .is_some_and(|own| farthest.is_none_or(|limit| own <= limit))
            };
            sites.district_at(v).is_none_or(|pinned| pinned == district)
                && (farthest.is_none() && criteria.travel.is_empty() || is_near())
        });
        keeps_sites && criteria.allows(v, district)
    }

    /// The distance of `v` in the start plan, if it has one.
    pub fn start_distance(&self, v: usize) -> Option<Distance> {
        self.sites()?.distance(v, (*self.rules().criteria().start.get(v)?)?)
    }

    /// The largest distance that the rules allow `v`.
    pub fn farthest(&self, v: usize) -> Option<Distance> {
        let criteria = self.rules().criteria();
        let added = criteria.max_added_distance.and_then(|most| {
            Some(Distance::from_millionths(
                self.start_distance(v)?.millionths().saturating_add(most.millionths()),
            ))
        });
        added.into_iter().chain(criteria.max_distance).min().filter(|_| self.graph().size(v) > 0)
    }

    /// Whether some vertices may not be in some districts.
    pub fn restricts_places(&self) -> bool {
        self.sites().is_some() || self.rules().criteria().uses(crate::Feature::Allowed)
    }
}
