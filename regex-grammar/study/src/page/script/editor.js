// The grammar's text. A copy lies under it, which carries the marks and the line numbers.

/** @type {(text: string, problems: Problem[]) => void} */
function markText(text, problems) {
  /** The class of each character. Errors are painted last. @type {string[]} */
  const classes = [];
  const paint = ([start, end], className) => {
    // What is missing at the end of a line is marked on the character before it.
    if (!text.slice(start, Math.max(end, start + 1)).trim()) start = Math.max(0, text.slice(0, start).trimEnd().length - 1);
    for (let at = start; at < Math.max(end, start + 1); at++) classes[at] = className;
  };
  for (const { related } of problems) related.forEach((place) => paint(place, "related"));
  for (const severity of ["warning", "error"]) problems.filter((it) => it.severity === severity).forEach((it) => paint(it.place, severity));

  const [lines, old] = [text.split("\n"), $("marks").children];
  let start = 0;
  lines.forEach((line, index) => {
    const pieces = [];
    for (let from = 0, to = 1; from < line.length; to++) {
      if (to < line.length && classes[start + to] === classes[start + from]) continue;
      pieces.push([classes[start + from], line.slice(from, to)]);
      from = to;
    }
    start += line.length + 1;
    const [node, key] = [old[index] ?? $("marks").appendChild(element("div", "")), JSON.stringify(pieces)];
    if (node.key === key) return;
    node.key = key;
    node.className = ["error", "warning"].find((severity) => pieces.some(([it]) => it === severity)) ?? "";
    node.replaceChildren(...pieces.map(([className, piece]) => (className ? element("mark", className, piece) : piece)));
  });
  while (old.length > lines.length) old[old.length - 1].remove();
  followScrolling();
}

function followScrolling() {
  $("marks").style.translate = `${-$("grammar").scrollLeft}px ${-$("grammar").scrollTop}px`;
}

/** @type {(place: [number, number], line: number) => void} */
function selectText([start, end], line) {
  const editor = $("grammar");
  editor.focus();
  editor.setSelectionRange(start, end);
  editor.scrollTop = $("marks").children[line - 1].offsetTop - editor.clientHeight / 2;
}

/** @type {(text: string, problems: Problem[]) => void} */
function showProblems(text, problems) {
  const errorsFirst = problems.toSorted((a, b) => a.severity.localeCompare(b.severity));
  const items = errorsFirst.map(({ severity, message, notes, place }) => {
    const line = text.slice(0, place[0]).split("\n").length;
    const details = notes.map((note) => (note.includes("\n ") ? element("pre", "", note) : element("p", "", ...prose(note))));
    return element("li", severity, button(`${severity}, line ${line}`, () => selectText(place, line)), " ", ...prose(message), ...details);
  });
  $("problems").replaceChildren(...items);
  markText(text, problems);
}

/** @type {(name: string) => void} */
function saveText(name) {
  const href = URL.createObjectURL(new Blob([$("grammar").value], { type: "application/octet-stream" }));
  Object.assign(element("a", ""), { href, download: name }).click();
  URL.revokeObjectURL(href);
}
