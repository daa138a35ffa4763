// The header, and the view that the address names: `#states/7`.

/** @type {Map<string, () => View>} */
const routes = new Map([
  ["overview", overviewView],
  ["rules", rulesView],
  ["tokens", tokensView],
  ["sets", setsView],
  ["states", statesView],
  ["tables", tablesView],
  ["conflicts", conflictsView],
]);
const { parse } = data;
if (parse) routes.set("stepper", () => stepperView(parse));

/** Views are kept, so that a search is still there on return. @type {Map<string, View>} */
const views = new Map();

const tabs = [...routes.keys()].map((route) =>
  html("a", { href: `#${route}` }, route[0].toUpperCase() + route.slice(1),
    route === "conflicts" && data.conflicts.length > 0 &&
      html("span", { class: "badge bad" }, data.conflictCounts[0] + data.conflictCounts[1])));

function navigate() {
  const [named, chosen] = location.hash.slice(1).split("/");
  const route = routes.has(named) ? named : "overview";
  const view = views.get(route) ?? (routes.get(route) ?? overviewView)();
  views.set(route, view);
  tabs.forEach((tab) => tab.setAttribute("aria-current", String(tab.hash === `#${route}`)));
  if (!view.element.isConnected) document.querySelector("main")?.replaceChildren(view.element);
  view.choose?.(/^\d+$/.test(chosen) ? Number(chosen) : 0);
}

const theme = html("button", { id: "theme", "aria-label": "Switch between light and dark" }, "◐");
theme.onclick = () => {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
};

document.title = `${data.title} · grammar report`;
document.querySelector("header")?.append(
  html("h1", {}, data.title), html("span", { class: "badge" }, data.algorithm), html("nav", {}, tabs), theme);
addEventListener("hashchange", navigate);
navigate();
