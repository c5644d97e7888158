// The view of a parse: one moment of it, its tree, its derivation and its steps.

/** How many tokens or entries of the stack are shown on each side. */
const REACH = 30;
const STEPS_ON_A_PAGE = 40;
const MAX_FORMS = 200;

/** @type {{ data: Data, parser: Parser, tokens: Token[], open: Reading["open"], moments: Moment[], page: number }} */
const parse = { data: null, parser: null, tokens: [], open: null, moments: [], page: -1 };

/** Why a parse ends at `moment` without accepting. @type {(moment: Moment) => string} */
function refusal({ position, loops }) {
  const { open, tokens: { [position]: { kind, text } = { kind: END } }, data: { parsing, end }, parser } = parse;
  if (loops) return parser.isTopDown ? "The parser expands for ever without reading, as left recursion makes it." : "The parser goes round without reading, as conflicts can make it.";
  if (open) return `Error: the input ends inside ${open.kind === SKIP ? "text that is skipped" : parsing.tokens[open.kind]}.`;
  return kind === null ? `Error: no token matches ${JSON.stringify(text)}.` : `Error: ${kind === END ? end : parsing.tokens[kind]} cannot come here.`;
}

/** The top of a stack, from the bottom up. @type {(stack: Stack, most: number) => { tops: number[], isCut: boolean }} */
function topOf(stack, most) {
  const tops = [];
  for (; stack && tops.length < most; stack = stack.below) tops.unshift(stack.top);
  return { tops, isCut: Boolean(stack) };
}

const shownToken = ({ kind, text }) => (kind === END ? parse.data.end : text.replaceAll("\n", "\\n"));

/** @type {(moment: Moment) => void} */
function showConfiguration({ state, stack, position }) {
  const { parser, tokens, data: { parsing } } = parse;
  const from = Math.max(0, position - REACH);
  const chips = tokens.slice(from, position + REACH).map((token, index) => {
    const place = ["read", "now", ""][Math.sign(from + index - position) + 1];
    return Object.assign(element("span", `chip ${place}`, shownToken(token)), { title: parsing.tokens[token.kind] ?? "no token" });
  });
  $("tokens").replaceChildren(from ? "… " : "", ...chips, position + REACH < tokens.length ? "…" : "");

  const [{ tops, isCut }, contexts] = [topOf(stack, REACH), $("parser").value === "machine" ? parsing.machine.symbols : []];
  const entries = tops.map((top) => {
    const [symbol, number] = parser.entry(top);
    return Object.assign(element("span", "chip", element("span", "token", symbol), symbol && number && " ", element("span", "state", number)), { title: contexts[top] ?? "" });
  });
  const context = contexts[stack?.top] ? [" the top was pushed at ", element("code", "", contexts[stack.top])] : [];
  $("stack").replaceChildren(isCut ? "… " : "", ...entries, element("span", "faint", ...context));

  const node = parser.graph?.nodes[state];
  $("state").hidden = $("state").previousElementSibling.hidden = !node;
  if (node) $("state").replaceChildren(element("span", "chip state", node.name), " ", element("code", "", node.details.slice(0, 3).join("   |   ")));
}

/** The move, and its place in the table and the graph. @type {(moment: Moment) => void} */
function showMove(moment) {
  const [{ state, move, loops }, { parser, data }] = [moment, parse];
  const [table, equation] = [parser.table(state), element("div", "")];
  if ($("parser").value === "machine") equation.innerHTML = data.parsing.machine.states[state].equation;
  table?.turnTo(move.row ?? Math.max(table.page, 0) * table.size);
  // A table that stays where it is keeps its scrolling.
  if (table?.box.isConnected) $("table-view").firstChild.replaceWith(equation);
  else $("table-view").replaceChildren(equation, table?.box ?? "");
  table?.box.querySelector(".now")?.classList.remove("now");
  const cell = move.column === null ? null : table.cell(move.row, move.column);
  highlight(cell);
  highlight(equation.querySelectorAll(".term")[move.term]);

  const deeds = move.deeds?.join(", ").replace(/^./, (first) => first.toUpperCase());
  const said = loops || !deeds ? element("div", "failed", refusal(moment)) : element("div", "", ...prose(`${deeds}.`));
  $("move").replaceChildren(said, ...(cell?.dataset.why ? explanation(cell) : []));
  $("graph-view").parentElement.hidden = !parser.graph;
  if (parser.graph) highlight(showGraph($("graph-view"), parser.graph, state));
}

/** The steps as a book would list them. @type {(step: number) => void} */
function showSteps(step) {
  const SHOWN = 12;
  const [{ moments, parser, tokens }, page] = [parse, Math.floor(step / STEPS_ON_A_PAGE)];
  const line = ({ stack, position, move, loops }, index) => {
    const [{ tops, isCut }, number] = [topOf(stack, SHOWN), page * STEPS_ON_A_PAGE + index];
    const held = [isCut ? "…" : "", ...tops.flatMap(parser.entry)].filter(Boolean).join(" ");
    const input = tokens.slice(position, position + SHOWN).map(shownToken).join(" ") + (position + SHOWN < tokens.length ? " …" : "");
    const action = loops ? "and so on for ever" : move.brief ?? move.deeds?.join(", ").replaceAll("`", "") ?? "error";
    return Object.assign(element("tr", "", element("th", "", String(number + 1)), element("td", "", held), element("td", "rest", input), element("td", "", action)), { onclick: () => show(number) });
  };
  if (page !== parse.page) {
    const head = element("thead", "", element("tr", "", ...["", "stack", "input", "action"].map((name) => element("th", "", name))));
    $("steps").replaceChildren(element("table", "list", head, element("tbody", "", ...moments.slice(page * STEPS_ON_A_PAGE, (page + 1) * STEPS_ON_A_PAGE).map(line))));
    parse.page = page;
  }
  highlight($("steps").querySelector("tbody").rows[step % STEPS_ON_A_PAGE]);
}

