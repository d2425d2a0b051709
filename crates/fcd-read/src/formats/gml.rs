//! GML, the Graph Modelling Language: nested lists of keys and values.

use html_escape::decode_html_entities;

use crate::error::{Result, fail};
use crate::formats::layer::{Layer, Listing, NamedEdges};
use crate::limits::{MAX_DEPTH, too_deep};
use crate::notes::Notes;
use crate::table::Cell;
use crate::text::LineCounter;
use crate::words::quoted;
use fcd_geo::Watch;

#[derive(Clone, Copy, PartialEq)]
enum Token<'a> {
    Open,
    Close,
    Word(&'a str),
    Quoted(&'a str),
    Unclosed,
}

struct Tokens<'a> {
    rest: &'a str,
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            self.rest = self.rest.split_once('\n').map_or("", |(_, rest)| rest.trim_start());
        }
        let (token, length) = match self.rest.bytes().next()? {
            b'[' => (Token::Open, 1),
            b']' => (Token::Close, 1),
            b'"' => match self.rest[1..].split_once('"') {
                Some((text, _)) => (Token::Quoted(text), text.len() + 2),
                None => (Token::Unclosed, 1),
            },
            _ => {
                let ends = |c: char| c.is_whitespace() || matches!(c, '[' | ']' | '"');
                let length = self.rest.find(ends).unwrap_or(self.rest.len());
                (Token::Word(&self.rest[..length]), length)
            }
        };
        self.rest = &self.rest[length..];
        Some(token)
    }
}

/// Whether `graph [` comes among the first words.
pub(crate) fn is_gml(text: &str) -> bool {
    let tokens: Vec<_> = Tokens { rest: text }.take(12).collect();
    tokens.windows(2).any(|pair| pair == [Token::Word("graph"), Token::Open])
}

struct Parser<'a> {
    layer: Layer,
    edges: NamedEdges,
    /// The keys of the open lists.
    path: Vec<&'a str>,
    graphs: usize,
}

pub(crate) fn parse(text: &str, watch: &Watch, notices: &mut Notes) -> Result<Layer> {
    let layer = Layer::with_ids()?;
    let edges = NamedEdges::default();
    let mut parser = Parser { layer, edges, path: Vec::new(), graphs: 0 };
    let mut tokens = Tokens { rest: text };
    let mut lines = LineCounter::new(text);
    while let Some(token) = tokens.next() {
        let line = lines.at(text.len() - tokens.rest.len());
        watch.step("lines read", line)?;
        parser.take(token, &mut tokens, line).map_err(|error| error.on_line(line))?;
    }
    if let Some(key) = parser.path.last() {
        fail!("the file stops before the list {} is closed", quoted(key));
    }
    if parser.graphs == 0 {
        fail!("the GML has no graph");
    }
    parser.layer.connect(&parser.edges, notices)?;
    Ok(parser.layer)
}

impl<'a> Parser<'a> {
    fn take(&mut self, token: Token<'a>, tokens: &mut Tokens<'a>, line: usize) -> Result<()> {
        let key = match token {
            Token::Close => return self.close(),
            Token::Word(key) if key.starts_with(|c: char| c.is_alphabetic() || c == '_') => key,
            Token::Word(found) | Token::Quoted(found) => {
                fail!("expected a key, and found {}", quoted(found))
            }
            _ => fail!("expected a key"),
        };
        match tokens.next() {
            Some(Token::Open) => self.open(key, line),
            Some(Token::Word(word)) => self.value(key, Cell::number(word)),
            Some(Token::Quoted(text)) => self.value(key, Cell::Text(&decode_html_entities(text))),
            Some(Token::Unclosed) => fail!("a quote opens here and never closes"),
            Some(Token::Close) | None => fail!("the key {} has no value", quoted(key)),
        }
    }

    fn open(&mut self, key: &'a str, line: usize) -> Result<()> {
        self.path.push(key);
        match self.path[..] {
            _ if self.path.len() > MAX_DEPTH => return Err(too_deep()),
            ["graph"] if self.graphs > 0 => fail!("there is a second graph; save one at a time"),
            ["graph"] => self.graphs += 1,
            ["graph", "node"] => self.layer.table.lines.push(line),
            ["graph", "edge"] => self.edges.lines.push(line),
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        match self.path[..] {
            [] => fail!("this ] closes no list"),
            ["graph", "node"] => self.layer.table.end_row()?,
            ["graph", "edge"] => self.edges.count += 1,
            _ => {}
        }
        self.path.pop();
        Ok(())
    }

    fn value(&mut self, key: &str, cell: Cell<'_>) -> Result<()> {
        match (&self.path[..], key) {
            (["graph"], "directed") if cell == Cell::Int(1) => {
                self.edges.listing = Listing::Directed
            }
            (["graph", "node"], _) | (["graph", "node", "graphics"], "x" | "y") => {
                let column = self.layer.table.column_number(key)?;
                self.layer.table.set(column, cell);
            }
            (["graph", "edge"], "source") => self.edges.ends.set(2 * self.edges.count, cell),
            (["graph", "edge"], "target") => self.edges.ends.set(2 * self.edges.count + 1, cell),
            _ => {}
        }
        Ok(())
    }
}
