// The data, and the pieces that all views are made of. Text of the grammar enters the page only
// as text nodes.
"use strict";

/** @typedef {number} Sym A token's number, or a rule's plus the number of tokens. */
/** @typedef {number} List An index into `data.lists`. */
/** @typedef {[number, number]} Point */
/** @typedef {Node | string | number | null | false} Child */
/**
 * @typedef {object} State
 * @property {[production: number, dot: number, lookahead: List | null][]} kernel
 * @property {[rule: number, lookahead: List | null][]} closure
 * @property {List} shifts Symbols and targets, in turn.
 * @property {List} gotos Symbols and targets, in turn.
 * @property {[production: number, lookahead: List][]} reductions
 * @property {boolean} accepts
 * @property {[token: Sym, production: number, winner: "shift" | "reduce" | "error"][]} decisions
 */
/**
 * @typedef {object} Layout
 * @property {[x: number, y: number, width: number, height: number][]} boxes
 * @property {{curve: Point[], label: Point, isReversed: boolean}[]} arrows
 */
/**
 * @typedef {object} RecordedParse
 * @property {number} start
 * @property {[token: Sym, text: string][]} tokens
 * @property {(number | null)[]} moves The production to reduce, or `null` to shift.
 * @property {string | null} error
 */
/**
 * @typedef {object} Data
 * @property {string} title
 * @property {string[]} docs
 * @property {string} algorithm
 * @property {number} entries How many of the first rules and productions are `S' → S $`.
 * @property {List} columns The tokens that the productions use.
 * @property {[title: string, answer: string, grounds: string][]} classes
 * @property {[state: number, token: Sym][]} conflicts
 * @property {[state: number, token: Sym][]} forks
 * @property {[shiftReduce: number, reduceReduce: number]} conflictCounts
 * @property {string[]} explanations
 * @property {RecordedParse | null} parse
 * @property {{name: string, patterns: string[], docs: string[]}[]} tokens
 * @property {{name: string, parameters: string[], isEntry: boolean, docs: string[],
 *   uses: number[], diagram: string}[]} written
 * @property {{name: string, written: number | null, productions: number[], nullable: boolean,
 *   first: List, follow: List}[]} rules
 * @property {{rule: number, symbols: Sym[], predictors: List}[]} productions
 * @property {State[]} states
 * @property {{obstacle: string | null, rows: List[][]}} relations For each token: `<`, `=`, `>`.
 * @property {Layout | null} whole
 * @property {Layout[][]} surroundings By the number of states before and after.
 * @property {number[][]} lists
 */

/** @type {Data} */
const data = JSON.parse(document.getElementById("data")?.textContent ?? "");

/**
 * @template {Element} E
 * @param {E} element
 * @param {Record<string, string | number>} attributes
 * @param {(Child | Child[])[]} children
 * @returns {E}
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  for (const child of children.flat()) {
    if (child !== null && child !== false) element.append(child instanceof Node ? child : String(child));
  }
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Child | Child[])} children
 * @returns {HTMLElementTagNameMap[T]}
 */
const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);

/** @type {(tag: string, attributes: Record<string, string | number>, ...children: (Child | Child[])[]) => SVGElement} */
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @type {(length: number) => number[]} */
const range = (length) => Array.from({ length }, (_, index) => index);

/** @type {(number: number, noun: string) => string} */
const count = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

/** @type {(text: string, columns: number) => string} */
const clipped = (text, columns) =>
  [...text].length > columns ? [...text].slice(0, columns - 1).join("") + "…" : text;

/** @type {(children: Child[], separator?: string) => Child[]} */
const spaced = (children, separator = " ") =>
  children.flatMap((child, index) => (index ? [separator, child] : [child]));

/** @type {(symbol: Sym) => boolean} */
const isToken = (symbol) => symbol < data.tokens.length;

/** @type {(rule: number) => Sym} */
const ruleSymbol = (rule) => data.tokens.length + rule;

/** @type {(symbol: Sym) => string} */
const nameOf = (symbol) =>
  (isToken(symbol) ? data.tokens[symbol] : data.rules[symbol - data.tokens.length]).name;

/** The rules that the user's grammar has, without those for the entry points. */
const ownRules = range(data.rules.length).slice(data.entries);

/** @type {(symbol: Sym) => HTMLElement} */
function symbolLink(symbol) {
  const name = nameOf(symbol);
  if (symbol === 0) return html("span", { class: "token", title: "the end of input" }, name);
  if (isToken(symbol)) return html("a", { class: "token", href: `#tokens/${symbol}` }, name);
  const { written } = data.rules[symbol - data.tokens.length];
  if (written === null) return html("span", { class: "rule" }, name);
  return html("a", { class: "rule", href: `#rules/${written}` }, name);
}

/** @type {(state: number, text?: string) => HTMLElement} */
const stateLink = (state, text = String(state)) => html("a", { href: `#states/${state}` }, text);

/** How many symbols are shown on each side of a dot. */
const AROUND_DOT = 60;

/**
 * The words of a production, or with a dot those of an item.
 * @template W
 * @param {number} production
 * @param {number | null} dot
 * @param {(symbol: Sym) => W} word
 * @param {W} mark
 * @returns {(W | string)[]}
 */
function words(production, dot, word, mark) {
  const { rule, symbols } = data.productions[production];
  const start = Math.max(0, (dot ?? 0) - AROUND_DOT);
  const end = (dot ?? 0) + AROUND_DOT;
  /** @type {(W | string)[]} */
  const body = symbols.slice(start, end).map(word);
  if (dot !== null) body.splice(dot - start, 0, mark);
  if (start > 0) body.unshift("…");
  if (end < symbols.length) body.push("…");
  return [word(ruleSymbol(rule)), "→", ...(body.length ? body : ["ε"])];
}

