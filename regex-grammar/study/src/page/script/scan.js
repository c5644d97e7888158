// Cuts text into tokens as the command's `scanner.rs` and the run-time support's `scan` do, from the
// same lexicons. A state is `[best pattern, edges, exceptions to the best by the next byte]`.

/**
 * @typedef {{ kind: number | null, text: string, start?: number, end?: number }} Token
 * @typedef {{ tokens: Token[], open: { kind: number } | null, caveats: Iterable<string> }} Reading
 */

const END = 0;
/** No pattern is for `error`, so its number stands for skipped text. */
const SKIP = 1;

const inRange = (ranges, byte) => ranges.find(([first, last]) => first <= byte && byte <= last);

/** Runs the automaton from `state` at `at`, and gives where it stops and its longest match. */
function walk({ states, patterns }, bytes, at, state) {
  for (let best = null; ; at++) {
    const [usual, edges, exceptions] = states[state];
    const exception = inRange(exceptions, bytes[at]);
    const matched = exception ? exception[2] : usual;
    if (matched !== null) best = { ...patterns[matched], end: at };
    const edge = inRange(edges, bytes[at]);
    if (!edge) return { at, state, best };
    state = edge[2];
  }
}

/** The kinds that the input ends inside, if a walk ran out of it with no match there. */
function alive({ states, patterns }, bytes, { at, state, best }) {
  if (at < bytes.length || best?.end === at) return [];
  const [reached, kinds] = [new Set([state]), new Set()];
  for (const next of reached) {
    const [usual, edges, exceptions] = states[next];
    for (const matched of [usual, ...exceptions.map((it) => it[2])]) if (matched !== null) kinds.add(patterns[matched].kind);
    for (const edge of edges) reached.add(edge[2]);
  }
  return [...kinds].sort((a, b) => a - b);
}

/** The token or skipped text at `start`. Its kind is `null` if nothing matches. */
function cut(lexicon, isText, bytes, start, canTake) {
  if (start === bytes.length) return { kind: END, start, end: start };
  const main = walk(lexicon, bytes, start, 0);
  let [best, open] = [main.best, alive(lexicon, bytes, main).find((kind) => kind === SKIP || canTake(kind))];
  for (const soft of lexicon.patterns.filter((it) => it.isSoft)) {
    if (!inRange(lexicon.states[soft.start][1], bytes[start]) || !canTake(soft.kind)) continue;
    const own = walk(lexicon, bytes, start, soft.start);
    const beats = ({ end }) => (best.isSoft ? end > best.end : end >= best.end || (best.kind === SKIP && soft.isOverSkip));
    if (own.best && (!best || beats(own.best))) {
      best = own.best;
      if (open === SKIP && soft.isOverSkip) open = undefined;
    }
    if (alive(lexicon, bytes, own).length) open ??= soft.kind;
  }
  if (best) return { ...best, start, open: best.end < bytes.length ? open : undefined };
  let end = open === undefined ? Math.max(main.at, start + 1) : bytes.length;
  while (isText && (bytes[end] & 0xc0) === 0x80) end++;
  return { kind: null, start, end, open };
}

/** `after(moment, kind)` gives the parser's moment once it has read that token, if it can. */
function readWith(standIns, { exact, isText }, bytes, moment, after) {
  const reading = { tokens: [], refused: Infinity, open: null, caveats: new Set() };
  for (let at = 0; ; ) {
    let piece = cut(exact, isText, bytes, at, (kind) => moment && after(moment, kind));
    const standIn = standIns && cut(standIns, isText, bytes, at, () => false);
    if (standIn && standIn.kind !== null && (piece.kind === null || standIn.end > piece.end)) piece = { ...standIn, open: undefined };
    const { kind, start, end, open, caveat } = piece;
    if (moment && caveat) reading.caveats.add(caveat);
    if (moment && open !== undefined) reading.open ??= { kind: open, start, end: bytes.length };
    at = end;
    if (kind === SKIP) continue;
    if (moment) {
      moment = kind !== null && after(moment, kind);
      if (!moment) reading.refused = start;
    }
    reading.tokens.push({ kind, start, end });
    if (kind === null || kind === END) return reading;
  }
}

/**
 * The exact reading, unless it fails and the one with stand-ins gets as far.
 * @type {(lexer: any, text: string, moment: object, after: (moment: any, kind: number) => object | null) => Reading}
 */
function read(lexer, text, moment, after) {
  const pieces = lexer.isText ? [text] : text.split(/\\x([0-9a-fA-F]{2})/);
  const bytes = Uint8Array.from(pieces.flatMap((piece, index) => (index % 2 ? parseInt(piece, 16) : [...new TextEncoder().encode(piece)])));
  /** @type {any} */
  let reading = lexer.hasLexer ? readWith(null, lexer, bytes, moment, after) : { refused: 0 };
  if (reading.refused < Infinity) {
    const lenient = readWith(lexer.standIns, lexer, bytes, moment, after);
    if (lenient.refused >= reading.refused) reading = lenient;
  }
  if (pieces.length > 1) reading.caveats.add(lexer.aboutEscapes);
  const escape = (byte) => (byte >= 32 && byte < 127 ? String.fromCharCode(byte) : `\\x${byte.toString(16).padStart(2, "0")}`);
  const decode = (part) => (lexer.isText ? new TextDecoder("utf-8", { ignoreBOM: true }).decode(part) : Array.from(part, escape).join(""));
  for (const token of reading.tokens) token.text = token.kind === END ? "$end" : decode(bytes.subarray(token.start, token.end));
  return reading;
}
