// The state browser, and the conflicts.

/** @typedef {{kind: "shift" | "goto" | "reduce" | "accept", number: number}} Action */

/**
 * For each symbol, all that precedence leaves of the actions. The parser takes the first.
 * @type {(state: number) => Map<Sym, Action[]>}
 */
function actionsOf(state) {
  const { accepts, reductions, decisions } = data.states[state];
  /** @type {Map<Sym, Action[]>} */
  const actions = new Map(accepts ? [[0, [{ kind: "accept", number: 0 }]]] : []);
  for (const [symbol, number] of transitionsOf(state)) {
    actions.set(symbol, [{ kind: isToken(symbol) ? "shift" : "goto", number }]);
  }
  for (const [number, lookahead] of reductions) {
    for (const token of data.lists[lookahead]) {
      actions.set(token, [...(actions.get(token) ?? []), { kind: "reduce", number }]);
    }
  }
  for (const [token, , winner] of decisions) if (winner === "error") actions.delete(token);
  return actions;
}

/** @type {(action: Action) => HTMLElement} */
function actionView({ kind, number }) {
  if (kind === "accept") return html("span", {}, "accept");
  if (kind === "reduce") return html("span", {}, `reduce ${number}: `, itemView(number));
  return html("span", {}, kind === "shift" ? "shift, to " : "go to ", stateLink(number, `state ${number}`));
}

/** @type {(state: number, token: Sym) => Child[]} */
const rivalsView = (state, token) =>
  (actionsOf(state).get(token) ?? []).map((action) => html("div", {}, actionView(action)));

/**
 * A table of the first rows, and a button for the rest.
 * @param {string[]} head
 * @param {(() => HTMLElement)[]} rows
 * @param {number} shown
 * @returns {HTMLElement}
 */
function longTable(head, rows, shown = 40) {
  const element = html("div", {}, table(head, rows.slice(0, shown).map((make) => make())));
  if (rows.length > shown) {
    const more = html("button", { class: "more" }, `${rows.length - shown} more`);
    more.onclick = () => element.replaceWith(longTable(head, rows, shown + 1000));
    element.append(more);
  }
  return element;
}

/** @type {(state: number) => HTMLElement} */
function itemsView(state) {
  const { kernel, closure } = data.states[state];
  /** @type {(production: number, dot: number, lookahead: List | null, kind: string) => () => HTMLElement} */
  const itemRow = (production, dot, lookahead, kind) => () =>
    fill(row(itemView(production, dot), setView(lookahead, 8)), { class: kind }, []);
  return longTable(["item", kernel[0][2] === null ? "" : "lookahead"], [
    ...kernel.map((item) => itemRow(...item, "kernel")),
    ...closure.flatMap(([rule, lookahead]) =>
      data.rules[rule].productions.map((production) => itemRow(production, 0, lookahead, "closure"))),
  ]);
}

/** @type {(state: number) => HTMLElement} */
function movesView(state) {
  const { accepts, reductions } = data.states[state];
  return longTable(["on", "action"], [
    ...(accepts ? [() => row(html("code", {}, symbolLink(0)), "accept")] : []),
    ...reductions.filter(([, lookahead]) => data.lists[lookahead].length).map(([number, lookahead]) => () =>
      row(setView(lookahead, 8), actionView({ kind: "reduce", number }))),
    ...transitionsOf(state).map(([symbol, number]) => () =>
      row(html("code", {}, symbolLink(symbol)), actionView({ kind: isToken(symbol) ? "shift" : "goto", number }))),
  ]);
}

