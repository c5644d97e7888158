// Parse trees as pictures. Nothing here recurses, since a list is as deep as it is long.

const MAX_TREE = 3000;

/** Parents come before their children. @type {(roots: Tree[]) => Tree[]} */
function nodesOf(roots) {
  const nodes = [...roots];
  for (const node of nodes) nodes.push(...node.children);
  return nodes;
}

/** Draws trees side by side. Each part says at which step it is `born`. @type {(roots: Tree[]) => Element} */
function drawTrees(roots) {
  const [CHARACTER, GAP, LEVEL, MAX_LABEL] = [7.9, 14, 42, 24];
  const nodes = nodesOf(roots.slice(0, MAX_TREE + 1));
  if (nodes.length > MAX_TREE) return element("p", "faint", `The tree has over ${MAX_TREE} nodes, which is too many to draw.`);
  const places = new Map(nodes.map((node) => [node, { own: short(node.label, MAX_LABEL).length * CHARACTER + GAP, width: 0, left: 0, x: 0, y: 14 }]));
  const across = (trees) => trees.reduce((sum, it) => sum + places.get(it).width, 0);
  const lineUp = (trees, left, y) => trees.forEach((it) => (left += Object.assign(places.get(it), { left, y }).width));
  for (const node of nodes.toReversed()) places.get(node).width = Math.max(places.get(node).own, across(node.children));
  lineUp(roots, 0, 14);
  for (const node of nodes) {
    const { left, width, y } = places.get(node);
    lineUp(node.children, left + (width - across(node.children)) / 2, y + LEVEL);
  }
  for (const node of nodes.toReversed()) {
    const [place, below] = [places.get(node), node.children.map((it) => places.get(it).x)];
    const middle = below.length ? (below[0] + below.at(-1)) / 2 : place.left + place.width / 2;
    place.x = Math.min(Math.max(middle, place.left + place.own / 2), place.left + place.width - place.own / 2);
  }
  const [width, height] = [across(roots), Math.max(0, ...nodes.map((it) => places.get(it).y)) + 14];
  const drawing = shape("svg", { class: "tree", role: "img", "aria-label": "Parse tree", width, height, viewBox: `0 0 ${width} ${height}`, style: `--width:${width}px` });
  for (const node of nodes) {
    const { x, y, own } = places.get(node);
    for (const child of node.children) {
      drawing.append(shape("path", { d: `M${x} ${y + 10}L${places.get(child).x} ${y + LEVEL - 10}`, "data-born": Math.max(node.born ?? 0, child.born ?? 0) }));
    }
    drawing.append(shape("g", { class: node.kind, "data-born": node.born ?? 0 },
      shape("rect", { x: x - own / 2 + 2, y: y - 10, width: own - 4, height: 20, rx: 5 }),
      shape("text", { x, y: y + 4.5 }, short(node.label, MAX_LABEL))));
  }
  return drawing;
}
