//! Coordinate reference systems, as files name them.

use crate::error::{Result, fail};

/// Of brackets in well-known text.
const MAX_DEPTH: usize = 128;

/// At least one of the two is known.
#[derive(Clone, Debug, PartialEq)]
pub struct Crs {
    /// An authority and its number for the system, such as `EPSG` and 27700.
    pub code: Option<(String, u32)>,
    /// The definition in well-known text, or a name that is no code.
    pub text: Option<String>,
}

impl Crs {
    /// From well-known text, `EPSG:4269`, or OGC's URN or URL for a code. `None` if it is empty.
    pub fn parse(name: &str) -> Option<Crs> {
        let name = name.trim_start_matches('\u{FEFF}').trim();
        if name.split(',').any(|part| part.ends_with("CRS84")) {
            return Some(Crs::with_code("EPSG", WGS_84));
        }
        // A compound system names the one for heights second.
        let upper = name.to_uppercase();
        let mut parts = upper.split([',', '+', '&']).filter(|_| !name.contains('['));
        let code = |part: &str| {
            let mut words = part.split([':', '/']);
            let number = words.next_back()?.parse().ok()?;
            Some((words.find(|word| ["EPSG", "ESRI"].contains(word))?.to_owned(), number))
        };
        match parts.find_map(code) {
            Some((authority, number)) => Some(Crs::with_code(&authority, number)),
            None => (!name.is_empty()).then(|| Crs { code: None, text: Some(name.into()) }),
        }
    }

    /// A system by its number in a register such as EPSG.
    pub fn with_code(authority: &str, number: u32) -> Crs {
        Crs { code: Some((authority.to_uppercase(), number)), text: None }
    }

    /// The definition, if it is well-known text.
    pub fn wkt(&self) -> Option<&str> {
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

    /// For longitude and latitude that are not in degrees, such as grads.
    pub(crate) fn degrees_per_unit(&self) -> Option<f64> {
        let text = self.definition()?;
        let defined = Crs { code: None, text: Some(text.to_uppercase()) };
        let wkt = defined.wkt().filter(|_| defined.is_geographic() == Some(true))?;
        // The axes come last, but for those of heights.
        let angles = wkt.split("VERT").next()?;
        let units =
            angles.rmatch_indices("UNIT[").filter(|&(at, _)| !angles[..at].ends_with("LENGTH"));
        let radians = |(at, _)| angles[at..].split([',', ']']).nth(1)?.trim().parse::<f64>().ok();
        let degrees = units.filter_map(radians).next()?.to_degrees();
        // A metre, which is 1, is no angle.
        Some(degrees).filter(|&it| it > 0.0 && it < 2.0 && (it - 1.0).abs() > 1e-6)
    }

    /// The parser of well-known text is recursive, and has no limit of its own.
    pub(crate) fn check_depth(&self) -> Result<()> {
        let mut depth = 0_usize;
        let mut is_quoted = false;
        for byte in self.wkt().unwrap_or_default().bytes() {
            match byte {
                b'"' => is_quoted = !is_quoted,
                // Counted even in quotes, in case the parser sees those otherwise.
                b'[' => depth += 1,
                b']' if !is_quoted => depth = depth.saturating_sub(1),
                _ => {}
            }
            if depth > MAX_DEPTH {
                fail!("the data is nested deeper than the limit of {MAX_DEPTH} levels");
            }
        }
        Ok(())
    }

    pub(crate) fn epsg(&self) -> Option<u32> {
        self.code.as_ref().filter(|(authority, _)| authority == "EPSG").map(|&(_, number)| number)
    }

    /// The name for GeoJSON's `crs`, or `None` for the system that GeoJSON has anyway.
    pub fn geojson_name(&self) -> Option<String> {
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
