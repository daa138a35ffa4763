// No piece of Rust may change the colours of what follows it. The pieces are those that the
// reader's own tests use.
const assert = require("node:assert");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const root = path.join(__dirname, "../..");
const read = (file) => fs.readFileSync(path.join(root, file), "utf8");

const grammar = (async () => {
  await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => JSON.parse(read("editors/lr.tmLanguage.json")),
  });
  return registry.loadGrammar("source.lr");
})();

/** The scopes of each character of `text`, and whether all that it opens is closed at its end. */
async function colour(text) {
  const scopes = [];
  let stack = textmate.INITIAL;
  for (const line of text.split("\n")) {
    const result = (await grammar).tokenizeLine(line, stack);
    for (let at = 0; at <= line.length; at++) {
      scopes.push(result.tokens.findLast((token) => token.startIndex <= at).scopes.slice(1).join(" "));
    }
    stack = result.ruleStack;
  }
  return { scopes, isClosed: stack.depth === 1 };
}

function samples(name) {
  const source = read("lrbuild/src/syntax/lr/tests/samples.rs");
  const body = source.match(new RegExp(`${name}: &str = r(#+)"\\n([^]*?)\\n"\\1;`))[2];
  return body.split(/\n| § /);
}

/** Checks that `after` has the same colours behind each of `texts` as behind `plain`. */
async function assertSameAfter(plain, texts, after) {
  const tail = async (text) => (await colour(text + after)).scopes.slice(text.length).join("\n");
  const wanted = await tail(plain);
  const wrong = [];
  for (const text of texts) {
    if ((await tail(text)) !== wanted) wrong.push(text);
  }
  assert.deepStrictEqual(wrong, []);
}

const NEXT_ITEM = '\n#[soft] token T = r"a";\npub Next: u8 { n:T "a" -> Label }';
const NEXT_ALTERNATIVE = `mut b:B* "b" => 2,\n}${NEXT_ITEM}`;

test("each part of a grammar has its scope", async () => {
  const text = `/// docs\nuse a::b;\nprecedence { left "+"; }${NEXT_ITEM}\nS { error => ctx.f(br"\\") }`;
  const { scopes } = await colour(text);
  for (const [part, scope] of [
    ["docs", "comment.line.documentation"],
    ["use", "keyword.other"],
    ["left", "keyword.control"],
    ["soft", "entity.other.attribute-name"],
    ['r"a"', "string.regexp"],
    ["Next", "entity.name.function"],
    ["u8", "entity.name.type"],
    ["n:T", "variable.parameter"],
    ["Label", "entity.name.tag"],
    ["error", "support.function"],
    ["ctx", "meta.embedded.rust variable.language"],
    ['br"', "string.quoted.other.raw"],
  ]) {
    assert.ok(scopes[text.indexOf(part)].includes(scope), `${part}: ${scopes[text.indexOf(part)]}`);
  }
});

test("fragments, places and the names in attributes have their scopes", async () => {
  const text = String.raw`fragment D = r"\p{Greek}{DIGIT}{2}\\";
#![indentation(newline = EOL, brackets("(" "]"))]
#[after(NAME, ")")] token END = "\n";
parameters<T: Bound>(state: &mut [T; 2]);
pub(crate) Rule { l:@start A =>? |a, b| f(a), @end B }`;
  const { scopes, isClosed } = await colour(text);
  assert.ok(isClosed);
  for (const [part, scope] of [
    ["fragment", "keyword.other.lr"],
    ["Greek", "string.regexp.lr"],
    ["DIGIT", "variable.other.constant.lr"],
    ["newline", "variable.parameter.lr"],
    ["EOL", "variable.other.constant.lr"],
    ["NAME", "variable.other.constant.lr"],
    ["parameters", "keyword.other.lr"],
    ["Bound", "entity.name.type.lr"],
    ["(crate)", "storage.modifier.lr"],
    ["Rule", "entity.name.function.lr"],
    ["@start", "support.variable.lr"],
    ["? |", "keyword.operator.arrow.lr"],
    ["f(a)", "meta.embedded.rust"],
    ["@end", "support.variable.lr"],
  ]) {
    assert.ok(scopes[text.indexOf(part)].endsWith(scope), `${part}: ${scopes[text.indexOf(part)]}`);
  }
});

test("an action is Rust from its start to its end", async () => {
  const broken = [
    "if a { 1 }\n  else { 2 }",
    "if a { 1 } // }\n  else if b { 2 }\n  else\n  { 3 }",
    "match a { _ => b }\n  .len()",
    "\n  |a, b| a",
    "a // }\n  + b",
    "Map::<\n  K,\n  V,\n>::new()",
  ];
  const actions = [...samples("EXPRESSIONS"), ...samples("BLOCKS"), ...broken];
  const start = "S {\n  A => ";
  const wrong = [];
  for (const code of actions) {
    const inside = (await colour(`${start}${code},\n}`)).scopes.slice(start.length).slice(0, code.length);
    if (!inside.every((scope) => scope.startsWith("meta.embedded.rust"))) wrong.push(code);
  }
  assert.deepStrictEqual(wrong, []);
  await assertSameAfter(`${start}1,`, actions.map((code) => `${start}${code},`), NEXT_ALTERNATIVE);
});

test("a block needs no comma", async () => {
  for (const gap of [" ", "\n", " // c\n"]) {
    const texts = samples("BLOCKS").map((code) => `S { A => ${code}${gap}`);
    for (const first of ["", '"a" ', "(A) ", "#[prec(X)] ", "/// d\n"]) {
      await assertSameAfter("S { A => 1, ", texts, first + NEXT_ALTERNATIVE);
    }
  }
});

test("a type ends where it should", async () => {
  await assertSameAfter("S: u8 {", samples("TYPES").map((type) => `S: ${type} {`), NEXT_ALTERNATIVE);
  const items = (type) => [`type Context = ${type};`, `extern ${type} { A: ${type} = T::A(_); }`];
  await assertSameAfter("", samples("TYPES").flatMap(items), NEXT_ITEM);
});

test("a pattern ends where it should", async () => {
  await assertSameAfter("", samples("PATTERNS").map((it) => `extern T { A = ${it}; }`), NEXT_ITEM);
});

test("a brace may stand on a line of its own", async () => {
  await assertSameAfter("S {", ["S\n{", "pub S // }\n{", "S<X>: X\n{"], NEXT_ALTERNATIVE);
  await assertSameAfter("", ['precedence\n{ left "+"; }', 'mode M\n{ skip "}"; }', "use {a, b};"], NEXT_ITEM);
});

test("the repository's grammars close all that they open", async () => {
  const files = ["examples/src", "languages/src", "tests/grammars", "demo-minijava/src", "bench/grammars"].flatMap((folder) =>
    fs.readdirSync(path.join(root, folder), { recursive: true }).map((file) => path.join(folder, file)),
  );
  const grammars = files.filter((file) => file.endsWith(".lr"));
  assert.ok(grammars.length > 20);
  for (const file of grammars) {
    assert.ok((await colour(read(file))).isClosed, file);
  }
});
