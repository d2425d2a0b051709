//! Reads an instance straight into a [`GraphBuilder`].

use std::collections::BTreeMap;
use std::fmt;

use serde::de::{Deserialize, Deserializer, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::FORMAT;
use super::places::{Label, Places};
use super::rules::{FIELDS, count, read_criterion};
use super::scalars::{Any, Edge, IdIn, Text, Whole, field};
use crate::{Criteria, Draft, GraphBuilder, Instance, ModelError};

const VERTEX_FIELDS: [&str; 11] = [
    "color",
    "counts",
    "size",
    "id",
    "x",
    "y",
    "region",
    "attributes",
    "start",
    "allowed",
    "regions",
];

impl<'de> Deserialize<'de> for Instance {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Instance, D::Error> {
        let draft = Draft::deserialize(deserializer)?;
        draft.district_count().ok_or_else(|| Error::missing_field("k"))?;
        Instance::try_from(&draft).map_err(Error::custom)
    }
}

impl<'de> Deserialize<'de> for Draft {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Draft, D::Error> {
        deserializer.deserialize_map(File)
    }
}

/// The next key of a map with the `known` fields. `seen` has a bit for each field so far.
fn next_field<'de, A: MapAccess<'de>>(
    map: &mut A,
    known: &[&'static str],
    seen: &mut u64,
) -> Result<Option<&'static str>, A::Error> {
    map.next_key_seed(Any(Text("a field name", |key: &str| {
        let name = field(key, known)?;
        let bit = 1 << known.iter().take_while(|&&other| other != name).count();
        if *seen & bit != 0 {
            return Err(format!("the field {name:?} is given twice"));
        }
        *seen |= bit;
        Ok(name)
    })))
}

struct File;

impl<'de> Visitor<'de> for File {
    type Value = Draft;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an instance: an object with \"vertices\" and \"edges\"")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Draft, A::Error> {
        let mut builder = GraphBuilder::default();
        let mut name = None;
        let mut k = None;
        let mut max_margin = None;
        let (mut min_size, mut max_size) = (None, None);
        let mut criteria = Criteria::default();
        let mut places = Places::default();
        let mut seen = 0;
        while let Some(key) = next_field(&mut map, FIELDS, &mut seen)? {
            let whole = Any(Whole(key));
            match key {
                "vertices" => map.next_value_seed(Any(Vertices(&mut builder, &mut places)))?,
                "edges" => map.next_value_seed(Any(Edges(&mut builder)))?,
                "k" => k = map.next_value_seed(whole)?,
                "max_margin" => max_margin = map.next_value_seed(whole)?,
                "min_size" => min_size = map.next_value_seed(whole)?,
                "max_size" => max_size = map.next_value_seed(whole)?,
                "name" => name = map.next_value()?,
                "format" => {
                    let is_unknown = |format: &u64| !(1..=FORMAT.into()).contains(format);
                    if let Some(other) = map.next_value_seed(whole)?.filter(is_unknown) {
                        return Err(Error::custom(format_args!(
                            "the file has format {other}, and this version reads formats 1 to {FORMAT}"
                        )));
                    }
                }
                "notes" => _ = map.next_value::<IgnoredAny>()?,
                _ => read_criterion(key, &mut map, &mut criteria)?,
            }
        }
        if let Some(missing) = (0..2).find(|bit| seen >> bit & 1 == 0) {
            return Err(Error::custom(format_args!("the field {:?} is missing", FIELDS[missing])));
        }
        if k == Some(0) {
            return Err(Error::custom(ModelError::NoDistricts));
        }
        if let Some((min, max)) = min_size.zip(max_size).filter(|(min, max)| min > max) {
            return Err(Error::custom(format_args!("min_size {min} is above max_size {max}")));
        }
        places.resolve(&mut criteria, builder.vertex_count()).map_err(Error::custom)?;
        let graph = builder.build().map_err(Error::custom)?.into();
        let k = k.map(count);
        Ok(Draft { graph, name, k, max_margin, min_size, max_size, criteria })
    }
}

struct Edges<'a>(&'a mut GraphBuilder);

impl<'de> Visitor<'de> for Edges<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list for \"edges\"")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut edges: A) -> Result<(), A::Error> {
        while let Some(Edge(u, v)) = edges.next_element()? {
            self.0.add_edge(u, v);
        }
        Ok(())
    }
}

struct Vertices<'a>(&'a mut GraphBuilder, &'a mut Places);

impl<'de> Visitor<'de> for Vertices<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list for \"vertices\"")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut vertices: A) -> Result<(), A::Error> {
        let mut vertex =
            Vertex { builder: self.0, places: self.1, counts: Vec::new(), id_text: String::new() };
        while vertices.next_element_seed(Any(&mut vertex))?.is_some() {}
        Ok(())
    }
}

