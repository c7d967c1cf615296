/** What VS Code can do better than the protocol says: rendered explanations, and fixes that edit another file. */

import * as vscode from "vscode";
import { TextDocumentEdit, type Middleware } from "vscode-languageclient/node";
import { documentOf } from "./documents";

const SHOW_EXPLANATION = "skillset-ls.showExplanation";
const SAVE_FIXED = "skillset-ls.saveFixedFiles";

export const middleware: Middleware = {
  handleDiagnostics(uri, diagnostics, next) {
    for (const { code } of diagnostics) {
      if (typeof code !== "object") continue;
      code.target = vscode.Uri.from({ scheme: "command", path: SHOW_EXPLANATION, query: JSON.stringify([code.target.path]) });
    }
    next(uri, diagnostics);
  },
  async provideCodeActions(document, range, context, token, next) {
    const actions = await next(document, range, context, token);
    for (const action of actions ?? []) {
      if (!(action instanceof vscode.CodeAction) || action.command) continue;
      const others = action.edit?.entries().map(([uri]) => uri.toString()).filter((uri) => uri !== document.uri.toString());
      if (others?.length) action.command = { title: "Save", command: SAVE_FIXED, arguments: others };
    }
    return actions;
  },
  window: {
    // The server shows no other document than an explanation.
    async showDocument({ uri }) {
      await showExplanation(vscode.Uri.parse(uri).path);
      return { success: true };
    },
  },
  workspace: {
    async handleApplyEdit(params, next) {
      const edits = params.edit.documentChanges?.filter((change) => TextDocumentEdit.is(change)) ?? [];
      const files = edits.map(({ textDocument }) => vscode.Uri.parse(textDocument.uri).toString());
      const active = vscode.window.activeTextEditor?.document.uri.toString();
      const clean = files.filter((uri) => uri !== active && !documentOf(uri)?.isDirty);
      const result = await next(params, new vscode.CancellationTokenSource().token);
      await saveFixed(...clean);
      return result;
    },
  },
};

export function registerMiddlewareCommands(context: vscode.ExtensionContext): void {
  context.subscriptions.push(
    vscode.commands.registerCommand(SHOW_EXPLANATION, showExplanation),
    vscode.commands.registerCommand(SAVE_FIXED, saveFixed),
  );
}

async function showExplanation(path: string): Promise<void> {
  const uri = vscode.Uri.from({ scheme: "file", path });
  // The extension that renders Markdown can be disabled.
  await vscode.commands.executeCommand("markdown.showPreviewToSide", uri).then(undefined, () => vscode.window.showTextDocument(uri));
}

/** A check reads other files from disk, so a fix in one has no effect until it is saved. They had no unsaved changes. */
async function saveFixed(...uris: string[]): Promise<void> {
  if (vscode.workspace.getConfiguration("files.refactoring").get("autoSave") === false) return;
  for (const document of uris.map(documentOf)) if (document?.isDirty && !document.isUntitled) await document.save();
}
