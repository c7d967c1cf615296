import * as vscode from "vscode";
import { registerCommands } from "./commands";
import { registerLanguages } from "./languages";
import { refreshNetView, registerNetView } from "./netview";
import { Connection } from "./server/connection";
import { StatusBar } from "./statusBar";

let running: Connection | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const documents = registerLanguages(context);
  const connection = (running = new Connection(context, documents));
  context.subscriptions.push(new StatusBar(connection, documents));
  registerCommands(context, connection, documents);
  registerNetView(context, () => connection.client);
  context.subscriptions.push(
    connection.onStatus(({ uri, state }) => {
      if (state !== "checking" && state !== "outOfDate") refreshNetView(vscode.Uri.parse(uri));
    }),
  );
  void connection.restart();
}

export async function deactivate(): Promise<void> {
  await running?.close();
}
