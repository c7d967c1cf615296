import * as vscode from "vscode";
import { registerCommands } from "./commands";
import { registerLanguages, type DocumentSelector } from "./languages";
import { registerMiddlewareCommands } from "./middleware";
import { refreshNetView, registerNetView } from "./netview";
import { Connection } from "./server/connection";
import { StatusBar } from "./statusBar";
import { registerWalkthrough } from "./walkthrough";

let activeConnection: Connection | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const selector = registerLanguages(context);
  const connection = (activeConnection = new Connection(context, selector));
  context.subscriptions.push(new StatusBar(connection, selector));
  registerCommands(context, connection, selector);
  registerMiddlewareCommands(context);
  registerWalkthrough(context, connection);
  registerNetView(context, () => connection.client);
  context.subscriptions.push(
    connection.onStatus(({ uri, state }) => {
      if (state !== "checking" && state !== "outOfDate") refreshNetView(vscode.Uri.parse(uri));
    }),
  );
  startWhenNeeded(context, connection, selector);
}

/** A folder with models activates the extension, which stays idle until one is opened or all are to be checked. */
function startWhenNeeded(context: vscode.ExtensionContext, connection: Connection, selector: DocumentSelector): void {
  const consider = () => {
    const isNeeded =
      vscode.workspace.getConfiguration("skillset-ls").get("checkWorkspaceAtStart") === true ||
      vscode.workspace.textDocuments.some((document) => vscode.languages.match(selector, document));
    if (isNeeded && connection.phase === "unneeded") void connection.restart();
  };
  context.subscriptions.push(vscode.workspace.onDidOpenTextDocument(consider), vscode.workspace.onDidChangeConfiguration(consider));
  consider();
}

export async function deactivate(): Promise<void> {
  await activeConnection?.close();
}
