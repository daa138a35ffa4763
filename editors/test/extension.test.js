// The extension as it is packed, in the folder that EXTENSION names. VS Code itself is not run.
const assert = require("node:assert");
const fs = require("node:fs");
const Module = require("node:module");
const path = require("node:path");
const { test } = require("node:test");

const folder = process.env.EXTENSION;
const manifest = require(path.join(folder, "package.json"));

/** Activates the extension with stand-ins for VS Code, and gives the arguments of its client. */
async function activate(isTrusted) {
  const chosen = { path: "/bin/lrbuild", cargoCheck: true, rustAnalyzer: true };
  const listen = () => ({});
  let made;
  const standIns = {
    vscode: {
      commands: { registerCommand: listen },
      workspace: {
        isTrusted,
        getConfiguration: () => ({ get: (key) => chosen[key] }),
        onDidGrantWorkspaceTrust: listen,
        onDidChangeConfiguration: listen,
      },
    },
    "vscode-languageclient/node": {
      LanguageClient: class {
        constructor(_id, _name, server, options) {
          made = { server, options };
        }
        async start() {}
      },
    },
  };
  const module = {};
  const source = fs.readFileSync(path.join(folder, manifest.main), "utf8");
  new Function("require", "module", source)((name) => standIns[name], module);
  await module.exports.activate({ subscriptions: [] });
  return made;
}

test("the package has each file that it names", () => {
  const { languages, grammars } = manifest.contributes;
  for (const file of [manifest.main, languages[0].configuration, grammars[0].path]) {
    assert.ok(fs.existsSync(path.join(folder, file)), file);
  }
  const client = Module.createRequire(path.join(folder, manifest.main)).resolve("vscode-languageclient/node");
  assert.ok(client.startsWith(fs.realpathSync(folder)), client);
});

test("only a trusted workspace may build", async () => {
  for (const isTrusted of [true, false]) {
    const { server, options } = await activate(isTrusted);
    assert.deepStrictEqual(server, { command: "/bin/lrbuild", args: ["lsp"] });
    for (const settings of [options.initializationOptions(), options.middleware.workspace.configuration()[0]]) {
      assert.deepStrictEqual([settings.cargoCheck, settings.rustAnalyzer], [isTrusted, isTrusted]);
    }
  }
});
