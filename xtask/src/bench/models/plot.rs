//! How many models each solver has solved within a time.

use anyhow::Result;
use plotters::prelude::*;

use super::{Entry, contenders};
use crate::bench::plot::{COLOURS, decades, draw_legend, frame, mesh, render};
use crate::bench::report::figure;
use crate::bench::results::Results;

/// The share of the height that the counts take. The legend has the rest, where no line can go.
const CURVES_SHARE: f64 = 0.8;
/// Where the axis starts at the earliest; SCIP's presolving ends some runs in microseconds.
const SHORTEST_SECONDS: f64 = 1e-3;

pub(in crate::bench) fn svg(results: &Results) -> Result<String> {
    let (entries, limit) = (Entry::all(results), results.collection.limit);
    let curves = contenders(&entries).into_iter().map(|(solver, name)| {
        let solved = entries.iter().filter_map(|entry| entry.solved_in(solver));
        let mut times: Vec<f64> = solved.map(|time| time.max(SHORTEST_SECONDS)).collect();
        times.sort_by(f64::total_cmp);
        (name, times)
    });
    let curves: Vec<_> = curves.collect();
    let (left, right) = decades(curves.iter().flat_map(|curve| &curve.1).copied().chain([limit]));
    // An axis that starts exactly at a power of ten gets no label there.
    let left = 0.8 * left;
    // The counts are floats because plotters never returns from an integer axis without light lines.
    let count = entries.len() as f64;
    let top = count.max(1.0) / CURVES_SHARE;
    let tick =
        |&n: &f64| if n <= count && n.fract() == 0.0 { n.to_string() } else { String::new() };
    render((760, 480), |canvas| {
        let mut chart = frame(canvas, format!("Models solved, of {count}"))
            .build_cartesian_2d((left..right).log_scale(), 0.0..top)?;
        mesh(&mut chart)
            .x_label_formatter(&|seconds| figure(*seconds))
            .y_label_formatter(&tick)
            .x_desc("seconds")
            .y_desc("models solved")
            .draw()?;
        for ((name, times), colour) in curves.iter().zip(COLOURS) {
            let style = colour.stroke_width(2);
            chart
                .draw_series(LineSeries::new(steps(times, left, limit), style))?
                .label(format!("{name}: {}", times.len()))
                .legend(move |(x, y)| PathElement::new([(x, y), (x + 16, y)], style));
        }
        draw_legend(&mut chart)
    })
}

/// The corners of a staircase that rises by one at each of some sorted times.
fn steps(times: &[f64], start: f64, end: f64) -> Vec<(f64, f64)> {
    let rises = times.iter().enumerate().flat_map(|(n, &time)| [(time, n), (time, n + 1)]);
    let corners = [(start, 0)].into_iter().chain(rises).chain([(end, times.len())]);
    corners.map(|(time, count)| (time, count as f64)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_count_rises_at_each_time_and_holds_to_the_limit() {
        let corners = [(0.1, 0), (0.5, 0), (0.5, 1), (2.0, 1), (2.0, 2), (10.0, 2)];
        assert_eq!(steps(&[0.5, 2.0], 0.1, 10.0), corners.map(|(time, n)| (time, f64::from(n))));
    }

    #[test]
    fn the_legend_names_each_solver_with_its_count() {
        let picture = svg(&super::super::tests::results()).unwrap();
        for text in ["Models solved, of 3", "polyopt: 2", "SCIP: 2"] {
            assert!(picture.contains(text), "no `{text}` in the plot");
        }
    }
}
