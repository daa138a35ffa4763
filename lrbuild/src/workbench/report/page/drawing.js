// The automaton as boxes and arrows, in layouts that come with the data.

/** The size of a character, in pixels. The layouts leave room by the same figures. */
const CHARACTER = { width: 7.3, height: 16 };

/** @typedef {[symbol: Sym, target: number]} Transition */

/** @type {(list: List) => Transition[]} */
const pairsOf = (list) =>
  range(data.lists[list].length / 2).map((at) => [data.lists[list][2 * at], data.lists[list][2 * at + 1]]);

/** The gotos, then the shifts. @type {(state: number) => Transition[]} */
const transitionsOf = (state) => [...pairsOf(data.states[state].gotos), ...pairsOf(data.states[state].shifts)];

/** @type {(state: number) => number[]} */
function predecessorsOf(state) {
  /** @type {(list: List) => boolean} */
  const leadsHere = (list) => data.lists[list].some((number, at) => at % 2 === 1 && number === state);
  return range(data.states.length).filter((other) =>
    leadsHere(data.states[other].gotos) || leadsHere(data.states[other].shifts));
}

/** Clips an item so that its dot stays in view. @type {(item: string, columns: number) => string} */
function aroundDot(item, columns) {
  const characters = [...item];
  const start = Math.min(characters.indexOf("•") - Math.floor(columns * 0.7), characters.length - columns);
  return clipped(start > 0 ? "…" + characters.slice(start + 1).join("") : item, columns);
}

const conflictStates = new Set(data.conflicts.map(([state]) => state));

/**
 * @param {Layout["boxes"][number]} box
 * @param {number | string} content A state, or a remark in its place.
 * @param {number} chosen
 * @returns {SVGElement}
 */
function boxView([x, y, width, height], content, chosen) {
  const frame = svg("rect", { x, y, width, height, rx: 7 });
  /** @type {(text: string, at: number) => SVGElement} */
  const line = (text, at) =>
    svg("text", { x: x + 8, y: y + 17 + at * CHARACTER.height }, aroundDot(text, Math.round((width - 16) / CHARACTER.width)));
  if (typeof content === "string") return svg("g", { class: "box remark" }, frame, line(content, 0.5));
  const { kernel, accepts } = data.states[content];
  const items = kernel.map(([production, dot]) => itemText(production, dot));
  const room = Math.round((height - 10) / CHARACTER.height) - 1;
  const shown = items.length > room && room > 1
    ? [...items.slice(0, room - 1), `… ${items.length - room + 1} more`]
    : items.slice(0, room);
  const classes = [content === chosen && "chosen", conflictStates.has(content) && "bad", accepts && "good"];
  return svg("a", { class: ["box", ...classes.filter(Boolean)].join(" "), href: `#states/${content}` },
    svg("title", {}, items.join("\n")), frame, [`state ${content}`, ...shown].map(line));
}

/**
 * @param {Layout} layout
 * @param {(number | string)[]} contents What each box shows.
 * @param {{label: string, isNear: boolean}[]} arrows
 * @param {number} chosen
 * @returns {SVGElement}
 */
function graphView(layout, contents, arrows, chosen) {
  const corners = layout.boxes.flatMap(([x, y, width, height]) => [[x, y], [x + width, y + height]]);
  const points = [...corners, ...layout.arrows.flatMap(({ curve }) => curve)];
  const [[left, width], [top, height]] = [0, 1].map((axis) => {
    const values = points.map((point) => point[axis]);
    return [Math.min(...values) - 12, Math.max(...values) - Math.min(...values) + 24];
  });
  /** @type {(id: string) => SVGElement} */
  const head = (id) =>
    svg("marker", { id, viewBox: "0 0 10 10", refX: 9, refY: 5, markerWidth: 9, markerHeight: 9,
      markerUnits: "userSpaceOnUse", orient: "auto-start-reverse" }, svg("path", { d: "M0 1L10 5L0 9z" }));
  const curves = layout.arrows.map(({ curve, isReversed }, at) => {
    const d = `M${curve[0]}C${curve.slice(1, 4).join(" ")}${curve.length > 4 ? "S" : ""}${curve.slice(4).join(" ")}`;
    const modifier = arrows[at].isNear ? "near" : "far";
    return svg("path", { d, class: `arrow ${modifier}`, [isReversed ? "marker-start" : "marker-end"]: `url(#${modifier})` });
  });
  const labels = layout.arrows.map(({ curve, label }, at) => {
    // The layout leaves room beside the curve. On the curve, it is clear which one a label names.
    const distance = (/** @type {Point} */ [x, y]) => Math.hypot(x - label[0], y - label[1]);
    const knots = curve.filter((_, index) => index % 2 === 1).slice(1, -1);
    const [x, y] = knots.sort((a, b) => distance(a) - distance(b))[0] ?? label;
    return svg("text", { x, y: y + 4, class: `label ${arrows[at].isNear ? "near" : "far"}` }, clipped(arrows[at].label, 16));
  });
  return svg("svg", { class: "graph", viewBox: `${left} ${top} ${width} ${height}`, width, style: `min-width:${width * 0.7}px` },
    svg("defs", {}, head("near"), head("far")), curves, labels,
    layout.boxes.map((box, at) => boxView(box, contents[at], chosen)));
}

/** @type {(layout: Layout, chosen: number) => SVGElement} */
function wholeGraph(layout, chosen) {
  const states = range(data.states.length);
  const arrows = states.flatMap((from) =>
    transitionsOf(from).map(([symbol, to]) => ({ label: nameOf(symbol), isNear: from === chosen || to === chosen })));
  return graphView(layout, states, arrows, chosen);
}

/** @type {(chosen: number) => SVGElement} */
function surroundingsGraph(chosen) {
  /** @type {(side: Transition[], room: number) => [Sym | null, number | string][]} */
  const fitted = (side, room) =>
    side.length > room ? [...side.slice(0, room - 1), [null, `${side.length - room + 1} more, listed below`]] : side;
  const [production, dot] = data.states[chosen].kernel[0];
  const entering = data.productions[production].symbols[dot - 1];
  const before = fitted(predecessorsOf(chosen).map((state) => [entering, state]), data.surroundings.length - 1);
  const after = fitted(transitionsOf(chosen), data.surroundings[0].length - 1);
  const others = [...before, ...after];
  const arrows = others.map(([symbol]) => ({ label: symbol === null ? "" : nameOf(symbol), isNear: symbol !== null }));
  const contents = [chosen, ...others.map(([, content]) => content)];
  return graphView(data.surroundings[before.length][after.length], contents, arrows, chosen);
}

