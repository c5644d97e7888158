//! A graph as a picture. `layout-rs` places it; the drawing is ours, so that text is escaped and
//! each state can be found by its number.

use std::fmt::Write;

use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

use super::Graph;
use crate::document::html::escape;

/// A larger graph is a tangle, and is better seen a state at a time.
const MAX_NODES: usize = 24;
const MAX_EDGES: usize = 40;
const MAX_LINES: usize = 6;
/// The size of a character, in pixels.
const WIDTH: usize = 8;
const HEIGHT: usize = 16;

impl Graph {
    /// `None` if it is too large to read.
    pub fn svg(&self) -> Option<String> {
        if self.nodes.len() > MAX_NODES
            || self.nodes.iter().map(|node| node.edges.len()).sum::<usize>() > MAX_EDGES
        {
            return None;
        }
        // A loop is a line inside its box, where it tangles with nothing.
        let boxes = self.nodes.iter().enumerate().map(|(index, node)| {
            let loops = node.edges.iter().filter(|edge| edge.0 == index).flat_map(|edge| &edge.1);
            let loops: Vec<_> = loops.map(|label| format!("↻ {label}")).collect();
            [vec![node.name.clone()], shorten(&node.details), shorten(&loops)].concat()
        });
        let mut canvas = Canvas { boxes: boxes.collect(), svg: String::new(), corners: None };
        let (direction, mut look) = (Orientation::LeftToRight, StyleAttr::simple());
        look.font_size = WIDTH;
        let mut graph = VisualGraph::new(direction);
        let handles: Vec<_> = canvas
            .boxes
            .iter()
            .enumerate()
            .map(|(index, lines)| {
                let size = extent(lines).add(Point::new(20.0, 14.0));
                graph.add_node(Element::create_with_properties(
                    ShapeKind::new_box(""),
                    look.clone(),
                    direction,
                    size,
                    index.to_string(),
                ))
            })
            .collect();
        for (from, node) in self.nodes.iter().enumerate() {
            for (to, labels) in node.edges.iter().filter(|edge| edge.0 != from) {
                // The library takes a line to be as high as a character is wide.
                let arrow = Arrow {
                    look: look.clone(),
                    ..Arrow::simple(&(shorten(labels).join("\n\n") + "\n"))
                };
                graph.add_edge(arrow, handles[from], handles[*to]);
            }
        }
        graph.do_it(false, false, false, &mut canvas);
        let (low, high) = canvas.corners?;
        let (low, size) = (low.sub(Point::splat(12.0)), high.sub(low).add(Point::splat(24.0)));
        let frame = format!(
            r#"viewBox="{:.0} {:.0} {2:.0} {3:.0}" width="{2:.0}" height="{3:.0}""#,
            low.x, low.y, size.x, size.y
        );
        Some(format!(
            r#"<svg class="graph" role="img" aria-label="State graph" {frame}>{}</svg>"#,
            canvas.svg
        ))
    }
}

fn shorten(lines: &[String]) -> Vec<String> {
    match lines.len() {
        ..=MAX_LINES => lines.to_vec(),
        all => [&lines[..MAX_LINES - 1], &[format!("and {} more", all + 1 - MAX_LINES)]].concat(),
    }
}

fn extent(lines: &[impl AsRef<str>]) -> Point {
    let longest = lines.iter().map(|line| line.as_ref().chars().count()).max().unwrap_or(0);
    Point::new((longest * WIDTH) as f64, (lines.len() * HEIGHT) as f64)
}

fn frame(corner: Point, size: Point) -> String {
    format!(
        r#"x="{:.0}" y="{:.0}" width="{:.0}" height="{:.0}""#,
        corner.x, corner.y, size.x, size.y
    )
}

struct Canvas {
    /// The lines of each node.
    boxes: Vec<Vec<String>>,
    svg: String,
    corners: Option<(Point, Point)>,
}

impl Canvas {
    fn cover(&mut self, point: Point) {
        let (low, high) = self.corners.unwrap_or((point, point));
        let low = Point::new(low.x.min(point.x), low.y.min(point.y));
        self.corners = Some((low, Point::new(high.x.max(point.x), high.y.max(point.y))));
    }

    fn write(&mut self, corner: Point, lines: &[impl AsRef<str>]) {
        self.cover(corner);
        self.cover(corner.add(extent(lines)));
        for (index, line) in lines.iter().enumerate() {
            let y = corner.y + (index * HEIGHT + 12) as f64;
            let _ = write!(
                self.svg,
                r#"<text x="{:.0}" y="{y:.0}">{}</text>"#,
                corner.x,
                escape(line.as_ref())
            );
        }
    }
}

impl RenderBackend for Canvas {
    fn draw_rect(
        &mut self,
        corner: Point,
        size: Point,
        _: &StyleAttr,
        node: Option<String>,
        _: Option<ClipHandle>,
    ) {
        let Some(index) = node.and_then(|node| node.parse::<usize>().ok()) else { return };
        let frame = frame(corner, size);
        let _ = write!(self.svg, r#"<g class="node" data-state="{index}"><rect {frame} rx="8"/>"#);
        self.write(corner.add(Point::new(10.0, 7.0)), &self.boxes[index].clone());
        self.svg += "</g>";
    }

    fn draw_text(&mut self, centre: Point, text: &str, _: &StyleAttr) {
        let lines: Vec<_> = text.lines().filter(|line| !line.is_empty()).collect();
        if !lines.is_empty() {
            let corner = centre.sub(extent(&lines).scale(0.5));
            let _ = write!(self.svg, r#"<rect class="label" {}/>"#, frame(corner, extent(&lines)));
            self.write(corner, &lines);
        }
    }

    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        heads: (bool, bool),
        _: &StyleAttr,
        _: Option<String>,
        _: &str,
    ) {
        let mut steps = String::new();
        for (index, &(first, second)) in path.iter().enumerate() {
            [first, second].into_iter().for_each(|point| self.cover(point));
            let (before, between) = [("M", "C"), (" ", " "), ("S", " ")][index.min(2)];
            let _ = write!(
                steps,
                "{before}{:.0} {:.0}{between}{:.0} {:.0}",
                first.x, first.y, second.x, second.y
            );
        }
        let end = if heads.0 { "start" } else { "end" };
        // Arrows go under the text.
        self.svg.insert_str(0, &format!(r#"<path d="{steps}" marker-{end}="url(#arrowhead)"/>"#));
    }

    // Boxes and arrows need none of these.
    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}
    fn draw_circle(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}
    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}
