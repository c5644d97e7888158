// The page as a whole. A report holds its one answer, and the workbench asks for a view at each edit.

/** @type {{ answer?: Answer, name: string, form: string | null, module: string | null, grammar: string, examples: { title: string, kind: string, parser: string, grammar: string, input: string }[] }} */
const start = JSON.parse($("start").textContent);
const VIEWS = [...$("tabs").children].map((tab) => tab.dataset.view);

/** What a link holds, beside the controls' own values. `null` leaves a choice to the grammar. */
const state = { view: VIEWS[0], name: start.name, form: null, textbook: null, input: null, parser: null, entry: null };
/** @type {Map<string, Attempt>} */
const attempts = new Map();
/** That of the view that is showing. @type {Data | null} */
let data = null;
let [linkTimer, answered] = [0, ""];

/** @type {(grid: string) => Attempt} */
function attempt(grid) {
  if (!attempts.has(grid)) attempts.set(grid, { part: null, typed: new Map(), isMarked: false });
  return attempts.get(grid);
}

/** The address leaves out a file's text until it is edited, so that reloading shows the file. */
function link(isWhole = false) {
  const { name, ...fields } = state;
  const exercise = [...attempts].filter(([, it]) => it.part).map(([grid, it]) => `${grid}:${it.part}`).join(" ") || null;
  const hasGrammar = !start.answer && (isWhole || $("grammar").value !== start.grammar || name !== start.name);
  const all = { ...fields, exercise, ...(start.answer ? {} : { kind: $("kind").value }), ...(hasGrammar ? { name, grammar: $("grammar").value } : {}) };
  return `#${new URLSearchParams(Object.entries(all).filter(([, value]) => value !== null))}`;
}

/** Browsers limit how often the address may change. */
function keepLink() {
  clearTimeout(linkTimer);
  linkTimer = setTimeout(() => location.protocol !== "about:" && history.replaceState(null, "", link()), 300);
}

function followLink() {
  clearTimeout(linkTimer);
  const fields = new URLSearchParams(location.hash.slice(1));
  const oneOf = (name, choices) => (choices.includes(fields.get(name)) ? fields.get(name) : null);
  Object.assign(state, {
    view: oneOf("view", VIEWS) ?? VIEWS[0],
    name: fields.get("name") ?? (fields.has("grammar") ? "grammar" : start.name),
    form: fields.get("form") ?? (fields.has("grammar") ? null : start.form),
    textbook: JSON.parse(oneOf("textbook", ["true", "false"])),
    input: fields.get("input"),
    parser: oneOf("parser", Object.keys(parsers)),
    entry: fields.get("entry"),
  });
  attempts.clear();
  for (const [grid, part] of (fields.get("exercise") ?? "").split(" ").map((it) => it.split(":"))) if (part) attempt(grid).part = part;
  if (!start.answer) {
    $("kind").value = oneOf("kind", [...$("kind").options].map((it) => it.value)) ?? "lalr";
    $("form").value = state.form ?? "";
    state.form = $("form").value || null;
    $("grammar").value = fields.get("grammar") ?? start.grammar;
    markText($("grammar").value, []);
  }
  update();
}

/** Goes to another grammar in such a way that the browser's Back returns to this one. */
function visit(fields) {
  history.replaceState(null, "", link());
  history.pushState(null, "", `#${new URLSearchParams({ view: state.view, kind: $("kind").value, ...fields })}`);
  followLink();
}

function startParse() {
  const { names, parsing: { entries, sample, lr } } = data;
  $("entry").replaceChildren(...entries.map((symbol) => element("option", "", names[symbol])));
  $("entry").selectedIndex = Math.max(0, entries.findIndex((symbol) => names[symbol] === state.entry));
  $("entry").hidden = entries.length === 1;
  $("parser").querySelector("[value=lr]").textContent = `${lr.title} table`;
  $("parser").value = state.parser ?? (data.textbook ? "lr" : "machine");
  const input = state.input ?? start.examples.find((it) => it.grammar === $("grammar").value)?.input ?? sample ?? "";
  if ($("input").value !== input) $("input").value = input;
  restart(data);
}

/** The views of a report that have been filled in. @type {Set<string>} */
const filled = new Set();

