//! A table on a page. Where it lacks room its type shrinks, and then each row becomes a card.

use super::markup::{Markup, put};
use super::palette::Color;
use fcd_core::words::plural;

/// Longer tables end in a count of the rest.
pub(super) const MOST_ROWS: usize = 2000;
/// A column with a wider cell is text, which wraps. Widths are in ems.
const WIDEST_UNWRAPPED: f64 = 14.0;
const NARROWEST_TEXT: f64 = 9.0;
const WIDEST_TEXT: f64 = 28.0;
const PADDING: f64 = 1.0;
const SWATCH: f64 = 1.4;
/// The smallest type, in pixels.
const LEAST_TYPE: [(&str, f64); 2] = [("screen", 11.0), ("print", 7.0)];

/// What a row shows on the map.
pub(super) enum Link {
    District(usize, Color),
    /// By the name that the script knows it by.
    Outline(String),
}

pub(super) struct Table<'a> {
    id: &'a str,
    heading: &'a str,
    /// The first is the header.
    rows: &'a [Vec<String>],
    links: Vec<Link>,
    notes: Vec<String>,
}

impl<'a> Table<'a> {
    pub(super) fn new(id: &'a str, heading: &'a str, rows: &'a [Vec<String>]) -> Table<'a> {
        Table { id, heading, rows, links: Vec::new(), notes: Vec::new() }
    }

    /// One for each row after the header.
    pub(super) fn with_links(self, links: impl IntoIterator<Item = Link>) -> Table<'a> {
        Table { links: links.into_iter().collect(), ..self }
    }

    pub(super) fn with_notes(mut self, notes: impl IntoIterator<Item = String>) -> Table<'a> {
        self.notes.extend(notes);
        self
    }

    /// Says how many of `count` rows are left out.
    pub(super) fn out_of(self, count: usize, noun: &str) -> Table<'a> {
        let rest = (count + 1).saturating_sub(self.rows.len());
        self.with_notes((rest > 0).then(|| format!("And {}.", plural(rest, noun))))
    }

    pub(super) fn draw(&self, out: &mut Markup) {
        let Some((header, rows)) = self.rows.split_first() else { return };
        let widest = |column: usize| rows.iter().map(|row| ems(&row[column])).fold(0.0, f64::max);
        let widths = Vec::from_iter((0..header.len()).map(widest));
        let [least, ideal] = self.widths(header, &widths);
        put!(
            out,
            "<section class=\"table\" id=\"{}\" style=\"--least:{least:.1};--ideal:{ideal:.0}em\">",
            self.id; least, ideal
        );
        out.text("h3", "", self.heading);
        if !rows.is_empty() {
            let class = |column: usize| if widths[column] > WIDEST_UNWRAPPED { "text" } else { "" };
            put!(out, "<div><table><thead><tr>");
            for (column, name) in header.iter().enumerate() {
                out.text("th", class(column), if name.is_empty() { "measure" } else { name });
            }
            put!(out, "</tr></thead><tbody>\n");
            for (index, row) in rows.iter().enumerate() {
                open_row(out, &row[0], class(0), self.links.get(index));
                for (column, cell) in row.iter().enumerate().skip(1) {
                    out.text("td", class(column), cell);
                }
                put!(out, "</tr>\n");
            }
            put!(out, "</tbody></table></div>");
            out.style(&self.cards(header, least));
        }
        for note in &self.notes {
            out.text("p", "note", note);
        }
        put!(out, "</section>\n");
    }

    /// The least that it needs, and what it would like.
    fn widths(&self, header: &[String], cells: &[f64]) -> [f64; 2] {
        let mut widths = [if self.links.is_empty() { 0.0 } else { SWATCH }; 2];
        for (name, &widest) in header.iter().zip(cells) {
            // Headings are bold, and wrap at spaces.
            let word = 1.12 * name.split(' ').map(ems).fold(0.0, f64::max);
            let own = if widest > WIDEST_UNWRAPPED {
                [NARROWEST_TEXT, widest.min(WIDEST_TEXT)]
            } else {
                [widest; 2]
            };
            for (total, own) in widths.iter_mut().zip(own) {
                *total += own.max(word) + PADDING;
            }
        }
        widths
    }

    /// The style that makes cards of its rows, in which each cell has its column's name.
    fn cards(&self, header: &[String], least: f64) -> String {
        let id = self.id;
        let mut rules = format!(
            "#{id} table{{font-size:1em}}#{id} thead{{display:none}}\
             #{id} tr{{display:grid}}#{id} td{{all:unset;overflow-wrap:anywhere}}\
             #{id} td.text,#{id} td:first-child{{grid-column:1/-1}}#{id} td:first-child{{font-weight:600}}"
        );
        for (number, name) in (1..).zip(header).skip(1) {
            rules +=
                &format!("#{id} td:nth-child({number})::before{{content:\"{}\"}}", in_css(name));
        }
        let query = |(medium, size): (&str, f64)| {
            format!("@media {medium}{{@container (width<{:.0}px){{{rules}}}}}\n", least * size)
        };
        LEAST_TYPE.map(query).concat()
    }
}

fn open_row(out: &mut Markup, name: &str, class: &str, link: Option<&Link>) {
    match link {
        Some(Link::District(number, fill)) => put!(
            out,
            "<tr data-d=\"{number}\"><td class=\"{class}\"><button><i style=\"background:{fill}\"></i>{name}</button></td>";
            number, class, fill, name
        ),
        Some(Link::Outline(key)) => {
            put!(out, "<tr data-r=\"{key}\"><td class=\"{class}\"><button>{name}</button></td>"; key, class, name);
        }
        None => {
            put!(out, "<tr>");
            out.text("td", class, name);
        }
    }
}

/// About the width of some text in a wide typeface.
pub(super) fn ems(text: &str) -> f64 {
    let width = |letter: char| match letter {
        ' ' | '.' | ',' | ':' | '-' | '/' | '(' | ')' | 'i' | 'l' | 'j' | 'I' | 't' | 'f' | 'r' => {
            0.38
        }
        '%' | 'm' | 'w' | 'M' | 'W' | '+' | '\u{2E80}'.. => 1.0,
        'A'..='Z' => 0.74,
        _ => 0.64,
    };
    text.chars().map(width).sum()
}

/// Text that is safe between the quotes of a style.
fn in_css(text: &str) -> String {
    let escape = |letter: char| {
        if letter.is_alphanumeric() || letter == ' ' {
            letter.into()
        } else {
            format!("\\{:x} ", u32::from(letter))
        }
    };
    text.chars().map(escape).collect()
}
