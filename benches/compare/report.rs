//! The figures as Markdown tables, each with its ratio in brackets.

use std::time::Duration;

use crate::{
    contest::{Entry, Workload},
    measure::Cost,
};

pub const COMPARISON_HEADING: &str = "\
Ratios are to `hermesc -O`: times faster for the compile time, and a fraction for the rest.

| File | Compiler | Compile time | Peak memory | File size | Run time |
|---|---|--:|--:|--:|--:|";

pub const SCALING_HEADING: &str = "\
| File | Time of one | Time of ten | Memory of one | Memory of ten |
|---|--:|--:|--:|--:|";

pub fn print_comparison(workload: &Workload) {
    for entry in &workload.entries {
        let baseline = workload.baseline().filter(|baseline| baseline.compiler != entry.compiler);
        let fraction = |figure: fn(&Entry) -> Option<f64>| {
            let ratio = figure(entry).zip(baseline.and_then(figure));
            ratio.map_or(String::new(), |(own, base)| format!(" ({:.2})", own / base))
        };
        let speedup = baseline.map_or(String::new(), |baseline| {
            format!(" ({:.1}×)", baseline.build.time.div_duration_f64(entry.build.time))
        });
        let cells = [
            duration(entry.build.time) + &speedup,
            size(entry.build.peak_bytes) + &fraction(|entry| Some(entry.build.peak_bytes as f64)),
            size(entry.file_bytes) + &fraction(|entry| Some(entry.file_bytes as f64)),
            entry.run_time.map(duration).unwrap_or_default()
                + &fraction(|entry| Some(entry.run_time?.as_secs_f64())),
        ];
        println!("| `{}` | `{}` | {} |", workload.name, entry.compiler.label(), cells.join(" | "));
    }
}

pub fn print_scaling(name: &str, one: Cost, ten: Cost) {
    println!(
        "| `{name}` | {} | {} ({:.1}×) | {} | {} ({:.1}×) |",
        duration(one.time),
        duration(ten.time),
        ten.time.div_duration_f64(one.time),
        size(one.peak_bytes),
        size(ten.peak_bytes),
        ten.peak_bytes as f64 / one.peak_bytes as f64,
    );
}

pub fn duration(time: Duration) -> String {
    match time.as_secs_f64() {
        seconds @ 1.0.. => format!("{seconds:.2} s"),
        seconds => format!("{:.0} ms", seconds * 1e3),
    }
}

fn size(bytes: u64) -> String {
    match bytes {
        ..1_000_000 => format!("{:.1} kB", bytes as f64 / 1e3),
        1_000_000..10_000_000 => format!("{:.2} MB", bytes as f64 / 1e6),
        _ => format!("{:.0} MB", bytes as f64 / 1e6),
    }
}
