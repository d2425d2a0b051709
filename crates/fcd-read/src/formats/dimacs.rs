//! PACE `.gr` and DIMACS graphs: `p KIND VERTICES EDGES`, then an edge a line, numbered from 1.

use super::words::word_lines;
use crate::error::{Error, Result, fail};
use crate::formats::layer::{Layer, Listing, repair};
use crate::limits::check_vertices;
use crate::notes::Notes;
use crate::table::Cell;
use crate::words::plural;
use crate::words::quoted;
use fcd_geo::Edge;

/// A vertex without edges takes no room in the file, so only this many are believed.
const MOST_ISOLATED: usize = 1_000_000;

fn content(text: &str) -> impl Iterator<Item = (usize, std::str::SplitWhitespace<'_>)> {
    word_lines(text)
        .filter(|(_, words)| !words.clone().next().unwrap_or("").starts_with(['c', '#', '%']))
}

pub(crate) fn is_dimacs(text: &str) -> bool {
    content(text)
        .next()
        .is_some_and(|(_, mut words)| words.next() == Some("p") && words.count() > 1)
}

pub(crate) fn parse(text: &str, notices: &mut Notes) -> Result<Layer> {
    let mut lines = content(text);
    let (line, words) = lines.next().unwrap_or((1, "".split_whitespace()));
    let (vertices, announced) = header(&words.collect::<Vec<_>>()).map_err(|e| e.on_line(line))?;
    let mut edges = Vec::new();
    let mut listing = Listing::Undirected;
    for (line, mut words) in lines {
        let mut first = words.next();
        match first {
            Some("n" | "v") => continue,
            Some("a") => (listing, first) = (Listing::Directed, words.next()),
            Some("e") => first = words.next(),
            _ => {}
        }
        edges.push(edge([first, words.next()], vertices).map_err(|error| error.on_line(line))?);
    }
    let listed = edges.len();
    let edges = repair(edges, listing, notices);
    // Some published files count each edge from both ends.
    if listed < announced && 2 * listed != announced {
        let cause = format!("the header announces {announced} edges, but the file holds {listed}");
        return Err(Error::new(cause).on_line(line));
    }
    if listed != announced && edges.len() != announced {
        notices.edge_count(announced, listed);
    }
    if vertices > 2 * listed + MOST_ISOLATED {
        let vertices = plural(vertices, "vertex");
        let listed = plural(listed, "edge");
        let cause = format!("the header announces {vertices}, far more than {listed} can reach");
        return Err(Error::new(cause).on_line(line));
    }
    let mut layer = Layer::with_ids()?;
    for id in 1..=vertices {
        layer.table.set(0, Cell::Int(id as i64));
        layer.table.end_row()?;
    }
    Ok(Layer { edges: Some(edges), ..layer })
}

fn header(words: &[&str]) -> Result<(usize, usize)> {
    if let ["p", "cnf", ..] = words {
        fail!("this is a formula, not a graph; `reduce nae3sat` takes it");
    }
    if let ["p", _, vertices, edges, ..] = words
        && let (Ok(vertices), Ok(edges)) = (vertices.parse(), edges.parse())
    {
        check_vertices(vertices)?;
        return Ok((vertices, edges));
    }
    fail!("expected a header such as \"p tw 5 4\", with the numbers of vertices and edges")
}

fn edge(words: [Option<&str>; 2], vertices: usize) -> Result<Edge> {
    let end = |word: Option<&str>| match word.map(|word| (word, word.parse::<u32>())) {
        Some((_, Ok(id @ 1..))) if id as usize <= vertices => Ok(id - 1),
        Some((word, _)) => {
            fail!("expected a vertex from 1 to {vertices}, and found {}", quoted(word))
        }
        None => fail!("an edge needs two vertices"),
    };
    Ok((end(words[0])?, end(words[1])?))
}
