//! The PACE `.td` format, and the conditions that make bags a tree decomposition.

use fcd_core::Graph;
use fcd_core::toolkit::unite;

use super::Decomposition;

/// Why a text is no tree decomposition of a graph. The message names the line or the violated
/// condition. Lines, bags and vertices count from 1, as they do in the text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(transparent)]
pub struct DecompositionError(pub(super) Error);

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum Error {
    #[error("line {line}: {why}")]
    Syntax { line: usize, why: String },
    #[error("the decomposition is for {stated} vertices, but the graph has {vertices}")]
    WrongGraph { stated: usize, vertices: usize },
    #[error("the bags do not form a tree: the link on line {line} closes a cycle")]
    Cycle { line: usize },
    #[error("the bags do not form a tree: no links lead from bag 1 to bag {bag}")]
    Unlinked { bag: usize },
    #[error("no bag holds vertex {vertex}")]
    VertexUncovered { vertex: usize },
    #[error("no bag holds both ends of the edge {from} {to}")]
    EdgeUncovered { from: usize, to: usize },
    #[error("vertex {vertex} is in bags {first} and {second}, but not in every bag between them")]
    VertexScattered { vertex: usize, first: usize, second: usize },
}

const HEADER: &str = "the header `s td BAGS LARGEST VERTICES`";

pub(super) fn read(text: &str, graph: &Graph) -> Result<Decomposition, Error> {
    let numbered = (1..).zip(text.trim_start_matches('\u{feff}').lines().map(str::trim));
    let mut lines = numbered.filter(|(_, text)| !text.is_empty() && !text.starts_with('c'));
    let (header_line, header) = lines.next().unwrap_or((1, ""));
    let header_fault = |why: String| Error::Syntax { line: header_line, why };
    let ["s", "td", count, largest, stated] = header.split_whitespace().collect::<Vec<_>>()[..]
    else {
        return Err(header_fault(format!("expected {HEADER}")));
    };
    let whole = |word: &str| {
        word.parse::<usize>()
            .map_err(|_| header_fault(format!("expected whole numbers in {HEADER}")))
    };
    let count = whole(count)?;
    let largest = whole(largest)?;
    let stated = whole(stated)?;
    if stated != graph.vertex_count() {
        return Err(Error::WrongGraph { stated, vertices: graph.vertex_count() });
    }
    let listed = lines.clone().filter(|(_, text)| text.starts_with('b')).count();
    if listed != count {
        return Err(header_fault(format!(
            "the header announces {count} bags, but {listed} follow"
        )));
    }

    let mut bags: Vec<Option<Vec<usize>>> = vec![None; count];
    let mut links = vec![Vec::new(); count];
    let mut leaders: Vec<usize> = (0..count).collect();
    for (line, text) in lines {
        let fault = |why: String| Error::Syntax { line, why };
        let index = |word: &str, what: &str, most: usize| {
            let index = word.parse::<usize>().ok().filter(|number| (1..=most).contains(number));
            let why = || fault(format!("expected a {what} from 1 to {most}, found {word:.20?}"));
            index.map(|number| number - 1).ok_or_else(why)
        };
        match text.split_whitespace().collect::<Vec<_>>()[..] {
            ["b", bag, ref words @ ..] => {
                let bag = index(bag, "bag", count)?;
                let members = words.iter().map(|word| index(word, "vertex", stated));
                let mut members = members.collect::<Result<Vec<_>, _>>()?;
                members.sort_unstable();
                members.dedup();
                if members.len() > largest {
                    let size = members.len();
                    return Err(fault(format!("{size} vertices, but the header allows {largest}")));
                }
                if bags[bag].replace(members).is_some() {
                    return Err(fault(format!("bag {} is listed twice", bag + 1)));
                }
            }
            [a, b] => {
                let (a, b) = (index(a, "bag", count)?, index(b, "bag", count)?);
                if !unite(&mut leaders, a, b) {
                    return Err(Error::Cycle { line });
                }
                links[a].push(b);
                links[b].push(a);
            }
            _ => return Err(fault("expected a bag `b BAG VERTEX...` or a link `BAG BAG`".into())),
        }
    }
    if let Some(bag) = (1..count).find(|&bag| unite(&mut leaders, 0, bag)) {
        return Err(Error::Unlinked { bag: bag + 1 });
    }

    // Rooting a path at one of its ends spares a join.
    let far_end = descend(&links, 0).last().map_or(0, |&(bag, _)| bag);
    let order = descend(&links, far_end);
    let mut decomposition = Decomposition::default();
    for &(bag, parent_at) in order.iter().rev() {
        decomposition.push(bags[bag].take().unwrap_or_default(), count - 1 - parent_at);
    }
    validate(&decomposition, graph, |index| order[count - 1 - index].0 + 1)?;
    Ok(decomposition)
}

/// The bags in breadth-first order, each with the position of its parent.
fn descend(links: &[Vec<usize>], root: usize) -> Vec<(usize, usize)> {
    let mut order = Vec::from_iter((root < links.len()).then_some((root, 0)));
    for position in 0..links.len() {
        let (bag, parent_at) = order[position];
        let parent = order[parent_at].0;
        order.extend(
            links[bag].iter().filter(|&&next| next != parent).map(|&next| (next, position)),
        );
    }
    order
}

pub(super) fn validate(
    decomposition: &Decomposition,
    graph: &Graph,
    number_of: impl Fn(usize) -> usize,
) -> Result<(), Error> {
    let vertices = graph.vertex_count();
    let holds = |bag: usize, v: usize| decomposition.bag(bag).binary_search(&v).is_ok();
    let stated = decomposition.members.iter().max().map_or(0, |last| last + 1);
    if stated > vertices {
        return Err(Error::WrongGraph { stated, vertices });
    }
    // The bags of a vertex are connected exactly when one of them is topmost.
    let mut top = vec![None; vertices];
    for (bag, members) in decomposition.bags().enumerate() {
        for &v in members {
            if !decomposition.parent(bag).is_some_and(|parent| holds(parent, v))
                && let Some(other) = top[v].replace(bag)
            {
                let (a, b) = (number_of(bag), number_of(other));
                return Err(Error::VertexScattered {
                    vertex: v + 1,
                    first: a.min(b),
                    second: a.max(b),
                });
            }
        }
    }
    if let Some(v) = top.iter().position(Option::is_none) {
        return Err(Error::VertexUncovered { vertex: v + 1 });
    }
    // Two subtrees meet exactly when one holds the top of the other.
    let at_top = |u: usize, v: usize| top[u].is_some_and(|bag| holds(bag, v));
    match graph.edges().find(|&(u, v)| !at_top(u, v) && !at_top(v, u)) {
        Some((u, v)) => Err(Error::EdgeUncovered { from: u + 1, to: v + 1 }),
        None => Ok(()),
    }
}
