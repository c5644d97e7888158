//! A graph as a picture, in which each state and arrow can be found by its numbers.

use std::fmt::Write;

use super::Graph;
use super::layout::{Arrow, Frame, Layout, Point, layout};
use crate::document::html::escape;

/// A larger graph is a tangle, and is better seen a state at a time.
const MAX_NODES: usize = 40;
const MAX_EDGES: usize = 120;
const MAX_LINES: usize = 6;
const MAX_LENGTH: usize = 44;
/// The size of a character, in pixels.
const WIDTH: f64 = 7.9;
const HEIGHT: f64 = 16.0;
const PADDING: Point = Point { x: 9.0, y: 6.0 };

impl Graph {
    /// `None` if it is too large to read.
    pub fn svg(&self) -> Option<String> {
        if self.nodes.len() > MAX_NODES
            || self.nodes.iter().map(|node| node.edges.len()).sum::<usize>() > MAX_EDGES
        {
            return None;
        }
        let (mut texts, mut edges) = (Vec::new(), Vec::new());
        for (from, node) in self.nodes.iter().enumerate() {
            // A loop is a line inside its box, where it tangles with nothing.
            let (loops, others): (Vec<_>, Vec<_>) = node.edges.iter().partition(|it| it.0 == from);
            let loops: Vec<_> =
                loops.iter().flat_map(|it| &it.1).map(|it| format!("↻ {it}")).collect();
            texts.push([vec![node.name.clone()], shorten(&node.details), shorten(&loops)].concat());
            edges.extend(others.iter().map(|(to, labels)| (from, *to, shorten(labels))));
        }
        let padded =
            |size: Point| Point { x: size.x + 2.0 * PADDING.x, y: size.y + 2.0 * PADDING.y };
        let sizes: Vec<_> = texts.iter().map(|lines| padded(extent(lines))).collect();
        let arrows = edges.iter().map(|&(from, to, ref label)| Arrow {
            from,
            to,
            label,
            label_size: extent(label),
        });
        let arrows: Vec<_> = arrows.collect();
        let Layout { boxes, routes, size } = layout(&sizes, &arrows);

        let (width, height) = (size.x + 8.0, size.y + 8.0);
        let mut svg = format!(
            r#"<svg class="graph" role="img" aria-label="State graph" viewBox="-4 -4 {width:.0} {height:.0}" width="{width:.0}" height="{height:.0}" style="--width:{width:.0}px">"#
        );
        for (Arrow { from, to, .. }, route) in arrows.iter().zip(&routes) {
            let points: Vec<_> =
                route.points.iter().map(|it| format!("{:.0} {:.0}", it.x, it.y)).collect();
            let (start, rest) = (&points[0], points[1..].join(" "));
            let _ = write!(svg, r#"<path data-from="{from}" data-to="{to}" d="M{start}C{rest}"/>"#);
        }
        for (index, (arrow, route)) in arrows.iter().zip(&routes).enumerate() {
            if routes[..index].iter().all(|earlier| earlier.label != route.label) {
                let words = text(route.label, Point::default(), arrow.label);
                let _ = write!(svg, r#"<rect class="label" {}/>{words}"#, rectangle(route.label));
            }
        }
        for (index, (&frame, lines)) in boxes.iter().zip(&texts).enumerate() {
            let shade = if self.nodes[index].has_conflict { " conflict" } else { "" };
            let (place, words) = (rectangle(frame), text(frame, PADDING, lines));
            let _ = write!(
                svg,
                r#"<g class="node{shade}" data-state="{index}"><rect {place} rx="8"/>{words}</g>"#
            );
        }
        Some(svg + "</svg>")
    }
}

fn shorten(lines: &[String]) -> Vec<String> {
    let kept = if lines.len() > MAX_LINES { MAX_LINES - 1 } else { lines.len() };
    let cut = |line: &String| match line.char_indices().nth(MAX_LENGTH) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line.clone(),
    };
    let more = (kept < lines.len()).then(|| format!("and {} more", lines.len() - kept));
    lines[..kept].iter().map(cut).chain(more).collect()
}

fn extent(lines: &[String]) -> Point {
    let longest = lines.iter().map(|line| line.chars().count()).max().unwrap_or(0);
    Point { x: longest as f64 * WIDTH, y: lines.len() as f64 * HEIGHT }
}

fn corner(Frame { centre, size }: Frame) -> Point {
    Point { x: centre.x - size.x / 2.0, y: centre.y - size.y / 2.0 }
}

fn rectangle(frame: Frame) -> String {
    let (Point { x, y }, size) = (corner(frame), frame.size);
    format!(r#"x="{x:.0}" y="{y:.0}" width="{:.0}" height="{:.0}""#, size.x, size.y)
}

fn text(frame: Frame, padding: Point, lines: &[String]) -> String {
    const BASELINE: f64 = 12.0;

    let corner = corner(frame);
    let line = |(index, line): (usize, &String)| {
        let (x, y) =
            (corner.x + padding.x, corner.y + padding.y + index as f64 * HEIGHT + BASELINE);
        format!(r#"<text x="{x:.0}" y="{y:.0}">{}</text>"#, escape(line))
    };
    lines.iter().enumerate().map(line).collect()
}
