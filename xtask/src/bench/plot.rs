//! polyopt's times against msolve's and the paper's, on logarithmic axes, and the plots' style.

use anyhow::Result;
use plotters::chart::MeshStyle;
use plotters::coord::Shift;
use plotters::coord::ranged1d::ValueFormatter;
use plotters::prelude::*;

use super::results::{Results, Solver};
use super::rows::{Row, Table};

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
pub(super) const COLOURS: [RGBColor; 3] =
    [RGBColor(0, 114, 178), RGBColor(213, 94, 0), RGBColor(0, 158, 115)];
const FONT: &str = "sans-serif";

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
/// A label, and the other solver's and polyopt's seconds on each row that both finished.
type Series = (String, Vec<(f64, f64)>);

pub(super) fn svg(results: &Results) -> Result<String> {
    let by_threads =
        results.thread_counts(Table::Bounded, Solver::Msolve).into_iter().map(|count| {
            let time = |row: &Row, solver| results.get(row, solver, count)?.solved_in();
            let point = |row: &Row| time(row, Solver::Msolve).zip(time(row, Solver::Auto));
            let label = format!("bounded, {count} thread{}", if count == 1 { "" } else { "s" });
            (label, Table::Bounded.rows().iter().filter_map(point).collect())
        });
    let tables = [
        (Table::Dense, Solver::Polar),
        (Table::Dense, Solver::Auto),
        (Table::Applications, Solver::Auto),
    ];
    let by_table = tables.map(|(table, solver)| {
        let point = |row: &Row| row.paper_seconds.zip(results.widest(row, solver)?.solved_in());
        let label = format!("{}, {}", table.name(), solver.name());
        (label, table.rows().iter().filter_map(point).collect())
    });
    render((1000, 460), |canvas| {
        let (left, right) = canvas.split_horizontally(500);
        panel(&left, "msolve", 2.0, &by_threads.collect::<Vec<_>>())?;
        panel(&right, "the paper", 50.0, &by_table)
    })
}

pub(super) fn render(size: (u32, u32), draw: impl FnOnce(&Area) -> Result<()>) -> Result<String> {
    let mut svg = String::new();
    {
        let canvas = SVGBackend::with_string(&mut svg, size).into_drawing_area();
        canvas.fill(&WHITE)?;
        draw(&canvas)?;
        canvas.present()?;
    }
    Ok(svg)
}

pub(super) fn frame<'a, 'b, 'c>(
    area: &'a Area<'c>,
    caption: String,
) -> ChartBuilder<'a, 'b, SVGBackend<'c>> {
    let mut frame = ChartBuilder::on(area);
    frame.caption(caption, (FONT, 20)).x_label_area_size(45).y_label_area_size(60);
    // The last label is centred on the end of the axis, so half of it lies in the margin.
    frame.margin(20).margin_right(40);
    frame
}

pub(super) fn mesh<'a, 'b, 'c, X, Y>(
    chart: &'b mut ChartContext<'a, SVGBackend<'c>, Cartesian2d<X, Y>>,
) -> MeshStyle<'a, 'b, X, Y, SVGBackend<'c>>
where
    X: Ranged + ValueFormatter<X::ValueType>,
    Y: Ranged + ValueFormatter<Y::ValueType>,
{
    let mut mesh = chart.configure_mesh();
    mesh.max_light_lines(0).bold_line_style(BLACK.mix(0.1)).label_style((FONT, 14));
    mesh
}

pub(super) fn draw_legend<'a, 'b: 'a>(
    chart: &mut ChartContext<'a, SVGBackend<'b>, impl CoordTranslate>,
) -> Result<()> {
    let mut legend = chart.configure_series_labels();
    legend.position(SeriesLabelPosition::UpperLeft).label_font((FONT, 14));
    Ok(legend.background_style(WHITE.mix(0.8)).draw()?)
}

/// Whole powers of ten around some times.
pub(super) fn decades(times: impl Iterator<Item = f64>) -> (f64, f64) {
    let (low, high) = times.fold((0.1f64, 1.0f64), |(low, high), t| (low.min(t), high.max(t)));
    (10f64.powf(low.log10().floor()), 10f64.powf(high.log10().ceil()))
}

fn panel(area: &Area, rival: &str, gain: f64, all: &[Series]) -> Result<()> {
    let points = || all.iter().flat_map(|series| &series.1);
    let (left, right) = decades(points().map(|point| point.0));
    let (bottom, top) = decades(points().flat_map(|point| [point.1, point.0, point.0 / gain]));
    let mut chart = frame(area, format!("polyopt against {rival}"))
        .build_cartesian_2d((left..right).log_scale(), (bottom..top).log_scale())?;
    let tick = |seconds: &f64| super::report::figure(*seconds);
    mesh(&mut chart)
        .x_label_formatter(&tick)
        .y_label_formatter(&tick)
        .x_desc(format!("seconds for {rival}"))
        .y_desc("seconds for polyopt")
        .draw()?;
    for (factor, label, shade) in
        [(1.0, "as fast".into(), 0.8), (gain, format!("{gain} times as fast"), 0.3)]
    {
        let style = BLACK.mix(shade).stroke_width(1);
        let ends = [left.max(bottom * factor), right.min(top * factor)];
        chart
            .draw_series(LineSeries::new(ends.map(|x| (x, x / factor)), style))?
            .label(label)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 16, y)], style));
    }
    for ((label, points), colour) in all.iter().zip(COLOURS.iter().cycle()) {
        let style = colour.mix(0.8).filled();
        chart
            .draw_series(points.iter().map(|&point| Circle::new(point, 4, style)))?
            .label(label)
            .legend(move |(x, y)| Circle::new((x + 8, y), 4, style));
    }
    draw_legend(&mut chart)
}
