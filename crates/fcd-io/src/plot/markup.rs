//! Builds SVG and HTML, in which users' text stays text.

use std::fmt::{self, Display, Write};

pub(super) const INK: &str = "#1f2933";
pub(super) const MUTED: &str = "#5f6b7a";
pub(super) const RULE: &str = "#dde2e8";

#[derive(Default)]
pub(super) struct Markup {
    text: String,
    /// Rules for the page's style that depend on what it shows.
    styles: String,
}

/// Appends markup as `format!` would, and escapes every value in it. Positional values follow the
/// template, and named ones a semicolon. No value can be captured unlisted, and so go unescaped.
macro_rules! put {
    ($out:expr, $template:literal $(, $value:expr)* $(; $($name:ident $(= $named:expr)?),*)?) => {
        $out.put(format_args!(
            concat!($template)
            $(, $crate::plot::markup::Escaped(&$value))*
            $($(, $name = $crate::plot::markup::Escaped(&put!(@ $name $($named)?)))*)?
        ))
    };
    (@ $name:ident) => { $name };
    (@ $name:ident $named:expr) => { $named };
}
pub(super) use put;

impl Markup {
    pub(super) fn put(&mut self, markup: fmt::Arguments<'_>) {
        // Writing to a string cannot fail.
        _ = self.text.write_fmt(markup);
    }

    /// Appends what is markup, a script or a style already.
    pub(super) fn raw(&mut self, markup: &str) {
        self.text += markup;
    }

    pub(super) fn style(&mut self, rules: &str) {
        self.styles += rules;
    }

    pub(super) fn finish(self) -> String {
        self.text
    }

    /// Opens an `<svg>` that stands alone, with a white ground and two lines of heading.
    pub(super) fn open_picture(&mut self, [width, height]: [f64; 2], title: &str, summary: &str) {
        let title = shorten(title, 60);
        put!(
            self,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" \
             viewBox=\"0 0 {width:.0} {height:.0}\" role=\"img\" \
             font-family=\"system-ui, 'Segoe UI', Helvetica, Arial, sans-serif\">\n\
             <title>{title}</title><desc>{summary}</desc>\n\
             <rect width=\"{width:.0}\" height=\"{height:.0}\" fill=\"#fff\"/>\n\
             <text x=\"24\" y=\"38\" font-size=\"21\" font-weight=\"600\" fill=\"{INK}\">{title}</text>\n\
             <text x=\"24\" y=\"62\" font-size=\"14\" fill=\"{MUTED}\">{summary}</text>\n";
            width, height, title, summary, INK, MUTED
        );
    }

    /// Opens an `<svg>` within a page, which scales with its box.
    pub(super) fn open_figure(&mut self, [width, height]: [f64; 2], label: &str) {
        put!(
            self,
            "<svg viewBox=\"0 0 {width:.0} {height:.0}\" role=\"img\" aria-label=\"{}\">",
            label;
            width, height
        );
    }

    /// Opens a page, up to its heading. It may load nothing from anywhere.
    pub(super) fn open_page(&mut self, title: &str, summary: &str) {
        put!(
            self,
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <meta http-equiv=\"Content-Security-Policy\" \
             content=\"default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n\
             <meta name=\"description\" content=\"{summary}\">\n\
             <title>{title}</title>\n<style>\n";
            summary, title
        );
        self.raw(include_str!("page.css"));
        put!(self, "</style>\n</head>\n<body><main>\n<h1>{title}</h1>\n"; title);
    }

    /// Closes a page, with its scripts.
    pub(super) fn close_page(mut self, scripts: &[&str]) -> String {
        put!(self, "</main><script>\n\"use strict\";\n");
        self.raw(&scripts.concat());
        put!(self, "</script>\n</body>\n</html>\n");
        let end_of_style = self.text.find("</style>").unwrap_or(0);
        self.text.insert_str(end_of_style, &self.styles);
        self.text
    }

    /// An element that holds only text.
    pub(super) fn text(&mut self, tag: &str, class: &str, text: impl Display) {
        if class.is_empty() {
            put!(self, "<{tag}>{text}</{tag}>"; tag, text);
        } else {
            put!(self, "<{tag} class=\"{class}\">{text}</{tag}>"; tag, class, text);
        }
    }
}

/// Text that is safe in an element or a quoted attribute.
pub(super) struct Escaped<T>(pub(super) T);

impl<T: Display> Display for Escaped<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match f.precision() {
            Some(digits) => write!(Escaper(f), "{:.digits$}", self.0),
            None => write!(Escaper(f), "{}", self.0),
        }
    }
}

struct Escaper<'a, 'b>(&'a mut fmt::Formatter<'b>);

impl Write for Escaper<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let mut written = 0;
        for (at, c) in text.char_indices() {
            let escape = match c {
                '<' => "&lt;",
                '>' => "&gt;",
                '&' => "&amp;",
                '"' => "&quot;",
                '\'' => "&#39;",
                '\n' => continue,
                // XML has no way to write these.
                '\0'..='\u{1F}' | '\u{FFFE}' | '\u{FFFF}' => "\u{FFFD}",
                _ => continue,
            };
            self.0.write_str(&text[written..at])?;
            self.0.write_str(escape)?;
            written = at + c.len_utf8();
        }
        self.0.write_str(&text[written..])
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
