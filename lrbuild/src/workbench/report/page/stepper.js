// Steps through the parse of `--input`.

/**
 * A symbol on the stack, with the tree under it.
 * @typedef {object} Tree
 * @property {Sym | null} symbol `null` for the ε under an empty production.
 * @property {string} text
 * @property {number} state
 * @property {Tree[]} children
 * @property {number} x
 * @property {number} level How far it is above its deepest leaf.
 */

/** Only the newest nodes are drawn. */
const MOST_NODES = 600;

/**
 * The parser after `steps` moves. Every node comes after its children.
 * @type {(parse: RecordedParse, steps: number) => {stack: Tree[], nodes: Tree[], read: number, state: number}}
 */
function replay(parse, steps) {
  /** @type {Tree[]} */
  const stack = [];
  /** @type {Tree[]} */
  const nodes = [];
  let read = 0;
  const state = () => stack.at(-1)?.state ?? parse.start;
  /** @type {(symbol: Sym | null, text: string, children: Tree[]) => Tree} */
  const add = (symbol, text, children) => {
    const level = children.reduce((level, child) => Math.max(level, child.level + 1), 0);
    const target = transitionsOf(state()).find(([on]) => on === symbol)?.[1] ?? 0;
    nodes.push({ symbol, text, state: target, children, x: 0, level });
    return nodes[nodes.length - 1];
  };
  for (const production of parse.moves.slice(0, steps)) {
    if (production === null) {
      const [token, text] = parse.tokens[read++];
      stack.push(add(token, clipped(text, 20), []));
    } else {
      const { rule, symbols } = data.productions[production];
      const children = symbols.length ? stack.splice(-symbols.length) : [add(null, "ε", [])];
      stack.push(add(ruleSymbol(rule), clipped(nameOf(ruleSymbol(rule)), 14), children));
    }
  }
  return { stack, nodes, read, state: state() };
}

/**
 * Puts the leaves side by side, each with room for the widest label in the chain above it, and
 * every other node over the middle of its children.
 * @type {(nodes: Tree[]) => void}
 */
function place(nodes) {
  /** @type {Map<Tree, number>} */
  const widths = new Map();
  for (const node of [...nodes].reverse()) {
    const width = Math.max(widths.get(node) ?? 0, [...node.text].length * CHARACTER.width + 26);
    widths.set(node.children.length === 1 ? node.children[0] : node, width);
  }
  let right = 0;
  for (const node of nodes) {
    const { children } = node;
    const width = children.length ? 0 : widths.get(node) ?? 0;
    node.x = children.length ? (children[0].x + children[children.length - 1].x) / 2 : right + width / 2;
    right += width;
  }
}

/** @type {(nodes: Tree[], handle: Tree[]) => SVGElement} */
function forestView(nodes, handle) {
  place(nodes);
  const drawn = nodes.slice(-MOST_NODES);
  const left = Math.min(...drawn.map((node) => node.x)) - 90;
  const width = Math.max(...drawn.map((node) => node.x)) - left + 90;
  const levels = [...new Set(drawn.map((node) => node.level))].sort((a, b) => b - a);
  const rows = new Map(levels.map((level, at) => [level, 20 + 42 * at]));
  const height = 42 * levels.length;
  /** @type {(node: Tree) => number} */
  const y = (node) => rows.get(node.level) ?? height;
  // A branch slants for one row and then drops, so that none crosses another.
  const branches = drawn.flatMap((node) => node.children.map((child) =>
    svg("path", { class: "arrow far", d: `M${node.x} ${y(node) + 11}L${child.x} ${y(node) + 31}V${y(child) - 11}` })));
  const labels = drawn.map((node) => {
    const half = ([...node.text].length * CHARACTER.width + 16) / 2;
    const kind = node.symbol === null ? "remark" : isToken(node.symbol) ? "leaf" : "inner";
    const classes = `${handle.includes(node) ? "chosen" : ""} ${node === drawn.at(-1) ? "newest" : ""}`;
    return svg("g", { class: `node ${kind} ${classes}` },
      svg("title", {}, node.symbol === null ? "empty" : nameOf(node.symbol)),
      svg("rect", { x: node.x - half, y: y(node) - 11, width: 2 * half, height: 22, rx: kind === "inner" ? 4 : 11 }),
      svg("text", { x: node.x, y: y(node) + 4 }, node.text));
  });
  return svg("svg", { class: "graph", viewBox: `${left} 0 ${width} ${height}`, width, style: `min-width:${width * 0.8}px` }, branches, labels);
}

