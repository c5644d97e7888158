// Blanks a part of a table, and marks what the reader writes in it.

/** @typedef {{ part: string | null, typed: Map<string, string>, isMarked: boolean }} Attempt */

const EMPTY_WORDS = ["ε", "ϵ", "λ", "eps", "epsilon"];
const unquoted = (word) => word.replace(/^(["'])(.+)\1$/s, "$2");
const wordsOf = (text) => text.match(/"(?:\\.|[^"\\])+"(?=[\s,}]|$)|\S+/g) ?? [];

/**
 * For each kind of table: what to write, and the members of a cell as it is and as it is typed.
 * @type {Record<string, { hint: string, held: (entry: Entry) => string[], typed: (text: string, view: GridView, row: number) => string[] }>}
 */
const markers = {
  sets: {
    hint: "Write the members of each set with spaces between them; `$` is the end of the input, and `eps` will do for `ε`.",
    held: ({ text }) => wordsOf(text).map(unquoted),
    typed(text, { data }) {
      // Braces and commas are punctuation, unless the grammar has them as tokens.
      const known = new Set(data.names.map(unquoted));
      const pieces = (word) => (known.has(unquoted(word)) ? [word] : word.replace(/^\{|\}$/g, "").split(","));
      const others = new Map(Object.entries({ $: data.end, $end: data.end, y: "yes", yes: "yes", n: "no", no: "no" }));
      const usual = (word) => (EMPTY_WORDS.includes(word) ? data.empty : others.get(word.toLowerCase()) ?? word);
      return wordsOf(text).flatMap(pieces).filter((word) => word && word !== "∅").map(unquoted).map((word) => (known.has(word) ? word : usual(word)));
    },
  },
  moves: {
    hint: "Write `s4`, `r2` or `acc` in ACTION, and a state in GOTO. Write a conflict as `s4/r2`, and leave an error empty.",
    held: ({ text }) => text.split("/").filter(Boolean),
    typed: (text) => (text.toLowerCase().match(/[a-z]*\s*\d+|[^\s,/]+/g) ?? []).map((move) => move.replace(/\s/g, "").replace(/^(s)hift|^(r)educe|^(acc)ept|^g(?:oto)?/, "$1$2$3")),
  },
  rules: {
    hint: "Write a rule's number, or its right side. Write a conflict as `1 | 2`, and leave an error empty.",
    held: ({ rules }) => rules.map(String),
    typed(text, view, row) {
      const { data, grid } = view;
      const candidates = [...new Set(grid.header.flatMap((_, column) => view.at(row, column)?.rules ?? []))];
      const squeezed = (text) => wordsOf(text).map((word) => (EMPTY_WORDS.includes(word) ? data.empty : unquoted(word))).join("");
      const right = (text) => squeezed(text.startsWith(grid.rows[row][0]) ? text.replace(/^\S+?\s*(->|→|::=|=)/, "") : text);
      const ruleFor = (text) => candidates.find((id) => text === String(id))
        ?? candidates.find((id) => [squeezed(text), right(text)].includes(right(data.rules[id].text)));
      const pieces = ruleFor(text.trim()) === undefined ? text.split(/^[\d\s,/|]+$/.test(text) ? /\D+/ : "|") : [text];
      return pieces.map((it) => it.trim()).filter(Boolean).map((it) => String(ruleFor(it) ?? `?${it}`));
    },
  },
};

/** What is wrong with an answer, without giving the right one. @type {(view: GridView, row: number, column: number, text: string) => string} */
function fault(view, row, column, text) {
  const [marker, entry] = [markers[view.grid.asks], view.at(row, column)];
  const [held, typed] = [new Set(entry ? marker.held(entry) : []), new Set(marker.typed(text, view, row))];
  const [missing, extra] = [[...held].filter((it) => !typed.has(it)), [...typed].filter((it) => !held.has(it))];
  if (view.grid.asks !== "sets" || view.grid.header[column + 1] === "nullable") return extra.length ? "wrong" : missing.length ? "something is missing" : "";
  return [extra.length && `not ${extra.join(" ")}`, missing.length && `${missing.length} missing`].filter(Boolean).join("; ");
}

/**
 * The controls of the exercises on a table. `attempt` outlives them, so that other views can be
 * looked at meanwhile. `changed` hears when an exercise begins or ends.
 * @type {(view: GridView, attempt: Attempt, changed: () => void, firstRow: number) => HTMLElement}
 */
function exercises(view, attempt, changed, firstRow) {
  const { parts, header, rows, asks } = view.grid;
  const partOf = parts.flatMap(([name, count]) => Array(count).fill(name));
  const isBlank = (column) => attempt.part === "all" || attempt.part === partOf[column];
  const [controls, score] = [element("div", "exercise"), element("output", "")];

  /** Marks the page that is showing. An error cell that is rightly left empty scores nothing. */
  function mark() {
    let [right, asked] = [0, 0];
    for (const input of view.box.querySelectorAll("input")) {
      const [row, column] = input.name.split(" ").map(Number);
      const [wrong, counts] = [fault(view, row, column, input.value), Boolean(input.value.trim() || view.at(row, column)?.text)];
      input.className = wrong ? (input.value.trim() ? "wrong" : "left") : counts ? "right" : "";
      input.ariaInvalid = String(Boolean(wrong));
      input.title = wrong;
      if (asks === "sets") input.nextSibling.textContent = wrong;
      [right, asked] = [right + Number(counts && !wrong), asked + Number(counts)];
    }
    attempt.isMarked = true;
    score.value = right === asked ? `All ${asked} are right.` : `${right} of ${asked} are right.`;
  }

  view.fill = (cell, row, column) => {
    if (!isBlank(column)) {
      view.fillIn(cell, row, column);
      // The reason for one cell can give another away.
      if (attempt.part) delete cell.dataset.why;
      return;
    }
    const name = `${row} ${column}`;
    const input = Object.assign(element("input", ""), { name, value: attempt.typed.get(name) ?? "", ariaLabel: `${rows[row][0]}, ${header[column + 1]}`, spellcheck: false, autocomplete: "off", autocapitalize: "off" });
    input.oninput = () => {
      attempt.typed.set(name, input.value);
      input.className = input.title = input.nextSibling.textContent = score.value = "";
      attempt.isMarked = false;
    };
    input.onkeydown = ({ key }) => {
      if (key === "Enter") mark();
      const step = { ArrowUp: -1, ArrowDown: 1 }[key];
      if (step) view.box.querySelector(`[name="${row + step} ${column}"]`)?.focus();
    };
    cell.className = "blank";
    cell.append(input, element("small", "failed"));
  };

  function begin(part) {
    Object.assign(attempt, { part, isMarked: false });
    draw();
    changed();
    (view.box.querySelector("input") ?? controls.querySelector("button")).focus({ preventScroll: true });
  }

  function draw() {
    const clear = () => (attempt.typed.clear(), begin(attempt.part));
    const choices = [...(parts.length > 1 ? parts.map(([name]) => button(name, () => begin(name))) : []), button(parts.length > 1 ? "All" : "Fill in the table", () => begin("all"))];
    score.value = "";
    controls.replaceChildren(...(attempt.part
      ? [button("Check", mark, "main"), button("Clear", clear), button("Show the answers", () => begin(null)), score, element("p", "faint", ...prose(markers[asks].hint + (header.includes("nullable") && asks === "sets" ? " For nullable, write `yes` or `no`." : "")))]
      : [element("span", "faint", "Try it yourself:"), ...choices]));
    if (view.page < 0) view.turnTo(firstRow);
    else view.draw(view.page);
    view.turned();
  }

  const { turned } = view;
  view.turned = () => {
    turned();
    if (attempt.part && attempt.isMarked) mark();
  };

  if (attempt.part !== "all" && !partOf.includes(attempt.part)) attempt.part = null;
  draw();
  return controls;
}
