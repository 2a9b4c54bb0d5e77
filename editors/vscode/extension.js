// @ts-check
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @param {vscode.ExtensionContext} context */
exports.activate = async (context) => {
  const settings = vscode.workspace.getConfiguration("morfa");
  const server = { command: settings.get("path", "morfa"), args: ["lsp", ...settings.get("arguments", [])] };
  const documentSelector = [
    ...["lexc", "lexd", "twolc", "xfst"].map((language) => ({ scheme: "file", language })),
    { scheme: "file", pattern: "**/{morfa.toml,*.words,*.yaml}" },
  ];
  const client = new LanguageClient("morfa", server, { documentSelector });
  context.subscriptions.push(client);
  await client.start();
};