/** @type {(parse: RecordedParse, step: number) => Child[]} */
function stepView(parse, step) {
  const { stack, nodes, read, state } = replay(parse, step);
  const move = parse.moves[step];
  const handle = typeof move === "number" ? stack.slice(stack.length - data.productions[move].symbols.length) : [];
  const next = parse.tokens[read]?.[0] ?? 0;
  const actions = actionsOf(state).get(next) ?? [];
  const isFork = data.forks.some(([where, token]) => where === state && token === next);
  const taken = isFork
    ? actions.filter(({ kind, number }) => typeof move === "number" ? kind === "reduce" && number === move : kind !== "reduce")
    : actions.slice(0, 1);
  const action = step === parse.moves.length && parse.error !== null
    ? html("span", { class: "bad" }, parse.error)
    : [...taken.map(actionView), isFork && html("span", { class: "note" }, ` (a fork of ${actions.length} actions, settled by reading on)`)];
  const entries = stack.slice(-40).map((node) =>
    html("span", { class: `chip ${handle.includes(node) ? "chosen" : ""}` },
      symbolLink(node.symbol ?? 0), html("sub", {}, stateLink(node.state))));
  const bottom = stack.length > 40 ? "…" : html("span", { class: "chip" }, stateLink(parse.start));
  const rest = parse.tokens.slice(read, read + 40).map(([token, text]) =>
    html("span", { class: "chip", title: data.tokens[token]?.name ?? "no token" }, clipped(text, 20)));
  rest.push(html("span", { class: "chip" }, read + 40 < parse.tokens.length ? "…" : "$"));
  rest[0].classList.add("chosen");
  const facts = table([], [
    fill(row("stack", html("code", {}, bottom, entries)), { id: "stack" }, []),
    fill(row("input", html("code", {}, rest)), { id: "input" }, []),
    fill(row("next", action), { id: "action" }, []),
  ]);
  const forest = nodes.length ? forestView(nodes, handle) : html("p", { class: "note" }, "Nothing has been read yet.");
  return [
    html("section", { class: "card facts" }, facts),
    card("Tree", html("div", { class: "diagram tall" }, forest)),
    card(stateLink(state, `State ${state}`), itemsView(state)),
  ];
}

/** @type {(parse: RecordedParse) => View} */
function stepperView(parse) {
  const last = parse.moves.length;
  const slider = html("input", { type: "range", min: 0, max: last, value: 0, "aria-label": "Step" });
  const status = html("span", { class: "status", role: "status" });
  const body = html("div", {});
  /** @type {(step: number) => void} */
  const choose = (step) => {
    slider.value = String(Math.max(0, step));
    status.textContent = `step ${slider.value} of ${last}`;
    body.replaceChildren();
    fill(body, {}, stepView(parse, slider.valueAsNumber));
    body.querySelectorAll("div.diagram").forEach((holder) => centre(/** @type {HTMLElement} */ (holder), ".newest"));
  };
  // The step goes into the address, so that following a link and coming back keeps it.
  /** @type {(step: number) => void} */
  const go = (step) => {
    choose(step);
    history.replaceState(null, "", `#stepper/${slider.value}`);
  };
  /** @type {(id: string, text: string, step: (now: number) => number) => HTMLElement} */
  const button = (id, text, step) => {
    const element = html("button", { id }, text);
    element.onclick = () => go(step(slider.valueAsNumber));
    return element;
  };
  slider.oninput = () => go(slider.valueAsNumber);
  const bar = html("div", { class: "bar" },
    button("first", "« Start", () => 0), button("back", "‹ Back", (now) => now - 1),
    button("forth", "Step ›", (now) => now + 1), button("last", "End »", () => last), slider, status);
  const element = html("div", { class: "pane" }, bar, body);
  document.addEventListener("keydown", (event) => {
    const by = ["ArrowLeft", null, "ArrowRight"].indexOf(event.key) - 1;
    if (element.isConnected && event.target !== slider && !event.altKey && Math.abs(by) === 1) go(slider.valueAsNumber + by);
  });
  return { element, choose };
}

