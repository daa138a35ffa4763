// This runs at the end of each page of the manual in rustdoc. The pages are plain Markdown whose
// links name files, and rustdoc leaves such links as they are.
{
  const page = document.currentScript.parentElement;
  const inRepository = (words, path) => {
    const fromRoot = path.startsWith("../") ? path.slice(3) : `docs/${path}`;
    return [...words, ` (${fromRoot} in the repository)`];
  };
  for (const link of page.querySelectorAll("a[href]")) {
    const target = link.getAttribute("href");
    const [, name, anchor = ""] = target.match(/^([a-z-]+)\.md(#.*)?$/) ?? [];
    if (name) {
      link.setAttribute("href", `../${name.replaceAll("-", "_")}/index.html${anchor}`);
    } else if (target.startsWith("../")) {
      link.replaceWith(...inRepository(link.childNodes, target));
    }
  }
  for (const image of page.querySelectorAll("img")) {
    image.replaceWith(...inRepository([`Picture: ${image.alt}`], image.getAttribute("src")));
  }
}
