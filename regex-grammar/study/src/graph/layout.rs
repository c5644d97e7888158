//! Places a graph in columns, by distance from its first node.
//!
//! This is Sugiyama's method. Boxes stand in the even columns. An arrow has a slot in each column
//! that it passes, so it never runs through a box, and its label is in the last of them. Arrows with
//! one target and one label share their slots, which takes most of the tangle out of an LR automaton.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

const COLUMN_GAP: f64 = 40.0;
const ROW_GAP: f64 = 18.0;
const SWEEPS: usize = 12;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Frame {
    pub centre: Point,
    pub size: Point,
}

/// An edge between two different boxes.
pub struct Arrow<'a> {
    pub from: usize,
    pub to: usize,
    pub label: &'a [String],
    pub label_size: Point,
}

pub struct Route {
    /// Cubic Bézier curves: a start, then two controls and an end for each.
    pub points: Vec<Point>,
    pub label: Frame,
}

pub struct Layout {
    pub boxes: Vec<Frame>,
    pub routes: Vec<Route>,
    pub size: Point,
}

struct Slot {
    column: usize,
    frame: Frame,
    neighbours: Vec<usize>,
}

/// The boxes are the first slots.
struct Columns {
    slots: Vec<Slot>,
    /// The slots of each column, from the top.
    order: Vec<Vec<usize>>,
    widths: Vec<f64>,
    /// The slots of each arrow, from box to box.
    chains: Vec<Vec<usize>>,
}

pub fn layout(boxes: &[Point], arrows: &[Arrow]) -> Layout {
    let mut columns = Columns::new(boxes, arrows);
    columns.untangle();
    let size = columns.place();
    for slot in &mut columns.slots[..boxes.len()] {
        slot.frame.size.x = columns.widths[slot.column];
    }
    Layout {
        boxes: columns.slots[..boxes.len()].iter().map(|slot| slot.frame).collect(),
        routes: columns.chains.iter().map(|chain| columns.route(chain)).collect(),
        size,
    }
}

/// A node that no earlier one reaches begins again at 0.
fn distances(count: usize, arrows: &[Arrow]) -> Vec<usize> {
    let mut distances = vec![None; count];
    for root in 0..count {
        let mut pending = VecDeque::from([(root, 0)]);
        while let Some((node, distance)) = pending.pop_front() {
            if distances[node].is_none() {
                distances[node] = Some(distance);
                let leaving = arrows.iter().filter(|arrow| arrow.from == node);
                pending.extend(leaving.map(|arrow| (arrow.to, distance + 1)));
            }
        }
    }
    distances.into_iter().flatten().collect()
}

impl Columns {
    fn new(boxes: &[Point], arrows: &[Arrow]) -> Self {
        let slot = |column, size| Slot {
            column,
            frame: Frame { size, ..Frame::default() },
            neighbours: Vec::new(),
        };
        let placed = distances(boxes.len(), arrows).into_iter().zip(boxes);
        let mut slots: Vec<_> = placed.map(|(distance, &size)| slot(2 * distance, size)).collect();
        let (mut shared, mut chains) = (FxHashMap::default(), Vec::new());
        for arrow in arrows {
            let (from, to) = (slots[arrow.from].column, slots[arrow.to].column);
            let passed: Vec<_> = match from.cmp(&to) {
                std::cmp::Ordering::Less => (from + 1..to).collect(),
                std::cmp::Ordering::Equal => vec![to + 1],
                std::cmp::Ordering::Greater => (to + 1..from).rev().collect(),
            };
            let between = passed.into_iter().map(|column| {
                *shared.entry((arrow.to, arrow.label, column)).or_insert_with(|| {
                    let is_last = column.abs_diff(to) == 1;
                    slots.push(slot(
                        column,
                        if is_last { arrow.label_size } else { Point::default() },
                    ));
                    slots.len() - 1
                })
            });
            chains.push(
                [arrow.from].into_iter().chain(between).chain([arrow.to]).collect::<Vec<_>>(),
            );
        }
        for pair in chains.iter().flat_map(|chain| chain.windows(2)) {
            if !slots[pair[0]].neighbours.contains(&pair[1]) {
                slots[pair[0]].neighbours.push(pair[1]);
                slots[pair[1]].neighbours.push(pair[0]);
            }
        }
        let count = slots.iter().map(|slot| slot.column + 1).max().unwrap_or(0);
        let (mut order, mut widths) = (vec![Vec::new(); count], vec![0.0_f64; count]);
        for (index, slot) in slots.iter().enumerate() {
            order[slot.column].push(index);
            widths[slot.column] = widths[slot.column].max(slot.frame.size.x);
        }
        Self { slots, order, widths, chains }
    }

