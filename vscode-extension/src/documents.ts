import * as vscode from "vscode";

/** The open document with this URI, which must be spelt as VS Code does. */
export function documentOf(uri: vscode.Uri | string): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri.toString());
}
