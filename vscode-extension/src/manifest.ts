/** The languages are listed in package.json alone, and the code learns them from here. */

import type * as vscode from "vscode";

export interface Language {
  id: string;
  /** The first alias is the name that VS Code shows. */
  aliases?: string[];
}

export function languagesOf(context: vscode.ExtensionContext): Language[] {
  return (context.extension.packageJSON as { contributes: { languages: Language[] } }).contributes.languages;
}

/** What to tell a user who runs a command with no file that it could apply to. */
export function noDocumentMessage(languages: Language[]): string {
  const names = languages.map(({ id, aliases }) => aliases?.[0] ?? id);
  const choices = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(names);
  return `This command needs a file in ${choices}. Click in one, then run it again.`;
}