    fn y(&self, slot: usize) -> f64 {
        self.slots[slot].frame.centre.y
    }

    /// The mean height of the neighbours in the columns that count, or else the slot's own.
    fn pull(&self, slot: usize, counts: impl Fn(usize) -> bool) -> f64 {
        let neighbours = self.slots[slot].neighbours.iter();
        let counted = neighbours.filter(|&&it| counts(self.slots[it].column));
        let (sum, count) =
            counted.fold((0.0, 0.0), |(sum, count), &it| (sum + self.y(it), count + 1.0));
        if count == 0.0 { self.y(slot) } else { sum / count }
    }

    /// Puts a column's slots at heights from 0 to 1.
    fn rank(&mut self, column: usize) {
        for (rank, &slot) in self.order[column].iter().enumerate() {
            self.slots[slot].frame.centre.y = (rank as f64 + 0.5) / self.order[column].len() as f64;
        }
    }

    /// Sorts each column by the one before it, to and fro, and keeps the order that crosses least.
    fn untangle(&mut self) {
        let count = self.order.len();
        (0..count).for_each(|column| self.rank(column));
        let mut best = (self.crossings(), self.order.clone());
        for sweep in 0..SWEEPS {
            for step in 0..count {
                let is_forward = sweep % 2 == 0;
                let column = if is_forward { step } else { count - 1 - step };
                let pull = |&slot: &usize| self.pull(slot, |other| (other < column) == is_forward);
                let mut sorted = self.order[column].clone();
                sorted.sort_by(|a, b| pull(a).total_cmp(&pull(b)));
                self.order[column] = sorted;
                self.rank(column);
            }
            let crossings = self.crossings();
            if crossings < best.0 {
                best = (crossings, self.order.clone());
            }
        }
        self.order = best.1;
    }

    fn crossings(&self) -> usize {
        let in_gap = |(column, slots): (usize, &Vec<usize>)| {
            let mut links = Vec::new();
            for &slot in slots {
                let onward = self.slots[slot]
                    .neighbours
                    .iter()
                    .filter(|&&it| self.slots[it].column > column);
                links.extend(onward.map(|&next| (self.y(slot), self.y(next))));
            }
            let crossed = |a: &(f64, f64)| links.iter().filter(|b| a.0 < b.0 && a.1 > b.1).count();
            links.iter().map(crossed).sum::<usize>()
        };
        self.order.iter().enumerate().map(in_gap).sum()
    }

    /// Gives every slot its centre, and the size of the whole.
    fn place(&mut self) -> Point {
        let count = self.order.len();
        for _ in 0..SWEEPS {
            (0..count).chain((0..count).rev()).for_each(|column| self.settle(column));
        }
        let frames = || self.slots.iter().map(|slot| slot.frame);
        let top = frames().map(|it| it.centre.y - it.size.y / 2.0).fold(f64::MAX, f64::min);
        let mut size = Point::default();
        for (slots, width) in self.order.iter().zip(&self.widths) {
            for &slot in slots {
                let frame = &mut self.slots[slot].frame;
                frame.centre = Point { x: size.x + width / 2.0, y: frame.centre.y - top };
                size.y = size.y.max(frame.centre.y + frame.size.y / 2.0);
            }
            size.x += width + COLUMN_GAP;
        }
        Point { x: (size.x - COLUMN_GAP).max(0.0), ..size }
    }

    /// Moves each slot as near to its neighbours as the order allows: slots that would overlap are
    /// pooled, and a pool goes to the mean of its wishes.
    fn settle(&mut self, column: usize) {
        let (mut offsets, mut pools, mut used) = (Vec::new(), Vec::<(f64, usize)>::new(), 0.0);
        for &slot in &self.order[column] {
            let height = self.slots[slot].frame.size.y;
            let offset = used + height / 2.0;
            let (mut sum, mut count) = (self.pull(slot, |_| true) - offset, 1);
            while let Some(above) = pools.pop_if(|it| it.0 / it.1 as f64 > sum / count as f64) {
                (sum, count) = (sum + above.0, count + above.1);
            }
            pools.push((sum, count));
            offsets.push(offset);
            used += height + ROW_GAP;
        }
        let shifts =
            pools.iter().flat_map(|&(sum, count)| std::iter::repeat_n(sum / count as f64, count));
        for ((&slot, offset), shift) in self.order[column].iter().zip(offsets).zip(shifts) {
            self.slots[slot].frame.centre.y = offset + shift;
        }
    }

