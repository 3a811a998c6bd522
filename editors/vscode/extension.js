"use strict";

const { execFile } = require("node:child_process");
const { promisify } = require("node:util");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const setting = "nez.path";

/** @type {LanguageClient | undefined} */
let client;

/** Starts and stops take turns, so that there is never a second server. */
let latest = Promise.resolve();

/** @param {vscode.ExtensionContext} context */
function activate(context) {
  const outputChannel = vscode.window.createOutputChannel("Nez");
  const restart = () => {
    latest = latest.then(stop).then(() => start(outputChannel)).catch((error) => outputChannel.appendLine(String(error)));
    return latest;
  };
  context.subscriptions.push(
    outputChannel,
    vscode.commands.registerCommand("nez.restart", restart),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration(setting) && restart()),
  );
  return restart();
}

function deactivate() {
  return latest.then(stop);
}

/** @param {vscode.OutputChannel} outputChannel */
async function start(outputChannel) {
  /** @type {string} */
  const command = vscode.workspace.getConfiguration().get(setting) || "neztrans";
  const trouble = await tryOut(command);
  if (trouble) {
    void complain(trouble);
    return;
  }
  const documentSelector = ["file", "untitled"].map((scheme) => ({ language: "nez", scheme }));
  client = new LanguageClient("nez", "Nez", { command, args: ["lsp"] }, { documentSelector, outputChannel });
  await client.start();
}

async function stop() {
  const stopping = client;
  client = undefined;
  if (stopping?.isRunning()) {
    await stopping.dispose();
  }
}

/**
 * Returns why a program cannot be the server, or "".
 * @param {string} command
 */
async function tryOut(command) {
  try {
    await promisify(execFile)(command, ["lsp", "--help"], { timeout: 10_000 });
    return "";
  } catch (error) {
    return /** @type {NodeJS.ErrnoException} */ (error).code === "ENOENT"
      ? `Cannot find "${command}". Install neztrans, or set ${setting} to its full path.`
      : `Cannot run "${command} lsp". Update neztrans, or correct ${setting}.`;
  }
}

/** @param {string} message */
async function complain(message) {
  if (await vscode.window.showErrorMessage(message, "Open Settings")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", setting);
  }
}

module.exports = { activate, deactivate };
