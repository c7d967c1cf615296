import * as vscode from "vscode";
import { registerCommands } from "./commands";
import { registerLanguages } from "./languages";
import { refreshNetView, registerNetView } from "./netview";
import { Connection } from "./server/connection";
import { StatusBar } from "./statusBar";

let activeConnection: Connection | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const selector = registerLanguages(context);
  const connection = (activeConnection = new Connection(context, selector));
  context.subscriptions.push(new StatusBar(connection, selector));
  registerCommands(context, connection, selector);
  registerNetView(context, () => connection.client);
  context.subscriptions.push(
    connection.onStatus(({ uri, state }) => {
      if (state !== "checking" && state !== "outOfDate") refreshNetView(vscode.Uri.parse(uri));
    }),
  );
  void connection.restart();
}

export async function deactivate(): Promise<void> {
  await activeConnection?.close();
}
