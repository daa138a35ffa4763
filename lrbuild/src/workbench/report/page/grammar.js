// The views of the grammar itself: overview, rules, tokens and sets.

/** With more rules than this, only the chosen one is drawn. */
const MOST_DIAGRAMS = 80;

/** @type {() => View} */
function overviewView() {
  /** @type {(number: number, noun: string, route: string) => HTMLElement} */
  const figure = (number, noun, route) => {
    const [digits, word] = count(number, noun).split(" ");
    const modifier = noun === "conflict" && number > 0 ? "bad" : "";
    return html("a", { class: `card figure ${modifier}`, href: `#${route}` }, html("b", {}, digits), word);
  };
  const figures = html("div", { class: "figures" },
    figure(data.tokens.length - 1, "token", "tokens"),
    figure(ownRules.length, "rule", "rules"),
    figure(data.productions.length - data.entries, "production", "tables"),
    figure(data.states.length, "state", "states"),
    figure(data.conflictCounts[0] + data.conflictCounts[1], "conflict", "conflicts"));
  const classes = data.classes.map(([title, answer, grounds]) => {
    const isGood = answer === (title === "ambiguous" ? "no" : "yes");
    return row(html("b", {}, title), html("span", { class: `badge ${isGood ? "good" : ""}` }, answer), prose(grounds));
  });
  const note = html("p", { class: "note" },
    "The LL and LR classes are those of the productions alone, without precedence declarations.");
  const entry = Math.max(0, data.written.findIndex((rule) => rule.isEntry));
  return {
    element: html("div", { class: "pane" },
      docsView(data.docs), figures, card("Classes", table([], classes), note), ruleCard(entry)),
  };
}

/** @type {(written: number) => HTMLElement} */
function diagramView(written) {
  const holder = html("div", { class: "diagram" });
  // The only markup in the data. The generator has escaped its labels.
  holder.innerHTML = data.written[written].diagram;
  const image = holder.querySelector("svg");
  image?.setAttribute("width", String(image.viewBox.baseVal.width));
  return holder;
}

/** @type {(written: number) => HTMLElement} */
function ruleCard(written) {
  const { name, parameters, isEntry, docs } = data.written[written];
  const rules = ownRules.filter((rule) => data.rules[rule].written === written);
  const users = range(data.written.length).filter((user) => data.written[user].uses.includes(written));
  /** @type {(user: number) => HTMLElement} */
  const userLink = (user) => html("a", { class: "rule", href: `#rules/${user}` }, data.written[user].name);
  const facts = users.length ? [row("used by", html("code", {}, some(users, userLink)))] : [];
  if (rules.length === 1) {
    const { nullable, first, follow } = data.rules[rules[0]];
    facts.push(row("FIRST", [setView(first), nullable && " ε"]), row("FOLLOW", setView(follow)));
  }
  const states = range(data.states.length).filter((state) =>
    data.states[state].kernel.some(([production]) => rules.includes(data.productions[production].rule)));
  if (states.length) facts.push(row("states", some(states, (state) => stateLink(state))));
  const title = html("code", {}, name, parameters.length > 0 && `<${parameters.join(", ")}>`);
  const element = card([title, isEntry && html("span", { class: "badge good" }, "entry point")],
    docsView(docs), diagramView(written), html("div", { class: "facts" }, table([], facts)));
  return fill(element, { "data-rule": written }, []);
}

/** @type {() => View} */
function rulesView() {
  const size = data.written.length;
  return sideBySide({
    route: "rules",
    size,
    hint: "Search rules",
    matches: (rule, query) => data.written[rule].name.toLowerCase().includes(query),
    label: (rule) => data.written[rule].name,
    show(rule, pane) {
      if (size > MOST_DIAGRAMS) pane.replaceChildren(ruleCard(rule));
      else if (!pane.hasChildNodes()) pane.append(...range(size).map(ruleCard));
      markChosen(pane, `[data-rule="${rule}"]`);
    },
  });
}

/** @type {(within: HTMLElement, selector: string) => void} */
function markChosen(within, selector) {
  within.querySelector(".chosen")?.classList.remove("chosen");
  within.querySelector(selector)?.classList.add("chosen");
  within.querySelector(selector)?.scrollIntoView({ block: "nearest" });
}

/** @type {() => View} */
function tokensView() {
  /** @type {(token: Sym) => HTMLElement} */
  const tokenRow = (token) => {
    const { patterns, docs } = data.tokens[token];
    const users = new Set(data.productions.filter((p) => p.symbols.includes(token)).map((p) => ruleSymbol(p.rule)));
    const cells = row(
      html("code", {}, symbolLink(token)),
      [...patterns.map((pattern) => html("div", {}, html("code", {}, pattern))), docsView(docs)],
      html("code", {}, some([...users], symbolLink, 8)));
    return fill(cells, { "data-token": token }, []);
  };
  const list = browser({
    things: range(data.tokens.length).slice(1),
    hint: "Search tokens",
    matches: (token, query) => nameOf(token).toLowerCase().includes(query),
    view: (page) => table(["token", "matches", "used by"], page.map(tokenRow)),
  });
  return {
    element: html("div", { class: "pane" }, card("Tokens", list.element)),
    choose(token) {
      list.reveal(token);
      markChosen(list.element, `[data-token="${token}"]`);
    },
  };
}

/** @type {(rule: number, query: string) => boolean} */
const ruleMatches = (rule, query) => data.rules[rule].name.toLowerCase().includes(query);

/** @type {() => View} */
function setsView() {
  /** @type {(rule: number) => HTMLElement} */
  const setsRow = (rule) => {
    const { nullable, first, follow } = data.rules[rule];
    return row(html("code", {}, symbolLink(ruleSymbol(rule))), nullable ? "yes" : "no", setView(first), setView(follow));
  };
  const list = browser({
    things: ownRules,
    hint: "Search rules",
    matches: ruleMatches,
    view: (page) => table(["rule", "nullable", "FIRST", "FOLLOW"], page.map(setsRow)),
  });
  return { element: html("div", { class: "pane" }, card("Nullable, FIRST and FOLLOW", list.element)) };
}

