//! Builds SVG and HTML, in which users' text stays text.

use std::fmt::{self, Display, Write};

pub(super) const INK: &str = "#1f2933";
pub(super) const MUTED: &str = "#5f6b7a";
pub(super) const RULE: &str = "#dde2e8";

#[derive(Default)]
pub(super) struct Markup(pub(super) String);

/// Appends formatted markup. Users' text must be wrapped in [`Escaped`].
macro_rules! put {
    ($out:expr, $($format:tt)*) => { $out.put(format_args!($($format)*)) };
}
pub(super) use put;

impl Markup {
    pub(super) fn put(&mut self, markup: fmt::Arguments<'_>) {
        // Writing to a string cannot fail.
        _ = self.0.write_fmt(markup);
    }

    pub(super) fn finish(self) -> String {
        self.0
    }

    /// Opens an `<svg>` that stands alone, with a white ground and two lines of heading.
    pub(super) fn open_picture(&mut self, [width, height]: [f64; 2], title: &str, summary: &str) {
        let title = Escaped(shorten(title, 60));
        let summary = Escaped(summary);
        put!(
            self,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" \
             viewBox=\"0 0 {width:.0} {height:.0}\" role=\"img\" \
             font-family=\"system-ui, 'Segoe UI', Helvetica, Arial, sans-serif\">\n\
             <title>{title}</title><desc>{summary}</desc>\n\
             <rect width=\"{width:.0}\" height=\"{height:.0}\" fill=\"#fff\"/>\n\
             <text x=\"24\" y=\"38\" font-size=\"21\" font-weight=\"600\" fill=\"{INK}\">{title}</text>\n\
             <text x=\"24\" y=\"62\" font-size=\"14\" fill=\"{MUTED}\">{summary}</text>\n"
        );
    }

    /// Opens an `<svg>` within a page, which scales with its box.
    pub(super) fn open_figure(&mut self, [width, height]: [f64; 2], label: &str) {
        put!(
            self,
            "<svg viewBox=\"0 0 {width:.0} {height:.0}\" role=\"img\" aria-label=\"{}\">",
            Escaped(label)
        );
    }

    /// Opens a page, up to its heading. It may load nothing from anywhere.
    pub(super) fn open_page(&mut self, title: &str, summary: &str) {
        let title = Escaped(title);
        let summary = Escaped(summary);
        let style = include_str!("page.css");
        put!(
            self,
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <meta http-equiv=\"Content-Security-Policy\" \
             content=\"default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n\
             <meta name=\"description\" content=\"{summary}\">\n\
             <title>{title}</title>\n<style>\n{style}</style>\n</head>\n<body>\n\
             <h1>{title}</h1>\n"
        );
    }

    /// Closes a page, with its scripts.
    pub(super) fn close_page(mut self, scripts: &[&str]) -> String {
        put!(self, "<script>\n\"use strict\";\n{}</script>\n</body>\n</html>\n", scripts.concat());
        self.0
    }

    /// An element that holds only text.
    pub(super) fn text(&mut self, tag: &str, class: &str, text: impl Display) {
        let class = if class.is_empty() { String::new() } else { format!(" class=\"{class}\"") };
        put!(self, "<{tag}{class}>{}</{tag}>", Escaped(text));
    }

    /// Opens a section with a table, up to its first row. It scrolls sideways, also by keyboard.
    pub(super) fn open_table(&mut self, id: &str, heading: &str, header: &[impl Display]) {
        put!(self, "<section class=\"table\" id=\"{id}\">");
        self.text("h2", "", heading);
        put!(self, "<div tabindex=\"0\"><table><thead><tr>");
        for name in header {
            self.text("th", "", name);
        }
        put!(self, "</tr></thead><tbody>\n");
    }

    /// A whole table, whose first row is its header.
    pub(super) fn table(&mut self, id: &str, heading: &str, rows: &[Vec<String>]) {
        let Some((header, rows)) = rows.split_first() else { return };
        self.open_table(id, heading, header);
        for row in rows {
            put!(self, "<tr>");
            self.close_row(row);
        }
        self.close_table(&[]);
    }

    /// The rest of a row.
    pub(super) fn close_row(&mut self, cells: &[impl Display]) {
        for cell in cells {
            self.text("td", "", cell);
        }
        put!(self, "</tr>\n");
    }

    pub(super) fn close_table(&mut self, notes: &[String]) {
        put!(self, "</tbody></table></div>");
        for note in notes {
            self.text("p", "note", note);
        }
        put!(self, "</section>\n");
    }
}

/// Text that is safe in an element or a quoted attribute.
pub(super) struct Escaped<T>(pub(super) T);

impl<T: Display> Display for Escaped<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.to_string().chars().try_for_each(|c| match c {
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '&' => f.write_str("&amp;"),
            '"' => f.write_str("&quot;"),
            '\'' => f.write_str("&#39;"),
            '\n' => f.write_char(c),
            // XML has no way to write these.
            '\0'..='\u{1F}' | '\u{FFFE}' | '\u{FFFF}' => f.write_char('\u{FFFD}'),
            _ => f.write_char(c),
        })
    }
}

pub(super) fn shorten(text: &str, most: usize) -> String {
    if text.chars().count() <= most {
        text.into()
    } else {
        text.chars().take(most - 1).chain(['…']).collect()
    }
}

/// A clause, such as a notice, as a sentence.
pub(super) fn sentence(clause: &str) -> String {
    let mut letters = clause.trim_end_matches('.').chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}
