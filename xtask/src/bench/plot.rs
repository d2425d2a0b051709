//! Small plots side by side, of a value against a logarithmic time.

const WIDTH: f64 = 190.0;
const HEIGHT: f64 = 200.0;
/// Around a panel's axes, for its labels.
const MARGIN: f64 = 30.0;
/// The ends of the time axis are the first and the last.
const SECONDS: [f64; 3] = [1.0, 10.0, 100.0];
/// The value axis starts and ends at a multiple of this.
const VALUE_STEP: f64 = 10.0;
/// For a panel's lines in turn. They can be told apart with any colour vision.
const COLORS: [&str; 2] = ["#0072b2", "#d55e00"];

pub(super) struct Line {
    pub(super) name: &'static str,
    /// Seconds, and the value then.
    pub(super) points: Vec<(f64, f64)>,
}

pub(super) struct Panel {
    pub(super) title: &'static str,
    pub(super) lines: Vec<Line>,
}

pub(super) fn svg(value: &str, panels: &[Panel]) -> String {
    let width = WIDTH * panels.len() as f64;
    let height = HEIGHT + MARGIN;
    let mut parts = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12" text-anchor="middle">"#
        ),
        r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned(),
        text((WIDTH / 2.0, height - 10.0), "black", &format!("{value} against time")),
    ];
    for (index, color) in COLORS.into_iter().enumerate() {
        let mut lines = panels.iter().filter_map(|panel| panel.lines.get(index));
        if let Some(line) = lines.find(|line| !line.points.is_empty()) {
            let x = WIDTH * (1.25 + index as f64 / 2.0);
            parts.push(text((x, height - 10.0), color, &format!("● {}", line.name)));
        }
    }
    for (index, panel) in panels.iter().enumerate() {
        parts.extend(draw(panel, WIDTH * index as f64));
    }
    parts.join("\n") + "\n</svg>\n"
}

fn draw(panel: &Panel, left: f64) -> Vec<String> {
    let values = || panel.lines.iter().flat_map(|line| &line.points).map(|point| point.1);
    let lowest = (values().reduce(f64::min).unwrap_or(0.0) / VALUE_STEP).floor();
    let highest = (values().reduce(f64::max).unwrap_or(0.0) / VALUE_STEP).floor() + 1.0;
    let x = |seconds: f64| left + MARGIN + (WIDTH - 2.0 * MARGIN) * seconds.log(SECONDS[2]);
    let y = |value: f64| {
        MARGIN + (HEIGHT - 2.0 * MARGIN) * (highest - value / VALUE_STEP) / (highest - lowest)
    };
    let mut parts = vec![text((left + WIDTH / 2.0, MARGIN / 2.0), "black", panel.title)];
    for step in lowest as u32..=highest as u32 {
        let value = f64::from(step) * VALUE_STEP;
        parts.push(polyline(&SECONDS.map(|seconds| (x(seconds), y(value))), "#ddd"));
        parts.push(text((left + MARGIN / 2.0, y(value) + 4.0), "#555", &value.to_string()));
    }
    for seconds in SECONDS {
        parts.push(text((x(seconds), HEIGHT - MARGIN / 2.0), "#555", &format!("{seconds} s")));
    }
    for (line, color) in panel.lines.iter().zip(COLORS) {
        let points: Vec<_> = line.points.iter().map(|point| (x(point.0), y(point.1))).collect();
        parts.push(polyline(&points, color));
        let dot = |(x, y): &(f64, f64)| {
            format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="3" fill="{color}"/>"#)
        };
        parts.extend(points.iter().map(dot));
    }
    parts
}

fn text((x, y): (f64, f64), color: &str, words: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" fill="{color}">{words}</text>"#)
}

fn polyline(points: &[(f64, f64)], color: &str) -> String {
    let points: Vec<String> = points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
    format!(r#"<polyline points="{}" fill="none" stroke="{color}"/>"#, points.join(" "))
}
