import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import {
  ExecuteCommandRequest,
  WorkDoneProgress,
  WorkDoneProgressCancelNotification,
  type LanguageClient,
  type StaticFeature,
} from "vscode-languageclient/node";
import { withoutLinks } from "./errors";

export const CHECK_WORKSPACE = "skillset-ls.checkWorkspace";

/** The extension registers the command itself, so that it works before the server runs. The client must not do so too. */
export const ownCheckWorkspace: StaticFeature = {
  preInitialize({ executeCommandProvider: provider }) {
    if (provider) provider.commands = provider.commands.filter((command) => command !== CHECK_WORKSPACE);
  },
  fillClientCapabilities() {},
  initialize() {},
  getState: () => ({ kind: "static" }),
  clear() {},
};

/** Shows the progress as a notification, since the status bar's has no button to cancel it. */
export async function checkWorkspace(client: LanguageClient): Promise<void> {
  const options = { location: vscode.ProgressLocation.Notification, title: "Checking the workspace", cancellable: true };
  await vscode.window.withProgress(options, async (progress, cancellation) => {
    const token = randomUUID();
    let shown = 0;
    const listeners = vscode.Disposable.from(
      client.onProgress(WorkDoneProgress.type, token, (value) => {
        if (value.kind !== "report") return;
        const increment = Math.max((value.percentage ?? 0) - shown, 0);
        shown += increment;
        progress.report({ message: withoutLinks(value.message ?? ""), increment });
      }),
      cancellation.onCancellationRequested(() => client.sendNotification(WorkDoneProgressCancelNotification.type, { token })),
    );
    try {
      await client.sendRequest(ExecuteCommandRequest.type, { command: CHECK_WORKSPACE, workDoneToken: token });
    } finally {
      listeners.dispose();
    }
  });
}
