// State graphs: the library's picture of a small one, or one neighbourhood of a large one.

const MAX_NEIGHBOURS = 30;
/** What each box shows, so that a step need not draw it again. @type {WeakMap<Element, string | null>} */
const pictures = new WeakMap();

/** A state with what leads to it and what it leads to. @type {(nodes: GraphNode[], centre: number) => Element[]} */
function drawNeighbours(nodes, centre) {
  const few = (list) => list.slice(0, MAX_NEIGHBOURS);
  const sources = nodes.flatMap((node, index) => (index !== centre && node.edges.some(([to]) => to === centre) ? [index] : []));
  const targets = nodes[centre].edges;
  const height = 30 * Math.max(few(sources).length, few(targets).length, 1) + 6;
  const drawing = shape("svg", { class: "graph", width: 560, height, viewBox: `0 0 560 ${height}`, style: "--width:560px" });
  const box = (index, x, row) => drawing.append(shape("g", { class: "node", "data-state": index },
    shape("rect", { x, y: 30 * row + 3, width: 74, height: 24, rx: 8 }),
    shape("text", { x: x + 8, y: 30 * row + 20 }, short(nodes[index].name, 8)),
    shape("title", {}, nodes[index].details.join("\n"))));
  const arrow = (d) => drawing.prepend(shape("path", { d }));
  box(centre, 130, 0);
  few(sources).forEach((source, row) => {
    arrow(`M75 ${30 * row + 15}C110 ${30 * row + 15} 90 15 120 15H130`);
    box(source, 1, row);
  });
  few(targets).forEach(([target, labels], row) => {
    arrow(`M204 15C235 15 215 ${30 * row + 15} 245 ${30 * row + 15}H484`);
    const more = labels.length > 1 ? ` +${labels.length - 1}` : "";
    drawing.append(shape("text", { x: 250, y: 30 * row + 11 }, short(labels[0], 28 - more.length) + more, shape("title", {}, labels.join("\n"))));
    box(target, 484, row);
  });
  const hidden = sources.length + targets.length - few(sources).length - few(targets).length;
  return [element("p", "faint", `The neighbours of one state${hidden ? `, but for ${hidden} more` : ""}. Click on any to move there.`), drawing];
}

/**
 * Shows a graph in `box`, and gives the node of `centre`. `chosen` hears of a click on a state.
 * @type {(box: HTMLElement, graph: Graph, centre: number, chosen?: (state: number) => void) => Element}
 */
function showGraph(box, graph, centre, chosen) {
  if (!graph.picture) box.replaceChildren(...drawNeighbours(graph.nodes, centre));
  else if (pictures.get(box) !== graph.picture) box.innerHTML = graph.picture;
  pictures.set(box, graph.picture);
  const stateAt = (event) => event.target.closest("[data-state]")?.dataset.state;
  box.onclick = (event) => {
    if (!stateAt(event)) return;
    if (!graph.picture) showGraph(box, graph, Number(stateAt(event)), chosen);
    chosen?.(Number(stateAt(event)));
  };
  box.onpointerover = box.onpointerleave = (event) => {
    for (const arrow of box.querySelectorAll("[data-from]")) {
      const isLeaving = arrow.getAttribute("data-from") === stateAt(event);
      arrow.classList.toggle("leaving", isLeaving);
      // Arrows share their last stretch, so this one must be drawn over the others.
      if (isLeaving) box.querySelector("path:last-of-type").after(arrow);
    }
  };
  return box.querySelector(`[data-state="${centre}"]`);
}
