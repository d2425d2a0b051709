//! Coordinate reference systems, as files name them. Coordinates are never transformed.

/// At least one of the two is known.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Crs {
    /// An authority and its number for the system, such as `EPSG` and 27700.
    pub(crate) code: Option<(String, u32)>,
    /// The definition in well-known text, or a name that is no code.
    pub(crate) text: Option<String>,
}

impl Crs {
    /// From well-known text, `EPSG:4269`, or OGC's URN or URL for a code. `None` if it is empty.
    pub(crate) fn parse(name: &str) -> Option<Crs> {
        let name = name.trim_start_matches('\u{FEFF}').trim();
        if name.ends_with("CRS84") {
            return Some(Crs::with_code("EPSG", WGS_84));
        }
        let mut words = name.split([':', '/']).filter(|_| !name.contains('['));
        let number = words.next_back().and_then(|number| number.parse().ok());
        let is_authority = |word: &&str| ["EPSG", "ESRI"].contains(&&*word.to_uppercase());
        match words.find(is_authority).zip(number) {
            Some((authority, number)) => Some(Crs::with_code(authority, number)),
            None => (!name.is_empty()).then(|| Crs { code: None, text: Some(name.into()) }),
        }
    }

    pub(crate) fn with_code(authority: &str, number: u32) -> Crs {
        Crs { code: Some((authority.to_uppercase(), number)), text: None }
    }

    /// The definition, if it is well-known text.
    pub(crate) fn wkt(&self) -> Option<&str> {
        self.text.as_deref().filter(|text| text.contains('['))
    }

    /// Whether the coordinates are longitude and latitude. `None` where a bare code leaves it open.
    pub(crate) fn is_geographic(&self) -> Option<bool> {
        if let Some(wkt) = self.wkt() {
            let wkt = wkt.to_uppercase();
            let has = |keywords: &[&str]| keywords.iter().any(|keyword| wkt.contains(keyword));
            let is_flat = has(&["PROJCS[", "PROJCRS[", "PROJECTEDCRS["]);
            return Some(!is_flat && has(&["GEOGCS[", "GEOGCRS[", "GEODCRS["]));
        }
        matches!(self.epsg(), Some(WGS_84 | NAD_83 | NAD_27 | ETRS_89)).then_some(true)
    }

    pub(crate) fn epsg(&self) -> Option<u32> {
        self.code.as_ref().filter(|(authority, _)| authority == "EPSG").map(|&(_, number)| number)
    }

    /// The name for GeoJSON's `crs`, or `None` for the system that GeoJSON has anyway.
    pub(crate) fn geojson_name(&self) -> Option<String> {
        let is_default = |wkt: &str| {
            self.is_geographic() == Some(true)
                && ["WGS_1984\"", "World Geodetic System 1984"]
                    .iter()
                    .any(|name| wkt.contains(name))
        };
        match &self.code {
            _ if self.epsg() == Some(WGS_84) => None,
            Some((authority, number)) => Some(format!("urn:ogc:def:crs:{authority}::{number}")),
            None => self.text.clone().filter(|text| !is_default(text)),
        }
    }
}

// EPSG's codes for the common systems of longitude and latitude.
const WGS_84: u32 = 4326;
const NAD_83: u32 = 4269;
const NAD_27: u32 = 4267;
const ETRS_89: u32 = 4258;