    /// The edge of the column of `slot` that faces `other`.
    fn side(&self, slot: usize, other: usize) -> Point {
        let Slot { column, frame, .. } = &self.slots[slot];
        let sign = if self.slots[other].column > *column { 0.5 } else { -0.5 };
        Point { x: frame.centre.x + sign * self.widths[*column], ..frame.centre }
    }

    /// Where an arrow meets a box. Those on one side are spread out in the order that they arrive in.
    fn port(&self, node: usize, other: usize) -> Point {
        let (slot, column) = (&self.slots[node], self.slots[other].column);
        let rivals = || slot.neighbours.iter().filter(|&&it| self.slots[it].column == column);
        let above = rivals().filter(|&&it| self.y(it) < self.y(other)).count();
        let share = (above + 1) as f64 / (rivals().count() + 1) as f64;
        Point { y: self.y(node) + (share - 0.5) * slot.frame.size.y, ..self.side(node, other) }
    }

    fn route(&self, chain: &[usize]) -> Route {
        let (from, last, to) = (chain[0], chain[chain.len() - 2], chain[chain.len() - 1]);
        let (start, end) = (self.port(from, chain[1]), self.port(to, last));
        let label = self.slots[last].frame;
        if self.slots[from].column == self.slots[to].column {
            // It turns back at its label.
            let turn = label.centre;
            let level = |port: Point| Point { x: (port.x + turn.x) / 2.0 + 4.0, ..port };
            let upright = |port: Point| Point { y: (port.y + turn.y) / 2.0, ..turn };
            let points =
                vec![start, level(start), upright(start), turn, upright(end), level(end), end];
            return Route { points, label };
        }
        let sides =
            chain.windows(3).flat_map(|it| [self.side(it[1], it[0]), self.side(it[1], it[2])]);
        let mut points = vec![start];
        for next in sides.chain([end]) {
            let here = points[points.len() - 1];
            let x = (here.x + next.x) / 2.0;
            points.extend([Point { x, ..here }, Point { x, ..next }, next]);
        }
        Route { points, label }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn overlap(a: Frame, b: Frame) -> bool {
        2.0 * (a.centre.x - b.centre.x).abs() < a.size.x + b.size.x - 0.01
            && 2.0 * (a.centre.y - b.centre.y).abs() < a.size.y + b.size.y - 0.01
    }

    #[test]
    fn nothing_overlaps_and_arrows_join_their_boxes() {
        let labels = [["a".to_owned()], ["b".to_owned()]];
        for seed in 0..300 {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let count = rng.usize(1..14);
            let side = |rng: &mut fastrand::Rng| f64::from(rng.u8(20..));
            let sizes: Vec<_> = (0..count).map(|_| Point { x: side(rng), y: side(rng) }).collect();
            let arrows = (0..rng.usize(..30)).map(|_| Arrow {
                from: rng.usize(..count),
                to: rng.usize(..count),
                label: &labels[rng.usize(..2)],
                label_size: Point { x: 30.0, y: 16.0 },
            });
            let arrows: Vec<_> = arrows.filter(|it| it.from != it.to).collect();
            let Layout { boxes, routes, size } = layout(&sizes, &arrows);

            let frames: Vec<_> =
                boxes.iter().copied().chain(routes.iter().map(|it| it.label)).collect();
            for &frame in &frames {
                assert!(frames.iter().all(|&it| it == frame || !overlap(it, frame)), "{seed}");
                let Frame { centre, size: own } = frame;
                for (centre, own, all) in [(centre.x, own.x, size.x), (centre.y, own.y, size.y)] {
                    assert!(
                        own / 2.0 - 0.01 <= centre && centre + own / 2.0 <= all + 0.01,
                        "{seed}"
                    );
                }
            }
            let dot = |centre| Frame { centre, size: Point { x: 1.0, y: 1.0 } };
            for (arrow, Route { points, .. }) in arrows.iter().zip(&routes) {
                assert!(overlap(dot(points[0]), boxes[arrow.from]), "{seed}");
                assert!(overlap(dot(points[points.len() - 1]), boxes[arrow.to]), "{seed}");
                for &point in points[3..points.len() - 1].iter().step_by(3) {
                    assert!(boxes.iter().all(|&it| !overlap(dot(point), it)), "{seed}");
                }
            }
        }
    }
}
