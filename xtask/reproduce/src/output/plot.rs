//! SVG figures: panels, two to a row, over a shared legend.

use plotters::coord::Shift;
use plotters::prelude::*;

use crate::Result;

const WIDTH: u32 = 880;
const PANEL_HEIGHT: u32 = 290;
const LEGEND_COLUMNS: usize = 4;
const LEGEND_ROW_HEIGHT: usize = 22;
const FONT: (&str, u32) = ("sans-serif", 15);

/// Okabe and Ito's colours, which colour-blind readers can tell apart, with grey for their yellow.
const COLORS: [RGBColor; 8] = [
    RGBColor(213, 94, 0),
    RGBColor(0, 114, 178),
    RGBColor(0, 158, 115),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(204, 121, 167),
    RGBColor(0, 0, 0),
    RGBColor(150, 150, 150),
];

pub type Curve = Vec<(f64, f64)>;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

#[derive(Clone, Copy)]
pub enum Axes {
    /// A share of the problems, against τ from 1 to `limit`.
    Profile { limit: f64 },
    /// The logarithm of `quantity`, within these powers of ten, against the iteration.
    Convergence {
        quantity: &'static str,
        powers: (f64, f64),
    },
}

pub struct Panel {
    pub title: String,
    pub axes: Axes,
    /// In the order of the legend.
    pub curves: Vec<Curve>,
}

pub struct Figure {
    /// The name of its file.
    pub name: &'static str,
    pub legend: Vec<String>,
    pub panels: Vec<Panel>,
}

impl Figure {
    pub fn svg(&self) -> Result<String> {
        let rows = self.panels.len().div_ceil(2);
        let height = rows as u32 * PANEL_HEIGHT;
        let legend_height = self.legend.len().div_ceil(LEGEND_COLUMNS) * LEGEND_ROW_HEIGHT + 8;
        let mut svg = String::new();
        {
            let size = (WIDTH, height + legend_height as u32);
            let root = SVGBackend::with_string(&mut svg, size).into_drawing_area();
            root.fill(&WHITE)?;
            let (top, bottom) = root.split_vertically(height);
            for (panel, area) in self.panels.iter().zip(top.split_evenly((rows, 2))) {
                panel.draw(&area)?;
            }
            self.draw_legend(&bottom)?;
            root.present()?;
        }
        Ok(svg)
    }

    fn draw_legend(&self, area: &Area<'_>) -> Result<()> {
        for (i, (name, color)) in self.legend.iter().zip(COLORS.iter().cycle()).enumerate() {
            let x = (60 + i % LEGEND_COLUMNS * 205) as i32;
            let y = (12 + i / LEGEND_COLUMNS * LEGEND_ROW_HEIGHT) as i32;
            let line = [(x, y), (x + 24, y)];
            area.draw(&PathElement::new(line, color.stroke_width(3)))?;
            area.draw(&Text::new(name.as_str(), (x + 30, y - 5), FONT))?;
        }
        Ok(())
    }
}

impl Panel {
    /// The history of a positive quantity, for [`Axes::Convergence`].
    pub fn history(values: impl IntoIterator<Item = f64>) -> Curve {
        let point = |(iteration, value): (usize, f64)| (iteration as f64, value.log10());
        values.into_iter().enumerate().map(point).collect()
    }

    fn draw(&self, area: &Area<'_>) -> Result<()> {
        let longest = self.curves.iter().map(Vec::len).max().unwrap_or(1) as f64;
        let (x_range, (low, high), x_name, y_name) = match self.axes {
            Axes::Profile { limit } => (1.0..limit, (0.0, 1.0), "τ", "share within τ of the best"),
            Axes::Convergence { quantity, powers } => (0.0..longest, powers, "iteration", quantity),
        };
        let y_label = |y: &f64| match self.axes {
            Axes::Profile { .. } => format!("{y:.1}"),
            Axes::Convergence { .. } => format!("1e{y:.0}"),
        };
        let mut chart = ChartBuilder::on(area)
            .caption(&self.title, (FONT.0, 17))
            .margin(8)
            .margin_right(16)
            .x_label_area_size(38)
            .y_label_area_size(62)
            .build_cartesian_2d(x_range, low..high)?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(RGBColor(228, 228, 228))
            .x_labels(7)
            .y_labels(if high - low > 1.0 { 10 } else { 6 })
            .x_label_formatter(&|x| format!("{}", (x * 100.0).round() / 100.0))
            .y_label_formatter(&y_label)
            .x_desc(x_name)
            .y_desc(y_name)
            .label_style(FONT)
            .draw()?;
        for (curve, color) in self.curves.iter().zip(COLORS.iter().cycle()) {
            let points = curve.iter().map(|&(x, y)| (x, y.clamp(low, high)));
            chart.draw_series(LineSeries::new(points, color.stroke_width(2)))?;
        }
        Ok(())
    }
}
