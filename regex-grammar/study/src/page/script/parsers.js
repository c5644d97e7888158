// Runs the library's tables on an input. It is done here, so that a report needs no server.

/**
 * Stacks are linked lists, so every moment of a parse can be kept.
 * @typedef {{ top: number, below: Stack } | null} Stack
 * @typedef {{ state: number | null, stack: Stack }} Now
 *
 * @typedef {object} Move It has no `after` if the token is refused.
 * @property {number} [row]
 * @property {number | null} column
 * @property {number} [term]
 * @property {number} [sides] How many moves its cell has, if that is a conflict.
 * @property {string[]} [deeds]
 * @property {string} [brief]
 * @property {boolean} [reads]
 * @property {number[]} [rules] Those that it ends, after any reading; or the one that it predicts.
 * @property {boolean} [accepts]
 * @property {Now} [after]
 *
 * @typedef {object} Parser
 * @property {(entry: number) => Now} start
 * @property {(now: Now, token: number, side?: number) => Move} move
 * @property {(top: number) => [string, string]} entry A symbol and a number, for an entry of the stack.
 * @property {(state: number) => GridView | null} table
 * @property {Graph} [graph]
 * @property {boolean} [isTopDown]
 *
 * @typedef {Record<number, number>} Turns The side of a conflict to take, at some steps.
 * @typedef {Now & { position: number, move: Move, loops: boolean }} Moment
 */

/** @type {(stack: Stack, count: number) => Stack} */
function popped(stack, count) {
  while (count--) stack = stack.below;
  return stack;
}

/** @type {(columns: number[], symbol: number) => number | null} */
const columnOf = (columns, symbol) => (columns.includes(symbol) ? columns.indexOf(symbol) : null);

/** @type {Record<string, (data: Data) => Parser>} */
const parsers = {
  machine(data) {
    const [{ states, starts }, graph, tables] = [data.parsing.machine, data.graphs.machine, []];
    return {
      graph,
      start: (entry) => ({ state: starts[entry], stack: null }),
      entry: (top) => ["", String(top)],
      table: (state) => states[state].columns && (tables[state] ??= new GridView(data, `machine-${state}`)),
      move({ state, stack }, token) {
        const { rows, terms, columns } = states[state];
        const row = rows.length === 1 ? 0 : rows.findIndex(({ tops }) => tops.includes(stack.top));
        const [, term] = rows[row].on.find(([tokens]) => data.columnSets[tokens].includes(token)) ?? [0, rows[row].otherwise];
        const column = columns && columns.indexOf(columns.includes(token) ? token : null);
        if (term === null) return { row, column };
        const [deeds, rules, { steps, next }] = [[], [], terms[term]];
        const { accepts } = states[next];
        for (const step of steps) {
          if (step.read) deeds.push("read the token");
          else if ("push" in step) {
            stack = { top: step.push, below: stack };
            deeds.push(`push ${step.push}`);
          } else if (!accepts || step !== steps.at(-1)) {
            stack = popped(stack, step.pops);
            rules.push(step.rule);
            deeds.push(`${step.pops ? `pop ${step.pops > 1 ? `${step.pops} symbols ` : ""}and ` : ""}end \`${data.rules[step.rule].text}\``);
          }
        }
        deeds.push(accepts ? "accept" : `go to ${graph.nodes[next].name}`);
        return { row, column, term, deeds, rules, accepts, reads: steps[0].read, after: { state: next, stack } };
      },
    };
  },

  // The table on the page is the parser: what is shown is what runs.
  lr(data) {
    const [{ names, parsing: { lr: { columns, symbols } } }, table] = [data, new GridView(data, "lr")];
    return {
      graph: data.graphs.lr,
      start: (entry) => ({ state: entry, stack: { top: entry, below: null } }),
      entry: (top) => [names[symbols[top]] ?? "", String(top)],
      table: () => table,
      move({ state, stack }, token, side = 0) {
        const column = columnOf(columns, token);
        const { text = "", className } = table.at(state, column) ?? {};
        const moves = text.split("/");
        const place = { row: state, column, sides: className === "conflict" ? moves.length : 1 };
        const [move, number] = [moves[side], Number(moves[side].slice(1))];
        if (move === "") return place;
        if (move === "acc") return { ...place, deeds: ["accept"], accepts: true, after: { state, stack } };
        if (move[0] === "s") {
          const after = { state: number, stack: { top: number, below: stack } };
          return { ...place, deeds: ["read the token", `push state ${number}`], brief: `shift ${number}`, reads: true, after };
        }
        const rule = data.rules[number];
        const below = popped(stack, rule.symbols.length);
        const next = Number(table.at(below.top, columns.indexOf(rule.equation)).text);
        const deeds = [`reduce by \`${rule.text}\``, `pop ${rule.symbols.length} to uncover state ${below.top}`, `push its GOTO, state ${next}`];
        return { ...place, deeds, brief: `reduce ${rule.text}`, rules: [number], after: { state: next, stack: { top: next, below } } };
      },
    };
  },

  ll(data) {
    const [{ names, parsing: { tokens, entries, ll: { columns, rows } } }, table] = [data, new GridView(data, "ll")];
    return {
      isTopDown: true,
      start: (entry) => ({ state: null, stack: { top: entries[entry], below: { top: END, below: null } } }),
      entry: (top) => [names[top], ""],
      table: () => table,
      move({ stack: { top, below } }, token, side = 0) {
        if (top < tokens.length) {
          if (top !== token) return { column: null };
          const after = { state: null, stack: below };
          return token === END ? { column: null, deeds: ["accept"], accepts: true, after } : { column: null, deeds: [`match \`${names[top]}\``], reads: true, after };
        }
        const [row, column] = [rows.indexOf(top), columnOf(columns, token)];
        const rules = table.at(row, column)?.rules ?? [];
        const [place, id] = [{ row, column, sides: rules.length }, rules[side]];
        if (id === undefined) return place;
        const stack = data.rules[id].symbols.reduceRight((below, top) => ({ top, below }), below);
        return { ...place, deeds: [`expand by \`${data.rules[id].text}\``], brief: data.rules[id].text, rules: [id], after: { state: null, stack } };
      },
    };
  },
};

