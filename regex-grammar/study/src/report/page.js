// The grammar's text and the reader's only ever reach the page as text nodes.

const $ = (id) => document.getElementById(id);
const model = JSON.parse($("model").textContent);
/** How many tokens, stack entries or neighbours are shown on each side. */
const REACH = 30;

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

function shape(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

const prose = (text) => text.split("`").map((piece, index) => (index % 2 ? element("code", "", piece) : piece));

function explanation(cell) {
  const [context, sentence] = model.reasons[cell.dataset.why];
  return [element("code", "chip", context), " ", ...prose(sentence)];
}

// A parser gives the move from a moment `{ state, stack }` on a token. Stacks are linked lists, so
// every moment of a parse can be kept.
const popped = (stack, count) => (count ? popped(stack.below, count - 1) : stack);

const parsers = {
  machine: {
    graph: model.machine.graph,
    start: (entry) => ({ state: model.machine.starts[entry], stack: null }),
    chip: (top) => Object.assign(element("span", "chip", String(top)), { title: model.machine.symbols[top] }),
    table: (state) => $(`machine-${state}`),
    move({ state, stack }, token) {
      const { rows, terms, columns } = model.machine.states[state];
      const row = rows.length === 1 ? 0 : rows.findIndex(({ tops }) => tops.includes(stack.top));
      const term = token in rows[row].on ? rows[row].on[token] : rows[row].otherwise;
      const column = columns && columns.indexOf(columns.includes(token) ? token : null);
      if (term === null) return { row, column };
      const [deeds, { steps, next }] = [[], terms[term]];
      for (const step of steps) {
        if (step.read) deeds.push("read the token");
        else if ("push" in step) {
          stack = { top: step.push, below: stack };
          deeds.push(`push ${step.push}`);
        } else if (!model.machine.states[next].accepts || step !== steps.at(-1)) {
          stack = popped(stack, step.pops);
          deeds.push(`${step.pops ? `pop ${step.pops > 1 ? `${step.pops} symbols ` : ""}and ` : ""}end \`${model.rules[step.rule].text}\``);
        }
      }
      const accepts = model.machine.states[next].accepts;
      deeds.push(accepts ? "accept" : `go to ${this.graph[next].name}`);
      return { row, column, term, deeds, accepts, reads: steps[0].read, after: { state: next, stack } };
    },
  },
  lr: {
    graph: model.lr.graph,
    start: (entry) => ({ state: entry, stack: { top: entry, below: null } }),
    chip: (top) => element("span", "chip", element("span", "token", model.lr.symbols[top] ? `${model.lr.symbols[top]} ` : ""), element("span", "state", String(top))),
    table: () => $("lr-table"),
    // The table on the page is the parser: what is shown is what runs.
    cell(state, column) {
      this.rows ??= [...$("lr-table").querySelector("tbody").rows];
      return this.rows[state].cells[column + 1]?.textContent ?? "";
    },
    move({ state, stack }, token) {
      const place = { row: state, column: model.lr.tokenColumns[token] ?? null };
      const [first] = place.column === null ? [""] : this.cell(state, place.column).split("/");
      const number = Number(first.slice(1));
      if (first === "") return place;
      if (first === "acc") return { ...place, deeds: ["accept"], accepts: true, after: { state, stack } };
      if (first[0] === "s") {
        const after = { state: number, stack: { top: number, below: stack } };
        return { ...place, deeds: ["read the token", `push state ${number}`], reads: true, after };
      }
      const rule = model.rules[number];
      const below = popped(stack, rule.length);
      const next = Number(this.cell(below.top, model.lr.equationColumns[rule.equation]));
      const deeds = [`end \`${rule.text}\``, `pop ${rule.length} to uncover state ${below.top}`, `push its GOTO, state ${next}`];
      return { ...place, deeds, after: { state: next, stack: { top: next, below } } };
    },
  },
};

/** The moment after a token has been read, or `null` if it cannot come. */
function taking(parser, { now, position }, token) {
  for (let idle = 0; idle <= model.idleSteps + 10 * position; idle++) {
    const { after, reads, accepts } = parser.move(now, token);
    if (!after) break;
    if (reads || accepts) return { now: after, position: position + 1 };
    now = after;
  }
  return null;
}

/** Every moment of the parse, each with the move from it. */
function run(parser, entry, tokens) {
  const moments = [];
  let [now, position, idle] = [parser.start(entry), 0, 0];
  for (;;) {
    const { kind } = tokens[position] ?? { kind: END };
    const move = kind === null ? { column: null } : parser.move(now, kind);
    const loops = ++idle > model.idleSteps + 10 * position;
    moments.push({ ...now, position, move, loops });
    if (!move.after || move.accepts || loops) return moments;
    if (move.reads && position < tokens.length) [position, idle] = [position + 1, 0];
    now = move.after;
  }
}

/** A state with what leads to it and what it leads to, for graphs too large to draw whole. */
function showNeighbours(graph, centre, current) {
  const few = (list) => list.slice(0, REACH);
  const short = (text, room) => (text.length > room ? `${text.slice(0, room - 1)}…` : text);
  const sources = graph.flatMap((node, index) => (index !== centre && node.edges.some(([to]) => to === centre) ? [index] : []));
  const targets = graph[centre].edges;
  const drawing = shape("svg", { class: "graph", width: 560, height: 30 * Math.max(few(sources).length, few(targets).length, 1) + 6 });
  const box = (index, x, row) => {
    const node = shape("g", { class: index === current ? "node now" : "node", "data-state": index },
      shape("title", {}, graph[index].details.join("\n")),
      shape("rect", { x, y: 30 * row + 3, width: 74, height: 24, rx: 8 }),
      shape("text", { x: x + 8, y: 30 * row + 20 }, short(graph[index].name, 8)));
    node.onclick = () => showNeighbours(graph, index, current);
    drawing.append(node);
  };
  const arrow = (d) => drawing.prepend(shape("path", { d, "marker-end": "url(#arrowhead)" }));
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
  box(centre, 130, 0);
  const hidden = sources.length + targets.length - few(sources).length - few(targets).length;
  const caption = `The neighbours of one state${hidden ? `, but for ${hidden} more` : ""}. Click on any to move there.`;
  $("neighbours").replaceChildren(element("p", "", caption), drawing);
}

/** Scrolls `box` alone, and only if `target` is out of its sight. */
function reveal(box, target) {
  const [outer, inner] = [box.getBoundingClientRect(), target.getBoundingClientRect()];
  if (inner.top < outer.top + 25 || inner.bottom > outer.bottom) box.scrollTop += (inner.top + inner.bottom - outer.top - outer.bottom) / 2;
  if (inner.left < outer.left + 150 || inner.right > outer.right) box.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
}

function highlight(target, box) {
  if (!target) return;
  target.classList.add("now");
  reveal(target.closest(box), target);
}

const view = { tokens: [], open: null, moments: [], table: null };

/** Why the token at `position` is refused. */
function refusal(position) {
  const { open, tokens: { [position]: { kind, text } = { kind: END } } } = view;
  if (open) return `Error: the input ends inside ${open.kind === SKIP ? "text that is skipped" : model.tokens[open.kind]}.`;
  return kind === null ? `Error: no token matches ${JSON.stringify(text)}.` : `Error: ${model.tokens[kind]} cannot come here.`;
}

function show(step) {
  const [name, { moments, tokens }] = [$("parser").value, view];
  step = Math.max(0, Math.min(step, moments.length - 1));
  const [parser, { state, stack, position, move, loops }] = [parsers[name], moments[step]];
  Object.assign($("position"), { max: moments.length - 1, value: step });
  $("count").textContent = `step ${step + 1} of ${moments.length}`;
  $("first").disabled = $("back").disabled = step === 0;
  $("next").disabled = $("last").disabled = step === moments.length - 1;
  document.querySelectorAll("#try .now").forEach((node) => node.classList.remove("now"));

  const from = Math.max(0, position - REACH);
  const chips = tokens.slice(from, position + REACH).map(({ kind, text }, index) => {
    const place = ["read", "now", ""][Math.sign(from + index - position) + 1];
    return Object.assign(element("span", `chip ${place}`, text.replaceAll("\n", "\\n")), { title: model.tokens[kind] ?? "no token" });
  });
  $("tokens").replaceChildren(from ? "… " : "", ...chips, position + REACH < tokens.length ? "…" : "");
  let [entries, rest] = [[], stack];
  for (; rest && entries.length < REACH; rest = rest.below) entries.unshift(parser.chip(rest.top));
  const context = name === "machine" && stack ? [" the top was pushed at ", element("code", "", model.machine.symbols[stack.top])] : [];
  $("stack").replaceChildren(rest ? "… " : "", ...entries, element("span", "gone", ...context));
  $("state").replaceChildren(element("span", "chip state", parser.graph[state].name), " ", element("code", "", parser.graph[state].details.slice(0, 3).join("   |   ")));

  if (view.table !== parser.table(state)) {
    view.table = parser.table(state);
    $("table-view").replaceChildren(...view.table.cloneNode(true).childNodes);
  }
  const cell = move.column === null ? null : $("table-view").querySelector("tbody").rows[move.row].cells[move.column + 1];
  highlight(cell, ".scroll");
  highlight($("table-view").querySelectorAll(".term")[move.term], ".equations");
  const deeds = move.deeds?.join(", ").replace(/^./, (first) => first.toUpperCase());
  const failure = loops ? "The parser goes round without reading, as conflicts can make it." : !deeds && refusal(position);
  $("move").replaceChildren(element("div", failure ? "failed" : "", ...(failure ? [failure] : prose(`${deeds}.`))), ...(cell?.dataset.why ? explanation(cell) : []));

  for (const other in parsers) $(`graph-${other}`).hidden = other !== name;
  const node = $(`graph-${name}`).querySelector(`[data-state="${state}"]`);
  $("neighbours").replaceChildren();
  if (node) highlight(node, "#graph-view");
  else showNeighbours(parser.graph, state, state);
}

function restart() {
  const [parser, entry] = [parsers[$("parser").value], $("entry").selectedIndex];
  const { tokens, open, caveats } = model.lexer
    ? read(model.lexer, $("input").value, { now: parser.start(entry), position: 0 }, (moment, token) => taking(parser, moment, token))
    : { tokens: [{ kind: null, text: $("input").value }], caveats: [model.lexerError] };
  Object.assign(view, { tokens, open, moments: run(parser, entry, tokens) });
  $("notes").replaceChildren(...Array.from(caveats, (caveat) => element("div", "", "Note: ", ...prose(`${caveat}.`))));
  show(0);
}

const go = (steps) => show($("position").valueAsNumber + steps);
for (const [id, steps] of Object.entries({ first: -Infinity, back: -1, position: 0, next: 1, last: Infinity })) {
  $(id).addEventListener(steps ? "click" : "input", () => go(steps));
}
for (const id of ["input", "entry", "parser"]) $(id).addEventListener("input", restart);
document.addEventListener("keydown", ({ key, target }) => {
  const steps = { ArrowLeft: -1, ArrowRight: 1 }[key];
  if (steps && target.matches("body, button")) go(steps);
});
document.addEventListener("pointerover", ({ target }) => {
  const tip = $("tip");
  tip.hidden = !target.dataset?.why;
  if (tip.hidden) return;
  tip.replaceChildren(...explanation(target));
  const { left, top, bottom } = target.getBoundingClientRect();
  tip.style.left = `${Math.max(8, Math.min(left, innerWidth - tip.offsetWidth - 24))}px`;
  tip.style.top = `${bottom + tip.offsetHeight + 12 < innerHeight ? bottom + 6 : top - tip.offsetHeight - 6}px`;
});

$("entry").append(...model.entries.map((name) => element("option", "", name)));
$("entry").hidden = model.entries.length === 1;
$("input").value = model.sample ?? "";
restart();
