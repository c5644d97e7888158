//! A tree of labels, and where each stands when it is drawn from the top down.

/// Each node comes after its children, so the root is last.
#[derive(Clone, Default)]
pub struct Tree(pub Vec<Node>);

#[derive(Clone)]
pub struct Node {
    pub label: String,
    pub children: Vec<usize>,
}

/// Where a node is drawn, in characters and levels.
#[derive(Clone, Copy, Default)]
pub struct Place {
    /// The column of the middle of its label.
    pub middle: usize,
    pub depth: usize,
}

const GAP: usize = 2;

impl Node {
    fn width(&self) -> usize {
        self.label.chars().count().max(1)
    }
}

impl Tree {
    /// The place of each node, and the width of the whole. No two subtrees share a column.
    pub fn places(&self) -> (Vec<Place>, usize) {
        /// A subtree, from its own left edge.
        struct Extent {
            width: usize,
            middle: usize,
            /// Where its first child begins.
            indent: usize,
        }
        let mut extents: Vec<Extent> = Vec::new();
        for node in &self.0 {
            let (mut left, mut middles) = (0, Vec::new());
            for &child in &node.children {
                middles.push(left + extents[child].middle);
                left += extents[child].width + GAP;
            }
            // Over the middle child, or between the two middle ones.
            let below = match middles.len() {
                0 => 0,
                count => usize::midpoint(middles[(count - 1) / 2], middles[count / 2]),
            };
            let half = (node.width() - 1) / 2;
            let (middle, indent) = (below.max(half), half.saturating_sub(below));
            let width = (indent + left.saturating_sub(GAP)).max(middle - half + node.width());
            extents.push(Extent { width, middle, indent });
        }
        let (mut places, mut lefts) = (vec![Place::default(); self.0.len()], vec![0; self.0.len()]);
        for (index, node) in self.0.iter().enumerate().rev() {
            places[index].middle = lefts[index] + extents[index].middle;
            let mut left = lefts[index] + extents[index].indent;
            for &child in &node.children {
                (lefts[child], places[child].depth) = (left, places[index].depth + 1);
                left += extents[child].width + GAP;
            }
        }
        (places, extents.last().map_or(0, |root| root.width))
    }

    /// From the top down if that fits in `room` columns, and else as an outline.
    pub fn drawing(&self, room: usize) -> String {
        let (places, width) = self.places();
        if width > room {
            return self.outline();
        }
        let height = places.iter().map(|it| 2 * it.depth + 1).max().unwrap_or(0);
        let mut rows = vec![vec![' '; width]; height];
        for (node, &Place { middle, depth }) in self.0.iter().zip(&places) {
            let start = middle - (node.width() - 1) / 2;
            rows[2 * depth][start..]
                .iter_mut()
                .zip(node.label.chars())
                .for_each(|(to, it)| *to = it);
            let ends: Vec<_> = node.children.iter().map(|&child| places[child].middle).collect();
            let (Some(&first), Some(&last)) = (ends.first(), ends.last()) else { continue };
            for (column, mark) in
                rows[2 * depth + 1].iter_mut().enumerate().take(last + 1).skip(first)
            {
                *mark = match (column == middle, ends.contains(&column)) {
                    _ if first == last => '│',
                    _ if column == first => '┌',
                    _ if column == last => '┐',
                    (true, true) => '┼',
                    (true, false) => '┴',
                    (false, true) => '┬',
                    (false, false) => '─',
                };
            }
        }
        rows.iter().map(|row| String::from_iter(row).trim_end().to_owned() + "\n").collect()
    }

    /// A line for each node, but a chain of only children shares one.
    fn outline(&self) -> String {
        let mut text = String::new();
        let mut pending = Vec::from_iter(self.0.last().map(|root| (root, String::new(), "", "")));
        while let Some((mut node, indent, branch, trunk)) = pending.pop() {
            text += &format!("{indent}{branch}{}", node.label);
            while let [only] = node.children[..] {
                node = &self.0[only];
                text += &format!(" ─ {}", node.label);
            }
            text.push('\n');
            for (index, &child) in node.children.iter().rev().enumerate() {
                let (branch, below) =
                    if index == 0 { ("└─ ", "   ") } else { ("├─ ", "│  ") };
                pending.push((&self.0[child], format!("{indent}{trunk}"), branch, below));
            }
        }
        text
    }
}
