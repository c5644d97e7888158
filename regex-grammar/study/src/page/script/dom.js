// Builds elements. The grammar's text and the reader's only ever reach the page as text nodes.

/** @type {(id: string) => any} */
const $ = (id) => document.getElementById(id);

/** @type {(tag: string, className: string, ...children: (Node | string)[]) => any} */
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

/** @type {(tag: string, attributes: object, ...children: (Node | string)[]) => SVGElement} */
function shape(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

/** @type {(label: string, onclick: () => void, className?: string) => HTMLButtonElement} */
const button = (label, onclick, className = "") => Object.assign(element("button", className, label), { onclick });

/** Code stands between backquotes. @type {(text: string) => (Node | string)[]} */
const prose = (text) => text.split("`").map((piece, index) => (index % 2 ? element("code", "", piece) : piece));

/** @type {(text: string, room: number) => string} */
const short = (text, room) => (text.length > room ? `${text.slice(0, room - 1)}…` : text);

/** Scrolls `box` alone, and only if `target` is out of its sight. @type {(box: Element, target: Element) => void} */
function reveal(box, target) {
  const [outer, inner] = [box.getBoundingClientRect(), target.getBoundingClientRect()];
  if (inner.top < outer.top + 50 || inner.bottom > outer.bottom) box.scrollTop += (inner.top + inner.bottom - outer.top - outer.bottom) / 2;
  if (inner.width > outer.width) return;
  if (inner.left < outer.left + 60 || inner.right > outer.right) box.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
}

/** Marks a place that a parse has come to. @type {(target: Element | null | undefined) => void} */
const highlight = (target) => target?.classList.add("now");

/** Controls that choose among pages. @type {(labels: string[], current: number, turn: (page: number) => void) => HTMLElement} */
function pager(labels, current, turn) {
  const choice = element("select", "", ...labels.map((label) => element("option", "", label)));
  const [back, next] = [button("‹", () => go(choice.selectedIndex - 1)), button("›", () => go(choice.selectedIndex + 1))];
  const mark = (page) => ([choice.selectedIndex, back.disabled, next.disabled] = [page, page === 0, page === labels.length - 1]);
  const go = (page) => (mark(page), turn(page));
  [back.ariaLabel, choice.ariaLabel, next.ariaLabel] = ["Previous page", "Page", "Next page"];
  choice.onchange = () => go(choice.selectedIndex);
  mark(current);
  return element("span", "pager", back, choice, next);
}
