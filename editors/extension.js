// @ts-check
// Starts `lrbuild lsp` for `.lr` files.
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;
/** The last restart. The next waits for it, so that there is never more than one server. */
let restarted = Promise.resolve();

/**
 * The server's settings. An untrusted workspace gets none, even if the user's own allow a build.
 * @returns {Record<string, unknown>}
 */
function settings() {
  if (!vscode.workspace.isTrusted) return { cargoCheck: false, rustAnalyzer: false };
  const configuration = vscode.workspace.getConfiguration("lrbuild");
  const keys = ["cargoCheck", "cargoArguments", "rustAnalyzer", "rustAnalyzerPath"];
  return Object.fromEntries(keys.map((key) => [key, configuration.get(key)]));
}

/** @returns {Promise<void>} */
async function start() {
  await deactivate();
  const command = vscode.workspace.getConfiguration("lrbuild").get("path", "lrbuild");
  const options = {
    documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "lr" })),
    initializationOptions: settings,
    middleware: { workspace: { configuration: () => [settings()] } },
  };
  client = new LanguageClient("lrbuild", "lrbuild", { command, args: ["lsp"] }, options);
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(
      `\`${command} lsp\` did not start. Install lrbuild with the feature \`cli\`, or set \`lrbuild.path\`.`,
    );
  }
}

/** @returns {Promise<void>} */
function restart() {
  restarted = restarted.then(start, start);
  return restarted;
}

/**
 * @param {vscode.ExtensionContext} context
 * @returns {Promise<void>}
 */
function activate(context) {
  context.subscriptions.push(
    vscode.commands.registerCommand("lrbuild.restart", restart),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("lrbuild") && restart()),
  );
  return restart();
}

/** @returns {Promise<void>} */
async function deactivate() {
  const old = client;
  client = undefined;
  if (old?.isRunning()) await old.dispose();
}

module.exports = { activate, deactivate };
