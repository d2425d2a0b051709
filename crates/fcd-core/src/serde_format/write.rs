//! Writes an instance.

use std::collections::BTreeMap;

use serde::ser::{Serialize, SerializeMap, SerializeSeq, Serializer};

use super::{FORMAT, rules};
use crate::{Draft, Feature, Graph, Id, Instance};

/// Up to this many colours, a weighted vertex lists its zeros too, which keeps the colours' order.
const FEW_COLORS: usize = 8;

impl Serialize for Instance {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Draft::from(self).serialize(serializer)
    }
}

impl Serialize for Draft {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let rules = rules::fields(self);
        // MessagePack needs the number of fields first.
        let fields = 3 + usize::from(self.name.is_some()) + rules.len();
        let mut map = serializer.serialize_map(Some(fields))?;
        map.serialize_entry("format", &FORMAT)?;
        optional_entry(&mut map, "name", self.name.as_ref())?;
        for (key, value) in rules {
            map.serialize_entry(key, &value)?;
        }
        map.serialize_entry("vertices", &Vertices(self))?;
        map.serialize_entry("edges", &Edges(&self.graph))?;
        map.end()
    }
}

fn present(fields: &[bool]) -> usize {
    fields.iter().filter(|&&present| present).count()
}

fn optional_entry<M: SerializeMap>(
    map: &mut M,
    key: &str,
    value: Option<impl Serialize>,
) -> Result<(), M::Error> {
    value.map_or(Ok(()), |value| map.serialize_entry(key, &value))
}

impl Serialize for Id<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Id::Number(number) => serializer.serialize_i64(number),
            Id::Text(text) => serializer.serialize_str(text),
        }
    }
}

struct Vertices<'a>(&'a Draft);

impl Serialize for Vertices<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq((0..self.0.graph.vertex_count()).map(|v| Vertex(self.0, v)))
    }
}

struct Edges<'a>(&'a Graph);

impl Serialize for Edges<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = serializer.serialize_seq(Some(self.0.edge_count()))?;
        for edge in self.0.edges() {
            list.serialize_element(&edge)?;
        }
        list.end()
    }
}

struct Vertex<'a>(&'a Draft, usize);

impl Serialize for Vertex<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Vertex(Draft { graph, criteria, .. }, v) = *self;
        let id = graph.given_id(v);
        let position = graph.position(v);
        // Rules and results may name a colour that no vertex has, and ties go by the colours' order.
        let names_all = v == 0
            && (criteria.uses(Feature::Quotas)
                || !criteria.elections.is_empty()
                || graph.color_totals().contains(&0));
        let color = graph.unit_color(v).filter(|_| !names_all).map(|color| graph.color_name(color));
        let region = graph.region(v).map(|region| graph.region_name(region));
        let kinds = graph.other_regions.iter();
        let regions = kinds.filter_map(|(kind, all)| Some((kind, all.name(all.of(v)?))));
        let regions = Some(BTreeMap::from_iter(regions)).filter(|regions| !regions.is_empty());
        let attributes = (!graph.attributes.is_empty()).then_some(Attributes(graph, v));
        let label = |&place: &usize| criteria.districts.get(place).map(|district| &district.label);
        let start = criteria.start.get(v).map(|home| home.as_ref().and_then(label));
        let allowed = criteria.allowed.get(&v);
        let allowed = allowed.map(|places| places.iter().map(label).collect::<Vec<_>>());
        let extras = present(&[
            region.is_some(),
            regions.is_some(),
            attributes.is_some(),
            start.is_some(),
            allowed.is_some(),
        ]);
        if let (Some(color), None, None, 0) = (color, id, position, extras) {
            return serializer.serialize_str(color);
        }
        let fields = extras
            + usize::from(id.is_some())
            + if color.is_some() { 1 } else { 2 }
            + if position.is_some() { 2 } else { 0 };
        let mut map = serializer.serialize_map(Some(fields))?;
        optional_entry(&mut map, "id", id)?;
        if let Some(color) = color {
            map.serialize_entry("color", color)?;
        } else {
            map.serialize_entry("counts", &Counts(graph, v, names_all))?;
            map.serialize_entry("size", &graph.size(v))?;
        }
        if let Some([x, y]) = position {
            map.serialize_entry("x", &x)?;
            map.serialize_entry("y", &y)?;
        }
        optional_entry(&mut map, "region", region)?;
        optional_entry(&mut map, "regions", regions)?;
        optional_entry(&mut map, "attributes", attributes)?;
        optional_entry(&mut map, "start", start)?;
        optional_entry(&mut map, "allowed", allowed)?;
        map.end()
    }
}

struct Attributes<'a>(&'a Graph, usize);

impl Serialize for Attributes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Attributes(graph, v) = *self;
        serializer.collect_map(graph.attributes.iter().map(|(name, values)| (name, values[v])))
    }
}

/// The flag asks for every colour, however many there are.
struct Counts<'a>(&'a Graph, usize, bool);

impl Serialize for Counts<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Counts(graph, v, names_all) = *self;
        let named = |(color, count)| (graph.color_name(color), count);
        if graph.color_count() > FEW_COLORS && !names_all {
            return serializer.collect_map(graph.counts(v).map(named));
        }
        let mut all = vec![0; graph.color_count()];
        for (color, count) in graph.counts(v) {
            all[color] = count;
        }
        serializer.collect_map(all.into_iter().enumerate().map(named))
    }
}