/** @type {(state: number) => Child[]} */
function stateCards(state) {
  const [conflicts, forks] = [data.conflicts, data.forks].map((all) =>
    all.filter(([where]) => where === state).map(([, token]) => () =>
      row(html("code", {}, symbolLink(token)), rivalsView(state, token))));
  const decisions = data.states[state].decisions.map(([token, production, winner]) => () =>
    row(html("code", {}, symbolLink(token)), itemView(production), winner));
  const sources = predecessorsOf(state);
  return [
    conflicts.length > 0 && fill(card("Conflicts", longTable(["on", "actions"], conflicts)), { class: "card bad" }, []),
    forks.length > 0 && card("Forks", longTable(["on", "actions"], forks)),
    html("div", { class: "columns" },
      card(`Items of state ${state}`, itemsView(state),
        sources.length > 0 && html("p", { class: "note" }, "Reached from ", some(sources, (from) => stateLink(from)))),
      card("Actions", movesView(state))),
    decisions.length > 0 && card("Decided by precedence", longTable(["shift", "or reduce", "choice"], decisions)),
  ];
}

/** @type {() => View} */
function statesView() {
  const texts = data.states.map(({ kernel }) => kernel.map(([production, dot]) => itemText(production, dot)));
  let isWhole = true;
  /** @type {(state: number, pane: HTMLElement) => void} */
  const show = (state, pane) => {
    const whole = isWhole ? data.whole : null;
    const toggle = html("button", {}, whole ? "Around this state" : "Whole automaton");
    toggle.onclick = () => {
      isWhole = !isWhole;
      show(state, pane);
    };
    const graph = html("div", { class: "diagram tall" }, whole ? wholeGraph(whole, state) : surroundingsGraph(state));
    pane.replaceChildren(card([whole ? "The automaton" : `Around state ${state}`, data.whole && toggle], graph));
    fill(pane, {}, stateCards(state)).scrollTop = 0;
    centre(graph, ".chosen");
  };
  return sideBySide({
    route: "states",
    size: data.states.length,
    hint: "Number, item or “conflict”",
    matches: (state, query) =>
      query === String(state) ||
      (query === "conflict" && conflictStates.has(state)) ||
      texts[state].some((text) => [text, text.replace(" •", "")].some((form) => form.toLowerCase().includes(query))),
    label: (state) => [html("b", { class: conflictStates.has(state) ? "bad" : "" }, state), " ", texts[state][0]],
    show,
  });
}

/** Scrolls only `holder`, so that the match is in its middle. @type {(holder: HTMLElement, selector: string) => void} */
function centre(holder, selector) {
  const inner = holder.querySelector(selector)?.getBoundingClientRect();
  const outer = holder.getBoundingClientRect();
  if (inner) holder.scrollBy(inner.x - outer.x + (inner.width - outer.width) / 2, inner.y - outer.y + (inner.height - outer.height) / 2);
}

/** @type {() => View} */
function conflictsView() {
  const element = html("div", { class: "pane" });
  if (data.conflicts.length === 0) {
    const decided = data.states.reduce((sum, state) => sum + state.decisions.length, 0);
    const text = `The ${data.algorithm} automaton has none.${decided ? ` Precedence decided ${count(decided, "choice")}.` : ""}`;
    return { element: fill(element, {}, [card("No conflicts", html("p", {}, text))]) };
  }
  /** @type {(conflict: number) => HTMLElement} */
  const conflictRow = (conflict) => {
    const [state, token] = data.conflicts[conflict];
    return row(stateLink(state, `state ${state}`), html("code", {}, symbolLink(token)), rivalsView(state, token));
  };
  const list = browser({
    things: range(data.conflicts.length),
    hint: "State or token",
    matches: (at, query) =>
      query === String(data.conflicts[at][0]) || nameOf(data.conflicts[at][1]).toLowerCase().includes(query),
    view: (page) => table(["in", "on", "actions"], page.map(conflictRow)),
    pageSize: 10,
  });
  const [shiftReduce, reduceReduce] = data.conflictCounts;
  const explanations = data.explanations.map((text) => {
    const [title, ...lines] = text.split("\n");
    return card(prose(title.replace(/^error: /, "")), html("pre", {}, lines.join("\n")));
  });
  const title = `${shiftReduce} shift/reduce and ${reduceReduce} reduce/reduce conflicts`;
  return { element: fill(element, {}, [card(title, list.element), explanations]) };
}

