// ACTION and GOTO, the LL(1) table and the operator-precedence relations.

/** With more columns than this, a page has only those that it fills. */
const MOST_COLUMNS = 60;

/**
 * @param {object} options
 * @param {number[]} options.things
 * @param {string} options.corner
 * @param {string} options.hint
 * @param {Sym[]} options.columns
 * @param {(thing: number, query: string) => boolean} options.matches
 * @param {(thing: number) => Child} options.label
 * @param {(thing: number) => Map<Sym, Child[]>} options.cells More than one entry is a conflict.
 * @returns {HTMLElement}
 */
function grid({ things, corner, hint, columns, matches, label, cells }) {
  const isWide = columns.length > MOST_COLUMNS;
  /** @type {(page: number[]) => HTMLElement} */
  const view = (page) => {
    const rows = page.map(cells);
    const shown = columns.filter((symbol) => !isWide || rows.some((filled) => filled.has(symbol)));
    const firstRule = shown.find((symbol) => !isToken(symbol));
    /** @type {(symbol: Sym, entries?: Child[]) => {class: string}} */
    const look = (symbol, entries = []) => ({ class: `${symbol === firstRule ? "part" : ""} ${entries.length > 1 ? "bad" : ""}` });
    const head = html("tr", {}, html("th", {}, corner), shown.map((symbol) => html("th", look(symbol), symbolLink(symbol))));
    const body = rows.map((filled, at) =>
      html("tr", {}, html("th", {}, label(page[at])), shown.map((symbol) =>
        html("td", look(symbol, filled.get(symbol)), spaced(filled.get(symbol) ?? [], " / ")))));
    return html("div", { class: "scroll" }, html("table", { class: "grid" }, html("thead", {}, head), html("tbody", {}, body)));
  };
  return browser({ things, matches, view, hint, pageSize: isWide ? 20 : 100 }).element;
}

/** @type {<T>(symbol: Sym, value: T) => [Sym, T]} */
const entry = (symbol, value) => [symbol, value];

/** @type {<T>(entries: [Sym, T][]) => Map<Sym, T[]>} */
function grouped(entries) {
  const cells = new Map();
  for (const [symbol, value] of entries) (cells.get(symbol) ?? cells.set(symbol, []).get(symbol)).push(value);
  return cells;
}

/** @type {(action: Action) => HTMLElement} */
function cellEntry({ kind, number }) {
  if (kind === "accept") return html("b", { class: "good" }, "acc");
  if (kind === "reduce") return html("abbr", { title: itemText(number) }, `r${number}`);
  return stateLink(number, kind === "shift" ? `s${number}` : undefined);
}

/** @type {() => Child[]} */
function lrTable() {
  const actions = grid({
    things: range(data.states.length),
    corner: "state",
    hint: "State number or “conflict”",
    columns: [...data.lists[data.columns], ...ownRules.map(ruleSymbol)],
    matches: (state, query) => query === String(state) || (query === "conflict" && conflictStates.has(state)),
    label: stateLink,
    cells: (state) => new Map([...actionsOf(state)].map(([symbol, actions]) => [symbol, actions.map(cellEntry)])),
  });
  const legend = browser({
    things: range(data.productions.length),
    hint: "Search productions",
    matches: (production, query) => query === String(production) || itemText(production).toLowerCase().includes(query),
    view: (page) => table([], page.map((production) => row(production, itemView(production)))),
    pageSize: 50,
  });
  return [card(`ACTION and GOTO (${data.algorithm})`, actions), card("Productions", legend.element)];
}

/** @type {() => Child[]} */
function ll1Table() {
  /** @type {(rule: number) => Map<Sym, Child[]>} */
  const cells = (rule) => {
    const predicted = grouped(data.rules[rule].productions.flatMap((production) =>
      data.lists[data.productions[production].predictors].map((token) => entry(token, production))));
    /** @type {(production: number, at: number, all: number[]) => string} */
    const text = (production, at, all) => (at < 2 ? clipped(itemText(production), 40) : `${all.length - 2} more`);
    return new Map([...predicted].map(([token, all]) => [token, all.map(text).slice(0, 3)]));
  };
  const label = (/** @type {number} */ rule) => symbolLink(ruleSymbol(rule));
  const columns = data.lists[data.columns];
  return [card("LL(1)", grid({ things: ownRules, corner: "rule", hint: "Search rules", columns, matches: ruleMatches, label, cells }))];
}

/** @type {() => Child[]} */
function relationsTable() {
  const { obstacle, rows } = data.relations;
  const columns = data.lists[data.columns];
  const relations = rows.length > 0 && grid({
    things: range(rows.length),
    corner: "stack",
    hint: "Search tokens",
    columns,
    matches: (at, query) => nameOf(columns[at]).toLowerCase().includes(query),
    label: (at) => symbolLink(columns[at]),
    cells: (at) => grouped(rows[at].flatMap((list, sign) => data.lists[list].map((token) => entry(token, "<=>"[sign])))),
  });
  const note = obstacle !== null && html("p", {}, "The method does not apply: ", prose(obstacle), ".");
  return [card("Operator-precedence relations", note, relations)];
}

/** @type {() => View} */
function tablesView() {
  /** @type {[string, () => Child[]][]} */
  const kinds = [["ACTION and GOTO", lrTable], ["LL(1)", ll1Table], ["Operator precedence", relationsTable]];
  const element = html("div", { class: "pane" });
  /** @type {(chosen: number) => void} */
  const choose = (chosen) => {
    const current = chosen % kinds.length;
    const links = kinds.map(([title], at) => html("a", { href: `#tables/${at}`, "aria-current": String(at === current) }, title));
    element.replaceChildren(html("nav", {}, links));
    fill(element, {}, kinds[current][1]());
  };
  return { element, choose };
}

