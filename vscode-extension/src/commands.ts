import * as vscode from "vscode";
import { ExecuteCommandRequest, type LanguageClient } from "vscode-languageclient/node";
import { CHECK_WORKSPACE, checkWorkspace } from "./checkWorkspace";
import { messageOf, withoutLinks } from "./errors";
import { exportNet } from "./exportNet";
import { activeDocument, type DocumentSelector } from "./languages";
import { languagesOf, noDocumentMessage } from "./manifest";
import type { Connection } from "./server/connection";

type Action = (client: LanguageClient, document: vscode.TextDocument) => Promise<unknown>;

export function registerCommands(context: vscode.ExtensionContext, connection: Connection, selector: DocumentSelector): void {
  const withClient = async (action: (client: LanguageClient) => Promise<unknown>) => {
    try {
      const client = await connection.ensureStarted();
      if (client) await action(client);
    } catch (error) {
      void vscode.window.showErrorMessage(withoutLinks(messageOf(error)));
    }
  };
  const onActiveDocument = (action: Action) => async () => {
    const document = activeDocument(selector);
    if (document) await withClient((client) => action(client, document));
    else void vscode.window.showInformationMessage(noDocumentMessage(languagesOf(context)));
  };
  // The server's own commands exist only while it runs, and with no argument they apply to every document.
  const commands = {
    "skillset-ls.checkNow": onActiveDocument(serverCommand("skillset-ls.check")),
    "skillset-ls.cancelCheck": onActiveDocument(serverCommand("skillset-ls.cancel")),
    [CHECK_WORKSPACE]: () => withClient(checkWorkspace),
    "skillset-ls.exportNet": onActiveDocument(exportNet),
    "skillset-ls.restart": () => connection.restart(),
  };
  for (const [name, run] of Object.entries(commands)) {
    context.subscriptions.push(vscode.commands.registerCommand(name, run));
  }
}

function serverCommand(command: string): Action {
  return (client, document) =>
    client.sendRequest(ExecuteCommandRequest.type, {
      command,
      arguments: [client.code2ProtocolConverter.asUri(document.uri)],
    });
}