/** @type {(view: string, html?: string) => void} */
function showView(view, html) {
  const section = $(`view-${view}`);
  for (const other of VIEWS) $(`view-${other}`).hidden = other !== view;
  if (view === "parse") return startParse();
  if (filled.has(view)) return;
  const setting = { data, attempt, changed: keepLink };
  if (html === undefined) {
    filled.add(view);
    return fillView(section, setting);
  }
  // An edit should not move what the reader is looking at.
  const folds = new Map([...section.querySelectorAll("details[data-is-chosen]")].map((it) => [it.firstChild.textContent, it.open]));
  const places = [...section.querySelectorAll(".scroll")].map((it) => [it.scrollLeft, it.scrollTop]);
  section.innerHTML = html;
  for (const fold of section.querySelectorAll("details")) {
    if (folds.has(fold.firstChild.textContent)) [fold.open, fold.dataset.isChosen] = [folds.get(fold.firstChild.textContent), ""];
  }
  fillView(section, setting);
  const boxes = section.querySelectorAll(".scroll");
  places.forEach(([left, top], index) => (left || top) && boxes[index]?.scrollTo(left, top));
}

/** @type {(request: any, answer: Answer | null, trouble?: string) => void} */
function hear(request, answer, trouble) {
  const [view] = request.views;
  if (request.grammar === $("grammar").value) showProblems(request.grammar, (request.grammar.trim() && answer?.problems) || []);
  const guess = [...$("form").options].find((it) => !request.form && it.value === answer?.form);
  $("form").options[0].text = guess ? `Auto: ${guess.text}` : "Auto";
  if (answer?.data && view === state.view) {
    data = answer.data;
    $("textbook").checked = data.textbook;
    const subject = JSON.stringify([request.grammar, request.kind, data.textbook]);
    if (subject !== answered) attempts.forEach((it) => Object.assign(it, { typed: new Map(), isMarked: false }));
    answered = subject;
    showView(view, answer.views[view]);
  }
  const isShowing = !$(`view-${state.view}`).hidden;
  const unread = `The grammar has errors${isShowing ? ". This is the last one that had none" : ""}.`;
  if (!isShowing) VIEWS.forEach((other) => ($(`view-${other}`).hidden ||= !answer?.data));
  $("trouble").replaceChildren(...prose(trouble ?? (answer.data ? "" : request.grammar.trim() ? unread : "Write a grammar, or choose an example.")));
  $("views").classList.toggle("stale", !answer?.data);
  $("main").ariaBusy = String(client.isBusy);
}

const client = new Client(hear);

function update() {
  for (const tab of $("tabs").children) tab.ariaCurrent = tab.dataset.view === state.view ? "page" : null;
  keepLink();
  if (start.answer) {
    data = start.answer.data;
    return showView(state.view);
  }
  $("main").ariaBusy = "true";
  const module = state.name === start.name ? start.module : null;
  client.ask({ grammar: $("grammar").value, name: state.name, form: state.form, module, views: [state.view], kind: $("kind").value, textbook: state.textbook });
}

function listenToEditor() {
  const change = (id, effect) => $(id).addEventListener("input", () => (effect(), update()));
  change("grammar", () => markText($("grammar").value, []));
  change("kind", () => {});
  change("textbook", () => (state.textbook = $("textbook").checked));
  change("form", () => (state.form = $("form").value || null));
  $("grammar").addEventListener("scroll", followScrolling);
  $("examples").append(...start.examples.map(({ title }) => element("option", "", title)));
  $("examples").onchange = () => {
    const { title, ...fields } = start.examples[$("examples").selectedIndex - 1];
    $("examples").selectedIndex = 0;
    visit(fields);
  };
  $("save").onclick = () => saveText(state.name === start.name && state.name.includes(".") ? state.name : "grammar.txt");
  $("copy").onclick = async () => {
    history.replaceState(null, "", link(true));
    $("copy").textContent = await navigator.clipboard.writeText(location.href).then(() => "Copied", () => "See the address");
    setTimeout(() => ($("copy").textContent = "Copy link"), 1500);
  };
}

for (const id of ["input", "parser", "entry"]) {
  $(id).addEventListener("input", () => {
    state[id] = $(id).value;
    if (data?.parsing) restart(data);
    keepLink();
  });
}
document.addEventListener("click", (/** @type {any} */ event) => {
  const { view, kind, grammar } = event.target.closest("[data-view], [data-grammar]")?.dataset ?? {};
  if (event.target.closest("summary")) event.target.closest("details").dataset.isChosen = "";
  if (grammar) visit({ grammar, ...(state.input === null ? {} : { input: state.input }) });
  if (!view) return;
  event.preventDefault();
  if (kind) $("kind").value = kind;
  state.view = view;
  update();
});
document.addEventListener("pointerover", showTip);
addEventListener("hashchange", followLink);
listenToStepper();
if (!start.answer) listenToEditor();
document.documentElement.classList.add("scripted");
for (const view of VIEWS) $(`view-${view}`).hidden = true;
followLink();
