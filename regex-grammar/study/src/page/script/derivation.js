// The tree that a parse builds, and the derivation that the tree stands for.

/**
 * One tree if the input is accepted, and else what there was when it was refused.
 * @type {(data: Data, parser: Parser, moments: Moment[], tokens: Token[]) => Tree[]}
 */
function grow(data, parser, moments, tokens) {
  const [{ names }, tokenCount] = [data, data.parsing.tokens.length];
  /** @type {(symbol: number, born: number) => Tree} */
  const node = (symbol, born) => ({ label: names[symbol], kind: symbol < tokenCount ? "token" : "name", children: [], born });
  /** @type {(children: Tree[], born: number) => Tree[]} */
  const orEmpty = (children, born) => (children.length ? children : [{ label: data.empty, kind: "empty", children: [], born }]);
  const roots = parser.isTopDown ? [node(moments[0].stack.top, -1)] : [];
  // From the top down, these are still to be matched or expanded. From the bottom up, they are done.
  const stack = [...roots];
  moments.forEach(({ position, move: { reads, rules = [] }, loops }, step) => {
    if (loops) return;
    if (reads) {
      const { kind, text } = tokens[position] ?? { kind: END };
      const leaf = parser.isTopDown ? stack.pop() : node(kind, step);
      // A text that is not its token's name hangs below it.
      if (kind !== END && ![text, `"${text}"`, JSON.stringify(text)].includes(leaf.label)) leaf.children.push({ label: text, kind: "text", children: [], born: step });
      if (!parser.isTopDown) stack.push(leaf);
    }
    for (const { equation, symbols } of rules.map((id) => data.rules[id])) {
      if (parser.isTopDown) {
        const children = symbols.map((symbol) => node(symbol, step));
        stack.pop().children = orEmpty(children, step);
        stack.push(...children.toReversed());
      } else {
        const children = orEmpty(stack.splice(stack.length - symbols.length), step);
        stack.push({ ...node(equation, step), children });
      }
    }
  });
  return parser.isTopDown ? roots : moments.at(-1).move.accepts ? stack.slice(0, 1) : stack;
}

/**
 * The first `most` sentential forms, each with the place of the symbol that is rewritten next.
 * @type {(root: Tree, isLeftmost: boolean, most: number) => { symbols: Tree[], next: number }[]}
 */
function derive(root, isLeftmost, most) {
  const [forms, isOpen] = [[], (node) => node.kind === "name"];
  for (let symbols = [root]; forms.length < most; ) {
    const next = isLeftmost ? symbols.findIndex(isOpen) : symbols.findLastIndex(isOpen);
    forms.push({ symbols, next });
    if (next < 0) break;
    symbols = symbols.toSpliced(next, 1, ...symbols[next].children.filter((it) => it.kind !== "empty"));
  }
  return forms;
}
