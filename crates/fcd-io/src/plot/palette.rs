//! Colours that stay apart under the common kinds of colour blindness.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::fmt;
use std::str::FromStr;

use fcd_core::{Graph, margin_of_victory};

/// Red, green and blue. It is parsed from `#1b9e77`, `#3a7` or a name such as `orange`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Color(pub(super) u32);

pub(super) const GREY: Color = Color(0xC4C9CF);
pub(super) const WHITE: Color = Color(0xFFFFFF);
/// The lead, as a share of a unit's counts, from which its colour is at full strength.
pub(super) const FULL_LEAD: f64 = 0.5;

/// A dark colour keeps this much strength where the lines of regions must show on it.
const UNDER_LINES: f64 = 0.65;

/// Paul Tol's "muted" scheme, the lighter colours first.
const DISTRICTS: [u32; 9] =
    [0x88CCEE, 0xDDCC77, 0x44AA99, 0xCC6677, 0x999933, 0xAA4499, 0x117733, 0x882255, 0x332288];

/// Okabe and Ito's scheme, each with the names that should get it.
const PARTIES: [(u32, &[&str]); 7] = [
    (0x0072B2, &["blue", "d", "dem", "democrat", "democratic"]),
    (0xD55E00, &["red", "r", "rep", "republican"]),
    (0x009E73, &["green"]),
    (0xCC79A7, &["purple", "pink"]),
    (0xE69F00, &["orange"]),
    (0x56B4E9, &["cyan"]),
    (0xF0E442, &["yellow"]),
];

impl Color {
    /// Whether white text reads better on it than black.
    pub(super) fn is_dark(self) -> bool {
        let [_, red, green, blue] = self.0.to_be_bytes().map(u32::from);
        3 * red + 6 * green + blue < 1350
    }

    /// Mixed with white, keeping `strength` of the colour.
    pub(super) fn tint(self, strength: f64) -> Color {
        let mix = |channel: u8| (255.0 - f64::from(255 - channel) * strength).round() as u8;
        Color(u32::from_be_bytes(self.0.to_be_bytes().map(mix)) & 0xFF_FFFF)
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:06x}", self.0)
    }
}

impl FromStr for Color {
    type Err = String;

    fn from_str(text: &str) -> Result<Color, String> {
        let text = text.trim().to_lowercase();
        let digits = text.strip_prefix('#').filter(|it| it.bytes().all(|b| b.is_ascii_hexdigit()));
        let digits = digits.and_then(|digits| match digits.len() {
            3 => Some(digits.chars().flat_map(|digit| [digit; 2]).collect()),
            6 => Some(digits.to_owned()),
            _ => None,
        });
        let named = PARTIES.iter().find(|(_, names)| names[0] == text).map(|&(rgb, _)| rgb);
        let rgb = named.or_else(|| u32::from_str_radix(&digits?, 16).ok());
        rgb.map(Color).ok_or_else(|| {
            let names = PARTIES.map(|(_, names)| names[0]).join(", ");
            format!("expected a colour such as #1b9e77, or one of {names}")
        })
    }
}

/// A colour for each of `count` districts, different from its neighbours' in each of the plans,
/// and last one for no district.
pub(super) fn districts(graph: &Graph, count: usize, plans: &[&[usize]]) -> Vec<Color> {
    let mut near = vec![BTreeSet::new(); count];
    for plan in plans {
        for (a, b) in graph.edges().map(|(u, v)| (plan[u], plan[v])) {
            if a != b && a.max(b) < count {
                near[a].insert(b);
                near[b].insert(a);
            }
        }
    }
    let order = if count <= DISTRICTS.len() { (0..count).collect() } else { smallest_last(&near) };
    // Six colours are enough for any map in this order. Where many must repeat, the darkest are
    // best left out.
    let preferred = if count <= 12 { count.min(DISTRICTS.len()) } else { 7 };
    let mut slots = vec![usize::MAX; count];
    let mut uses = vec![0; preferred];
    for district in order {
        let taken: BTreeSet<usize> = near[district].iter().map(|&other| slots[other]).collect();
        let free = |slot: &usize| !taken.contains(slot);
        let rarest = (0..preferred).filter(free).min_by_key(|&slot| uses[slot]);
        if let Some(slot) = rarest {
            uses[slot] += 1;
        }
        slots[district] = rarest.or_else(|| (preferred..).find(free)).unwrap_or(0);
    }
    // A graph far from planar can need more than nine, which are ever paler rounds of the scheme.
    let color = |slot: usize| {
        Color(DISTRICTS[slot % DISTRICTS.len()])
            .tint(1.0 / (1.0 + (slot / DISTRICTS.len()) as f64 * 0.7))
    };
    let lighten = |fill: Color| {
        if graph.region_count() > 0 && fill.is_dark() { fill.tint(UNDER_LINES) } else { fill }
    };
    slots.into_iter().map(color).map(lighten).chain([WHITE]).collect()
}

/// An order in which each district has few neighbours before it.
fn smallest_last(near: &[BTreeSet<usize>]) -> Vec<usize> {
    let mut degrees: Vec<usize> = near.iter().map(BTreeSet::len).collect();
    let mut left: BTreeSet<(usize, usize)> = degrees.iter().copied().zip(0..).collect();
    let mut order = Vec::new();
    while let Some((_, district)) = left.pop_first() {
        order.push(district);
        for &other in &near[district] {
            if left.remove(&(degrees[other], other)) {
                degrees[other] -= 1;
                left.insert((degrees[other], other));
            }
        }
    }
    order.reverse();
    order
}

/// A paint for each of the graph's colours: the one `chosen`, or one that suits its name, or any
/// that is left. When none is, the smaller colours are grey.
pub(super) fn parties(graph: &Graph, chosen: &[(String, Color)]) -> Vec<Color> {
    let mut fills = vec![GREY; graph.color_count()];
    let mut free = PARTIES.to_vec();
    let mut open = Vec::new();
    for color in 0..graph.color_count() {
        match chosen.iter().rfind(|(name, _)| name == graph.color_name(color)) {
            Some(&(_, fill)) => fills[color] = fill,
            None => open.push(color),
        }
    }
    free.retain(|&(rgb, _)| !fills.contains(&Color(rgb)));
    open.sort_by_key(|&color| Reverse(graph.color_totals()[color]));
    open.truncate(free.len());
    let mut unnamed = Vec::new();
    for color in open {
        let name = graph.color_name(color).to_lowercase();
        let mut words = name.split(|c: char| !c.is_alphabetic());
        match words.find_map(|word| free.iter().position(|(_, names)| names.contains(&word))) {
            Some(slot) => fills[color] = Color(free.remove(slot).0),
            None => unnamed.push(color),
        }
    }
    for (color, (rgb, _)) in unnamed.into_iter().zip(free) {
        fills[color] = Color(rgb);
    }
    fills
}

/// The colour that leads some counts, paler the smaller its lead. Grey in a tie, white for none.
pub(super) fn lead(counts: &[(usize, u64)], parties: &[Color]) -> Color {
    let lead = margin_of_victory(counts.iter().map(|&(_, count)| count));
    let total: u64 = counts.iter().map(|&(_, count)| count).sum();
    match counts.iter().max_by_key(|&(_, count)| count) {
        None => WHITE,
        Some(_) if lead == 0 => GREY.tint(0.5),
        Some(&(leader, _)) => shade(parties[leader], lead as f64 / total as f64),
    }
}

pub(super) fn shade(party: Color, lead: f64) -> Color {
    party.tint(0.15 + 0.85 * (lead / FULL_LEAD).min(1.0))
}
