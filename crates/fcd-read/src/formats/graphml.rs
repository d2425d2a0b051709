//! GraphML.

use std::borrow::Cow;

use quick_xml::XmlVersion;
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use rustc_hash::FxHashMap;

use crate::error::{Error, Result, fail};
use crate::formats::layer::{Layer, Listing, NamedEdges};
use crate::limits::{MAX_DEPTH, too_deep};
use crate::notes::Notes;
use crate::table::Cell;
use crate::text::LineCounter;
use crate::words::quoted;
use fcd_geo::Watch;

/// A declared attribute of nodes.
#[derive(Clone, Copy)]
struct Key {
    column: usize,
    numeric: bool,
}

impl Key {
    fn cell(self, text: &str) -> Cell<'_> {
        if self.numeric { Cell::number(text) } else { Cell::Text(text.trim()) }
    }
}

/// An open element.
#[derive(Clone, Copy)]
enum Open {
    Root,
    Key(Key),
    Default(Key),
    Graph,
    Node,
    Data(Key),
    Other,
}

struct Parser {
    layer: Layer,
    edges: NamedEdges,
    keys: FxHashMap<String, Key>,
    defaults: Vec<(Key, String)>,
    open: Vec<Open>,
    graphs: usize,
    content: String,
}

pub(crate) fn parse(text: &str, watch: &Watch, notices: &mut Notes) -> Result<Layer> {
    let mut parser = Parser {
        layer: Layer::with_ids()?,
        edges: NamedEdges::default(),
        keys: FxHashMap::default(),
        defaults: Vec::new(),
        open: Vec::new(),
        graphs: 0,
        content: String::new(),
    };
    let mut reader = quick_xml::Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut lines = LineCounter::new(text);
    loop {
        let line = lines.at(reader.buffer_position() as usize);
        watch.step("lines read", line)?;
        match reader.read_event() {
            Ok(Event::Eof) if parser.open.is_empty() => break,
            Ok(event) => parser.take(event, line).map_err(|error| error.on_line(line))?,
            Err(cause) => return Err(not_xml(cause).on_line(line)),
        }
    }
    if parser.graphs == 0 {
        fail!("the GraphML has no <graph>");
    }
    parser.layer.connect(&parser.edges, notices)?;
    Ok(parser.layer)
}

fn not_xml(cause: impl std::fmt::Display) -> Error {
    Error::new(format_args!("not valid XML: {cause}"))
}

fn attribute<'a>(element: &'a BytesStart<'_>, name: &str) -> Result<Option<Cow<'a, str>>> {
    let found = element.try_get_attribute(name).map_err(not_xml)?;
    found.map(|found| found.normalized_value(XmlVersion::Implicit1_0).map_err(not_xml)).transpose()
}

fn required<'a>(element: &'a BytesStart<'_>, name: &str) -> Result<Cow<'a, str>> {
    let lacking = || Error::new(format_args!("<{}> has no {name}", element.local_name().as_ref()));
    attribute(element, name)?.ok_or_else(lacking)
}

impl Parser {
    fn take(&mut self, event: Event<'_>, line: usize) -> Result<()> {
        let in_value = matches!(self.open.last(), Some(Open::Data(_) | Open::Default(_)));
        match event {
            Event::Start(_) if self.open.len() == MAX_DEPTH => return Err(too_deep()),
            Event::Start(element) => {
                let opened = self.start(&element, line)?;
                self.open.push(opened);
            }
            Event::End(_) => self.end()?,
            Event::Text(text) if in_value => self.content.push_str(&text.xml10_content()),
            Event::CData(text) if in_value => self.content.push_str(&text.xml10_content()),
            Event::GeneralRef(reference) if in_value => self.push_reference(&reference)?,
            Event::Eof => fail!("the XML stops before it is complete"),
            _ => {}
        }
        Ok(())
    }

    /// Entities that the file itself defines are never expanded, so none can blow it up.
    fn push_reference(&mut self, reference: &BytesRef<'_>) -> Result<()> {
        let name = reference.xml10_content();
        match (reference.resolve_char_ref().map_err(not_xml)?, resolve_predefined_entity(&name)) {
            (Some(character), _) => self.content.push(character),
            (None, Some(text)) => self.content.push_str(text),
            (None, None) => fail!("the entity {} is not one of XML's own", quoted(name)),
        }
        Ok(())
    }

    fn start(&mut self, element: &BytesStart<'_>, line: usize) -> Result<Open> {
        Ok(match (self.open.last().copied(), element.local_name().as_ref()) {
            (None, "graphml") => Open::Root,
            (None, other) => fail!("the XML starts with <{other}>, and is not GraphML"),
            (Some(Open::Root), "key") => self.declare(element)?,
            (Some(Open::Key(key)), "default") => Open::Default(key),
            (Some(Open::Root), "graph") if self.graphs == 0 => {
                self.graphs += 1;
                if attribute(element, "edgedefault")?.as_deref() == Some("directed") {
                    self.edges.listing = Listing::Directed;
                }
                Open::Graph
            }
            (Some(Open::Root | Open::Node), "graph") => {
                fail!("there is a second or a nested graph; save one flat graph")
            }
            (Some(Open::Graph), "node") => {
                let table = &mut self.layer.table;
                table.set(0, Cell::Text(&required(element, "id")?));
                for (key, text) in &self.defaults {
                    table.set(key.column, key.cell(text));
                }
                table.lines.push(line);
                Open::Node
            }
            (Some(Open::Graph), "edge") => {
                let (from, to) = (required(element, "source")?, required(element, "target")?);
                self.edges.push(Cell::Text(&from), Cell::Text(&to), line);
                Open::Other
            }
            (Some(Open::Graph), "hyperedge") => fail!("hyperedges are not supported"),
            (Some(Open::Node), "data") => {
                let name = required(element, "key")?;
                match self.keys.get(&*name) {
                    Some(&key) => Open::Data(key),
                    None => Open::Data(self.add_key(&name, &name, false)?),
                }
            }
            _ => Open::Other,
        })
    }

    fn declare(&mut self, element: &BytesStart<'_>) -> Result<Open> {
        if !matches!(attribute(element, "for")?.as_deref(), None | Some("node" | "all")) {
            return Ok(Open::Other);
        }
        let id = required(element, "id")?;
        let name = attribute(element, "attr.name")?.unwrap_or_else(|| id.clone());
        let kind = attribute(element, "attr.type")?;
        let numeric = matches!(kind.as_deref(), Some("int" | "long" | "float" | "double"));
        self.add_key(&id, &name, numeric).map(Open::Key)
    }

    /// NetworkX declares a name once for each type of its values, so keys can share a column.
    fn add_key(&mut self, id: &str, name: &str, numeric: bool) -> Result<Key> {
        let column = self.layer.table.column_number(if name == "id" { "data_id" } else { name })?;
        self.keys.insert(id.into(), Key { column, numeric });
        Ok(Key { column, numeric })
    }

    fn end(&mut self) -> Result<()> {
        match self.open.pop() {
            Some(Open::Default(key)) => self.defaults.push((key, self.content.clone())),
            Some(Open::Data(key)) => self.layer.table.set(key.column, key.cell(&self.content)),
            Some(Open::Node) => self.layer.table.end_row()?,
            _ => return Ok(()),
        }
        self.content.clear();
        Ok(())
    }
}
