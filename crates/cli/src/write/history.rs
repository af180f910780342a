//! The history of a run, as a table and as a plot.

use std::io::{self, Write};

use plotters::prelude::*;
use tangentia_solvers::Record;

use super::point::decimal;

pub fn write_trace(history: &[(Record, f64)], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "iteration,cost,gradient_norm,seconds")?;
    history.iter().try_for_each(|(record, seconds)| {
        // A method that needs no cost leaves its cell empty.
        let cost = if record.cost.is_nan() {
            String::new()
        } else {
            decimal(record.cost)
        };
        writeln!(
            out,
            "{},{cost},{},{seconds:.6}",
            record.iteration,
            decimal(record.gradient_norm)
        )
    })
}

/// Draws the gradient norm on a logarithmic axis against the iteration.
pub fn write_plot(history: &[(Record, f64)], title: &str, out: &mut dyn Write) -> io::Result<()> {
    let mut svg = String::new();
    draw(history, title, &mut svg).map_err(|error| io::Error::other(error.to_string()))?;
    out.write_all(svg.as_bytes())
}

const INK: RGBColor = RGBColor(0, 90, 160);
const GRID: RGBColor = RGBColor(225, 225, 225);

/// Beyond so many iterations, marks on each would merge into a band.
const MOST_MARKS: usize = 60;

fn draw(
    history: &[(Record, f64)],
    title: &str,
    svg: &mut String,
) -> Result<(), Box<dyn std::error::Error>> {
    let exponents = history
        .iter()
        .map(|(record, _)| record.gradient_norm.log10());
    let finite = exponents.clone().filter(|exponent| exponent.is_finite());
    let bottom = finite.clone().reduce(f64::min).unwrap_or(-16.0).floor();
    let top = finite
        .reduce(f64::max)
        .unwrap_or(0.0)
        .ceil()
        .max(bottom + 1.0);
    // A gradient of exactly zero lies on the lower edge.
    let points = history
        .iter()
        .zip(exponents)
        .map(|((record, _), y)| (record.iteration, y.max(bottom).min(top)));
    let last = history
        .last()
        .map_or(0, |(record, _)| record.iteration)
        .max(1);

    let area = SVGBackend::with_string(svg, (800, 480)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .caption(title, ("sans-serif", 20))
        .margin(16)
        .margin_right(32)
        .x_label_area_size(48)
        .y_label_area_size(72)
        .build_cartesian_2d(0..last, bottom..top)?;
    chart
        .configure_mesh()
        .max_light_lines(1)
        .light_line_style(TRANSPARENT)
        .bold_line_style(GRID)
        .label_style(("sans-serif", 16))
        .x_desc("iteration")
        .y_desc("gradient norm")
        // No more labels than powers of ten, so that each is a whole power.
        .y_labels(((top - bottom) as usize + 1).min(12))
        .y_label_formatter(&|exponent| format!("1e{}", exponent.round() as i32))
        .draw()?;
    let mark = if history.len() <= MOST_MARKS { 3 } else { 0 };
    chart.draw_series(LineSeries::new(points, INK.filled().stroke_width(2)).point_size(mark))?;
    Ok(area.present()?)
}