/** @type {(production: number, dot?: number | null) => string} */
const itemText = (production, dot = null) => words(production, dot, nameOf, "•").join(" ");

/** @type {(production: number, dot?: number | null) => HTMLElement} */
const itemView = (production, dot = null) =>
  html("code", {}, spaced(words(production, dot, symbolLink, html("b", { class: "dot" }, "•"))));

/**
 * The first `shown` things, and a button for the rest.
 * @template T
 * @param {T[]} things
 * @param {(thing: T) => Child} view
 * @param {number} shown
 * @returns {HTMLElement}
 */
function some(things, view, shown = 16) {
  const list = html("span", { class: "some" }, spaced(things.slice(0, shown).map(view)));
  if (things.length > shown) {
    const more = html("button", { class: "more" }, `${things.length - shown} more`);
    more.onclick = () => list.replaceWith(some(things, view, shown + 2000));
    list.append(" ", more);
  }
  return list;
}

/** @type {(list: List | null, shown?: number) => Child} */
const setView = (list, shown) => list !== null && html("code", {}, some(data.lists[list], symbolLink, shown));

/** @type {(title: Child | Child[], ...children: (Child | Child[])[]) => HTMLElement} */
const card = (title, ...children) => html("section", { class: "card" }, html("h2", {}, title), ...children);

/** @type {(...cells: (Child | Child[])[]) => HTMLElement} */
const row = (...cells) => html("tr", {}, cells.map((cell) => html("td", {}, cell)));

/** @type {(head: string[], rows: HTMLElement[]) => HTMLElement} */
const table = (head, rows) =>
  html("table", { class: "list" },
    head.length > 0 && html("thead", {}, html("tr", {}, head.map((title) => html("th", {}, title)))),
    html("tbody", {}, rows));

/** Text whose `code` stands in backticks. @type {(text: string) => Child[]} */
const prose = (text) => text.split(/`([^`]+)`/).map((part, at) => (at % 2 ? html("code", {}, part) : part));

/** @type {(docs: string[]) => Child} */
const docsView = (docs) =>
  docs.length > 0 && html("p", { class: "docs" }, prose(docs.map((line) => line.trim()).join("\n")));

/**
 * Shows the things that match a search, a page at a time.
 * @param {object} options
 * @param {number[]} options.things
 * @param {(thing: number, query: string) => boolean} options.matches The query is in lower case.
 * @param {(things: number[]) => Child | Child[]} options.view
 * @param {string} options.hint
 * @param {number} [options.pageSize]
 * @returns {{element: HTMLElement, reveal: (thing: number) => void}}
 */
function browser({ things, matches, view, hint, pageSize = 100 }) {
  const search = html("input", { type: "search", placeholder: hint, "aria-label": hint });
  const back = html("button", { "aria-label": "Previous page" }, "‹");
  const forth = html("button", { "aria-label": "Next page" }, "›");
  const status = html("span", { class: "status", role: "status" });
  const body = html("div", { class: "results" });
  let found = things;
  let first = 0;
  /** @type {(from: number) => void} */
  const show = (from) => {
    first = from;
    const page = found.slice(first, first + pageSize);
    back.hidden = forth.hidden = found.length <= pageSize;
    back.disabled = first === 0;
    forth.disabled = first + pageSize >= found.length;
    status.textContent = back.hidden
      ? `${found.length} of ${things.length}`
      : `${first + 1}–${first + page.length} of ${found.length}`;
    body.replaceChildren();
    fill(body, {}, [view(page)]).scrollTop = 0;
  };
  back.onclick = () => show(first - pageSize);
  forth.onclick = () => show(first + pageSize);
  search.oninput = () => {
    const query = search.value.trim().toLowerCase();
    found = query ? things.filter((thing) => matches(thing, query)) : things;
    show(0);
  };
  /** @type {(thing: number) => void} */
  const reveal = (thing) => {
    const at = found.indexOf(thing);
    if (at >= 0 && (at < first || at >= first + pageSize)) show(at - (at % pageSize));
  };
  show(0);
  const bar = html("div", { class: "bar" }, search, status, back, forth);
  return { element: html("div", { class: "browser" }, bar, body), reveal };
}

/** @typedef {{element: HTMLElement, choose?: (chosen: number) => void}} View */

/**
 * A searchable list on the left, and the chosen entry on the right.
 * @param {object} options
 * @param {string} options.route
 * @param {number} options.size
 * @param {string} options.hint
 * @param {(thing: number, query: string) => boolean} options.matches
 * @param {(thing: number) => Child | Child[]} options.label
 * @param {(thing: number, pane: HTMLElement) => void} options.show
 * @returns {View}
 */
function sideBySide({ route, size, hint, matches, label, show }) {
  let current = 0;
  /** @type {(thing: number) => HTMLElement} */
  const entry = (thing) =>
    html("a", { href: `#${route}/${thing}`, "aria-current": String(thing === current) }, label(thing));
  const list = browser({ things: range(size), matches, hint, view: (page) => page.map(entry), pageSize: 200 });
  const pane = html("div", { class: "pane" });
  /** @type {(thing: number) => void} */
  const choose = (thing) => {
    current = Math.min(thing, size - 1);
    list.reveal(current);
    for (const link of list.element.querySelectorAll("a")) {
      const isCurrent = link.hash === `#${route}/${current}`;
      link.setAttribute("aria-current", String(isCurrent));
      if (isCurrent) link.scrollIntoView({ block: "nearest" });
    }
    show(current, pane);
  };
  return { element: html("div", { class: "split" }, html("aside", {}, list.element), pane), choose };
}