/** @type {(step: number) => void} */
function show(step) {
  const last = parse.moments.length - 1;
  step = Math.max(0, Math.min(step, last));
  Object.assign($("position"), { max: last, value: step });
  $("count").textContent = `step ${step + 1} of ${last + 1}`;
  $("first").disabled = $("back").disabled = step === 0;
  $("next").disabled = $("last").disabled = step === last;
  for (const node of $("view-parse").querySelectorAll(".now")) node.classList.remove("now");
  showConfiguration(parse.moments[step]);
  showMove(parse.moments[step]);
  showSteps(step);
  for (const part of $("tree").querySelectorAll("[data-born]")) {
    part.classList.toggle("unborn", Number(part.dataset.born) > step);
    part.classList.toggle("now", Number(part.dataset.born) === step);
  }
  highlight($("forms").querySelector(`[data-step="${step}"]`));
  // Last, so that the page is laid out once.
  for (const box of $("view-parse").querySelectorAll(".scroll, .equations")) {
    const target = box.querySelector(".now:not(path)");
    if (target) reveal(box, target);
  }
}

/** @type {(roots: Tree[], isAccepted: boolean) => void} */
function showDerivation([root], isAccepted) {
  const { isTopDown } = parse.parser;
  $("forms-title").textContent = isTopDown ? "Leftmost derivation" : "Rightmost derivation";
  $("forms").parentElement.hidden = !isAccepted;
  const forms = isAccepted ? derive(root, isTopDown, MAX_FORMS) : [];
  const lines = forms.map(({ symbols, next }, index) => {
    const text = (symbols) => symbols.map((it) => `${it.label} `).join("");
    const words = next < 0 ? [text(symbols) || parse.data.empty] : [text(symbols.slice(0, next)), element("u", "", symbols[next].label), " ", text(symbols.slice(next + 1))];
    const line = element("div", "", element("span", "faint", index ? "⇒ " : "  "), ...words);
    if (next >= 0) line.dataset.step = isTopDown ? symbols[next].children[0].born : symbols[next].born;
    return line;
  });
  $("forms").replaceChildren(...lines, forms.at(-1)?.next >= 0 ? element("div", "faint", `and so on: these are the first ${MAX_FORMS}`) : "");
}

/** Says how the parse ends, and offers one that goes another way. @type {(turns: Turns, isAccepted: boolean) => void} */
function showOutcome(turns, isAccepted) {
  const { parser, moments, tokens } = parse;
  /** @type {(moment: Moment) => boolean} */
  const isInConflict = ({ state, move: { row, column } }) => column !== null && parser.table(state).at(row, column)?.className === "conflict";
  const [conflict, turned] = [moments.findIndex(isInConflict), Object.keys(turns).map((step) => Number(step) + 1)];
  const other = conflict >= 0 && waysToAccept(parser, $("entry").selectedIndex, tokens).find((it) => JSON.stringify(it) !== JSON.stringify(turns));
  $("outcome").replaceChildren(element("span", isAccepted ? "accepted" : "failed", isAccepted ? "Accepted." : refusal(moments.at(-1))));
  if (turned.length) $("outcome").append(` This parse takes another side of the conflict at step ${short(turned.join(", "), 40)}.`);
  else if (conflict >= 0) $("outcome").append(` Step ${conflict + 1} meets a conflict, and takes its first move.`);
  if (other) $("outcome").append(isAccepted ? " The input has another tree. " : " The grammar does derive this input. ", button("Show that parse", () => follow(other)));
}

/** @type {(turns: Turns) => void} */
function follow(turns) {
  const { data, parser, tokens } = parse;
  const moments = run(data, parser, $("entry").selectedIndex, tokens, turns);
  Object.assign(parse, { moments, page: -1 });
  const [roots, isAccepted] = [grow(data, parser, moments, tokens), Boolean(moments.at(-1).move.accepts)];
  showOutcome(turns, isAccepted);
  $("tree").replaceChildren(drawTrees(roots));
  $("tree").parentElement.hidden = !roots.length;
  showDerivation(roots, isAccepted);
  show(0);
}

/** Parses the input anew. @type {(data: Data) => void} */
function restart(data) {
  const [{ lexer, lexerError }, parser] = [data.parsing, parsers[$("parser").value](data)];
  const start = { now: parser.start($("entry").selectedIndex), position: 0 };
  const { tokens, open, caveats } = lexer
    ? read(lexer, $("input").value, start, (moment, token) => taking(data, parser, moment, token))
    : { tokens: [{ kind: null, text: $("input").value }], open: null, caveats: [lexerError] };
  Object.assign(parse, { data, parser, tokens, open });
  $("notes").replaceChildren(...Array.from(caveats, (caveat) => element("div", "", "Note: ", ...prose(`${caveat}.`))));
  follow({});
}

function listenToStepper() {
  const go = (steps) => parse.data && show($("position").valueAsNumber + steps);
  for (const [id, steps] of Object.entries({ first: -Infinity, back: -1, position: 0, next: 1, last: Infinity })) {
    $(id).addEventListener(steps ? "click" : "input", () => go(steps));
  }
  document.addEventListener("keydown", ({ key, target, altKey }) => {
    const steps = { ArrowLeft: -1, ArrowRight: 1 }[key];
    if (steps && !altKey && !$("view-parse").hidden && /** @type {Element} */ (target).matches("body, button, a")) go(steps);
  });
}