/** How many steps may pass without reading. @type {(data: Data, position: number) => number} */
const patience = (data, position) => data.parsing.idleSteps + 10 * position;

/** The parser once it has read `token`, or `null` if that cannot come. */
function taking(/** @type {Data} */ data, /** @type {Parser} */ parser, { now, position }, /** @type {number} */ token) {
  for (let idle = 0; idle <= patience(data, position); idle++) {
    const { after, reads, accepts } = parser.move(now, token);
    if (!after) break;
    if (reads || accepts) return { now: after, position: position + 1 };
    now = after;
  }
  return null;
}

/**
 * Every moment of the parse, each with the move from it. It takes the first side of each conflict,
 * except at the steps in `turns`.
 * @type {(data: Data, parser: Parser, entry: number, tokens: Token[], turns: Turns) => Moment[]}
 */
function run(data, parser, entry, tokens, turns) {
  /** Enough of an endless expansion to see it for what it is. */
  const ROUNDS_SHOWN = 8;
  const moments = [];
  let [now, position, idle] = [parser.start(entry), 0, 0];
  for (;;) {
    const { kind } = tokens[position] ?? { kind: END };
    const move = kind === null ? { column: null } : parser.move(now, kind, turns[moments.length]);
    const loops = ++idle > patience(data, position);
    moments.push({ ...now, position, move, loops });
    if (loops && parser.isTopDown) moments.splice(-idle + ROUNDS_SHOWN, idle, { ...moments.at(-idle + ROUNDS_SHOWN), loops });
    if (!move.after || move.accepts || loops) return moments;
    if (move.reads && position < tokens.length) [position, idle] = [position + 1, 0];
    now = move.after;
  }
}

/**
 * Up to two ways to accept the input, those with the fewest turns first. The search may miss one.
 * @type {(parser: Parser, entry: number, tokens: Token[]) => Turns[]}
 */
function waysToAccept(parser, entry, tokens) {
  const [MAX_MOVES, MAX_IDLE] = [20000, 60];
  const [found, branches] = [[], [{ now: parser.start(entry), step: 0, position: 0, turns: {} }]];
  let moves = 0;
  for (let { now, step, position, turns } of branches) {
    for (let idle = 0; now && idle <= MAX_IDLE + position; idle++, step++) {
      const { kind } = tokens[position] ?? { kind: END };
      if (kind === null || found.length === 2 || moves++ > MAX_MOVES) return found;
      const { sides, after, reads, accepts } = parser.move(now, kind, turns[step]);
      for (let side = 1; side < sides && !(step in turns); side++) branches.push({ now, step, position, turns: { ...turns, [step]: side } });
      if (accepts) found.push(turns);
      if (reads && position < tokens.length) [position, idle] = [position + 1, 0];
      now = accepts ? null : after;
    }
  }
  return found;
}
