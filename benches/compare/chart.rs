//! Compile times as an SVG bar chart. Each file's bars are scaled to its slowest compiler.
//! The background is clear, and the colours are mid-tones that read on white and on black.

use crate::{
    contest::{Entry, Workload},
    report,
};

const WIDTH: usize = 720;
const ROW_HEIGHT: usize = 24;
const BAR_START: f64 = 130.0;
const BAR_SPACE: f64 = 450.0;
const TEXT_COLOUR: &str = "#768390";
const OUR_COLOUR: &str = "#2f81f7";
const THEIR_COLOUR: &str = "#8b949e";

pub fn draw(workloads: &[Workload]) -> String {
    let mut rows = Vec::new();
    for workload in workloads {
        let name = workload.name.replace('&', "&amp;").replace('<', "&lt;");
        rows.push(format!(r#"<text y="16" font-weight="600" font-size="15">{name}</text>"#));
        rows.extend(workload.entries.iter().map(|entry| bar(workload, entry)));
        rows.push(String::new());
    }
    let height = rows.len().saturating_sub(1) * ROW_HEIGHT;
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" \
         viewBox=\"0 0 {WIDTH} {height}\" role=\"img\" fill=\"{TEXT_COLOUR}\" font-size=\"13\" \
         font-family=\"system-ui, sans-serif\">\n<title>Compile time; shorter is better</title>\n"
    );
    for (index, row) in rows.iter().enumerate().filter(|(_, row)| !row.is_empty()) {
        svg += &format!("<g transform=\"translate(0 {})\">{row}</g>\n", index * ROW_HEIGHT);
    }
    svg + "</svg>\n"
}

fn bar(workload: &Workload, entry: &Entry) -> String {
    let time = entry.build.time;
    let slowest = workload.entries.iter().map(|entry| entry.build.time).max().unwrap_or(time);
    let width = (BAR_SPACE * time.div_duration_f64(slowest)).max(1.0);
    let colour = if entry.compiler.is_ours() { OUR_COLOUR } else { THEIR_COLOUR };
    let mut figure = report::duration(time);
    if let Some(baseline) = workload.baseline().filter(|_| entry.compiler.is_ours()) {
        let speedup = baseline.build.time.div_duration_f64(time);
        figure += &format!(
            r#"<tspan dx="10" fill="{colour}" font-weight="600">{speedup:.0}× as fast</tspan>"#
        );
    }
    format!(
        "<text x=\"{}\" y=\"16\" text-anchor=\"end\">{}</text>\
         <rect x=\"{BAR_START}\" y=\"3\" width=\"{width:.1}\" height=\"18\" rx=\"2\" fill=\"{colour}\"/>\
         <text x=\"{:.1}\" y=\"16\">{figure}</text>",
        BAR_START - 10.0,
        entry.compiler.label(),
        BAR_START + width + 8.0,
    )
}
