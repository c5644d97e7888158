// Brings a view's HTML to life: its pages, tables and graphs.

/** The page of each paged part that is showing, which outlives an edit. @type {Map<string, number>} */
const pagesShown = new Map();

/**
 * `attempt` gives the state of the exercise on a table, and `changed` hears when one begins or ends.
 * @typedef {{ data: Data, attempt: (grid: string) => Attempt, changed: () => void }} Setting
 */

/** @type {(box: HTMLElement, setting: Setting) => void} */
function fillGrid(box, { data, attempt, changed }) {
  const [name, section] = [box.dataset.grid, box.closest("section")];
  const view = new GridView(data, name);
  const firstRow = Math.min((pagesShown.get(name) ?? 0) * view.size, view.grid.rows.length - 1);
  view.turned = () => void pagesShown.set(name, view.page);
  const hideAnswers = () => section.classList.toggle("exercising", Boolean(attempt(name).part));
  const controls = view.grid.asks ? exercises(view, attempt(name), () => (hideAnswers(), changed()), firstRow) : "";
  if (view.grid.asks) hideAnswers();
  view.turnTo(firstRow);
  box.replaceChildren(controls, view.controls, view.box);
}

/** @type {(root: HTMLElement) => any[]} */
const outermostPages = (root) => [...root.querySelectorAll(".pages:not(:scope .pages .pages)")];

/** Gives what turns to a page. @type {(box: HTMLElement, key: string, setting: Setting) => (page: number) => void} */
function fillPages(box, key, setting) {
  const [first, ...rest] = /** @type {any[]} */ ([...box.children]);
  const [pages, sheet, controls] = [[first, ...rest.map((it) => it.content.firstChild)], element("div", ""), element("div", "")];
  const draw = (page) => {
    pagesShown.set(key, page);
    sheet.replaceChildren(pages[page].cloneNode(true));
    fillGrids(sheet, setting);
    outermostPages(sheet).forEach((inner, index) => fillPages(inner, `${key} ${page} ${index}`, setting));
  };
  const turn = (page) => {
    controls.replaceChildren(pager(pages.map((it) => it.dataset.label), page, draw));
    draw(page);
  };
  box.replaceChildren(controls, sheet);
  turn(Math.min(pagesShown.get(key) ?? 0, pages.length - 1));
  return turn;
}

/** @type {(root: HTMLElement, setting: Setting) => void} */
function fillGrids(root, setting) {
  for (const box of /** @type {any} */ (root.querySelectorAll("[data-grid]"))) fillGrid(box, setting);
}

/** @type {(section: HTMLElement, setting: Setting) => void} */
function fillView(section, setting) {
  const paged = outermostPages(section);
  fillGrids(section, setting);
  const turns = paged.map((box, index) => fillPages(box, `${section.id} ${index}`, setting));

  // A click on a state of the graph finds its card, and cards come in the order of their states.
  const [graph, cards] = /** @type {HTMLElement[]} */ ([section.querySelector("[data-graph]"), section.querySelector(".states")]);
  if (!graph) return;
  const { nodes, picture } = setting.data.graphs[graph.dataset.graph];
  showGraph(graph, { nodes, picture }, 0, (state) => {
    const index = paged.findIndex((box) => cards.contains(box) && box.querySelector(".card"));
    const size = index < 0 ? nodes.length : Number(paged[index].dataset.size);
    turns[index]?.(Math.floor(state / size));
    const card = cards.querySelectorAll(".card")[state % size];
    cards.querySelector(".card.now")?.classList.remove("now");
    card.classList.add("now");
    if (picture) card.scrollIntoView({ block: "nearest" });
  });
}
