import * as vscode from "vscode";
import { languagesOf } from "./manifest";
import { focusedNetSource } from "./netview";

export type DocumentSelector = { language: string; scheme: string }[];

/** Tells the menus of package.json which languages they apply to, and gives the documents that the server checks. */
export function registerLanguages(context: vscode.ExtensionContext): DocumentSelector {
  const ids = languagesOf(context).map(({ id }) => id);
  void vscode.commands.executeCommand("setContext", "skillset-ls.languages", ids);
  // Other schemes hold copies, such as the old side of a diff, whose findings would be noise.
  return ids.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme })));
}

/** The active editor's document, or the one that the focused net view draws, if the server checks it. */
export function activeDocument(selector: DocumentSelector): vscode.TextDocument | undefined {
  const document = vscode.window.activeTextEditor?.document ?? focusedNetSource();
  return document && vscode.languages.match(selector, document) ? document : undefined;
}
