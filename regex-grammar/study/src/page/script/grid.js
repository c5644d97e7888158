// Tables, which come without their empty cells and are drawn a page at a time.

/** A browser lays out this many between two keystrokes. */
const CELLS_ON_A_PAGE = 1200;

/** @typedef {{ text: string, reason: number | null, className: string, rules: number[] }} Entry */

class GridView {
  /** @param {Data} data @param {string} name */
  constructor(data, name) {
    this.data = data;
    this.grid = data.grids[name];
    this.size = Math.min(60, Math.max(10, 10 * Math.floor(CELLS_ON_A_PAGE / this.grid.header.length / 10)));
    /** @type {Map<number, Entry[]>} */
    this.unpacked = new Map();
    this.page = -1;
    this.box = element("div", "scroll");
    this.controls = element("span", "");
    /** Fills in a cell. An exercise puts its own way here. */
    this.fill = this.fillIn;
    /** Hears when the reader turns a page. */
    this.turned = () => {};
  }

  /** @type {(row: number, column: number) => Entry | undefined} */
  at(row, column) {
    if (!this.unpacked.has(row)) {
      const [[, cells], entries] = [this.grid.rows[row], []];
      for (const cell of cells) {
        const [columns, [text, reason, className, rules]] = this.data.cells[cell];
        for (const column of this.data.columnSets[columns]) entries[column] = { text, reason, className, rules };
      }
      this.unpacked.set(row, entries);
    }
    return this.unpacked.get(row)[column];
  }

  /** @type {(cell: HTMLElement, row: number, column: number) => void} */
  fillIn(cell, row, column) {
    const entry = this.at(row, column);
    if (!entry) return;
    cell.append(entry.text);
    if (entry.className) cell.className = entry.className;
    if (entry.reason === null) return;
    const [context, sentence] = this.data.reasons[entry.reason].map((it) => it.replaceAll("\0", () => this.grid.header[column + 1]));
    Object.assign(cell.dataset, { context, why: sentence });
  }

  /** @type {(page: number) => void} */
  draw(page) {
    const { header, parts, rows, asks } = this.grid;
    const [head, body] = [element("thead", ""), element("tbody", "")];
    const starts = new Set(parts.map((_, index) => parts.slice(0, index).reduce((sum, it) => sum + it[1], 0)));
    if (asks === "moves") head.append(element("tr", "", element("th", ""), ...parts.map(([name, colSpan]) => Object.assign(element("th", "part", element("span", "", name)), { colSpan }))));
    head.append(element("tr", "", ...header.map((name, index) => element("th", starts.has(index - 1) ? "part" : "", name))));
    for (let row = page * this.size; row < Math.min(rows.length, (page + 1) * this.size); row++) {
      const line = body.appendChild(element("tr", "", Object.assign(element("th", "", rows[row][0]), { title: rows[row][0] })));
      for (let column = 0; column < header.length - 1; column++) {
        const cell = line.appendChild(document.createElement("td"));
        this.fill(cell, row, column);
        if (starts.has(column)) cell.classList.add("part");
      }
    }
    this.page = page;
    this.box.replaceChildren(element("table", `grid ${asks ?? ""}`, head, body));
  }

  /** Draws the page that has `row`, unless it is showing. @type {(row: number) => void} */
  turnTo(row) {
    const [{ rows }, page] = [this.grid, Math.floor(row / this.size)];
    if (page === this.page) return;
    this.draw(page);
    const name = (row) => short(rows[Math.min(row, rows.length - 1)][0], 24);
    const labels = Array.from({ length: Math.ceil(rows.length / this.size) }, (_, page) => `${name(page * this.size)} to ${name((page + 1) * this.size - 1)}`);
    if (labels.length > 1) this.controls.replaceChildren(pager(labels, page, (page) => (this.draw(page), this.turned())));
  }

  /** @type {(row: number, column: number) => HTMLElement} */
  cell(row, column) {
    this.turnTo(row);
    return this.box.querySelector("tbody").rows[row % this.size].cells[column + 1];
  }
}

/** Why a cell holds what it does. @type {(cell: HTMLElement) => (Node | string)[]} */
const explanation = ({ dataset: { context, why } }) => [context && element("code", "chip", context), " ", ...prose(why)];

/** Explains a cell while it is pointed at. @type {(event: { target: any }) => void} */
function showTip({ target }) {
  const tip = $("tip");
  tip.hidden = !target.dataset?.why;
  if (tip.hidden) return;
  tip.replaceChildren(...explanation(target));
  const { left, top, bottom } = target.getBoundingClientRect();
  tip.style.left = "0";
  tip.style.left = `${Math.max(8, Math.min(left, innerWidth - tip.offsetWidth - 24))}px`;
  tip.style.top = `${bottom + tip.offsetHeight + 12 < innerHeight ? bottom + 6 : top - tip.offsetHeight - 6}px`;
}