/// Reads one vertex after another, reusing its buffers.
struct Vertex<'a> {
    builder: &'a mut GraphBuilder,
    places: &'a mut Places,
    counts: Vec<(usize, u64)>,
    id_text: String,
}

impl<'de> Visitor<'de> for &mut Vertex<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let v = self.builder.vertex_count();
        write!(f, "a colour name, or an object with \"color\" or \"counts\", for vertex {v}")
    }

    #[inline]
    fn visit_str<E: Error>(self, color: &str) -> Result<(), E> {
        self.builder.add_unit_vertex(color);
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let v = self.builder.vertex_count();
        let mut size = None;
        let mut id = None;
        let mut x = None::<f64>;
        let mut y = None::<f64>;
        let mut seen = 0;
        let mut colorings = 0;
        let (mut region, mut attributes) = (Label(None), None::<BTreeMap<String, u64>>);
        let mut regions = None::<BTreeMap<String, Label>>;
        self.counts.clear();
        while let Some(key) = next_field(&mut map, &VERTEX_FIELDS, &mut seen)? {
            match key {
                "color" | "counts" => {
                    let coloring = Coloring { vertex: self, single: key == "color" };
                    colorings += u8::from(map.next_value_seed(Any(coloring))?);
                }
                "size" => {
                    size = map.next_value_seed(Any(Whole(format_args!("vertex {v}'s size"))))?;
                }
                "id" => id = map.next_value_seed(Any(IdIn(&mut self.id_text)))?,
                "region" => region = map.next_value()?,
                "regions" => regions = map.next_value()?,
                "attributes" => attributes = map.next_value()?,
                "start" => self.places.start.push((v, map.next_value()?)),
                "allowed" => {
                    let labels: Option<Vec<Label>> = map.next_value()?;
                    self.places.allowed.extend(labels.map(|labels| (v, labels)));
                }
                "x" => x = map.next_value()?,
                _ => y = map.next_value()?,
            }
        }
        if colorings != 1 {
            let has = if colorings == 0 { "neither" } else { "both" };
            return Err(Error::custom(format_args!(
                "vertex {v} needs either \"color\" or \"counts\", and has {has}"
            )));
        }
        self.builder.add_vertex(self.counts.iter().copied(), size);
        if let Some(id) = id {
            self.builder.set_id(v, id.with(&self.id_text));
        }
        if let Some((x, y)) = x.zip(y).filter(|(x, y)| x.is_finite() && y.is_finite()) {
            self.builder.set_position(v, [x, y]);
        }
        if let Label(Some(region)) = region {
            self.builder.set_region(v, &region);
        }
        for (kind, Label(region)) in regions.into_iter().flatten() {
            if let Some(region) = region {
                self.builder.set_region_of_kind(v, &kind, &region);
            }
        }
        for (name, value) in attributes.into_iter().flatten() {
            self.builder.set_attribute(v, &name, value);
        }
        Ok(())
    }
}

/// The value of `color` (if `single`) or of `counts`. It reads as whether there was one.
struct Coloring<'a, 'b> {
    vertex: &'a mut Vertex<'b>,
    single: bool,
}

impl<'de> Visitor<'de> for Coloring<'_, '_> {
    type Value = bool;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let what = if self.single { "a name in \"color\"" } else { "an object in \"counts\"" };
        write!(f, "{what} for vertex {}", self.vertex.builder.vertex_count())
    }

    fn visit_unit<E: Error>(self) -> Result<bool, E> {
        Ok(false)
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<bool, E> {
        if !self.single {
            return Err(E::invalid_type(serde::de::Unexpected::Str(name), &self));
        }
        self.vertex.counts.push((self.vertex.builder.color(name), 1));
        Ok(true)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<bool, A::Error> {
        if self.single {
            return Err(Error::invalid_type(serde::de::Unexpected::Map, &self));
        }
        let Vertex { builder, counts, .. } = self.vertex;
        let v = builder.vertex_count();
        while let Some(color) =
            map.next_key_seed(Any(Text("a colour name", |name: &str| Ok(builder.color(name)))))?
        {
            let words = format_args!("vertex {v}'s count of {:?}", builder.color_name(color));
            let count = map.next_value_seed(Any(Whole(words)))?;
            let count = count.ok_or_else(|| Error::custom(format_args!("{words} is null")))?;
            counts.push((color, count));
        }
        counts.sort_unstable();
        if let Some(pair) = counts.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            let name = builder.color_name(pair[0].0);
            return Err(Error::custom(format_args!("vertex {v} has two counts of {name:?}")));
        }
        Ok(true)
    }
}
