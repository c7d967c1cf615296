import { homedir } from "node:os";
import { posix } from "node:path";
import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";

interface ExportResult {
  models: string[];
  /** The exported net, which is absent if the file has several models and none was chosen. */
  text?: string | null;
}

/** Each format's name is also its file suffix. */
const FORMATS = [
  { format: "pnml", label: "PNML", description: "for most Petri net tools" },
  { format: "net", label: "Tina", description: "for the Tina toolbox" },
  { format: "dot", label: "DOT", description: "for drawing with Graphviz" },
];

export async function exportNet(client: LanguageClient, document: vscode.TextDocument): Promise<void> {
  const chosen = await vscode.window.showQuickPick(FORMATS, { placeHolder: "Export the net as" });
  if (!chosen) return;
  const { format, label } = chosen;
  const uri = client.code2ProtocolConverter.asUri(document.uri);
  const request = (model?: string) =>
    vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title: "Exporting the net" }, () =>
      client.sendRequest<ExportResult>("skillset-ls/export", { uri, format, model }),
    );

  const first = await request();
  let text = first.text;
  let name = posix.parse(document.uri.path).name;
  if (text == null && first.models.length > 0) {
    const model = await vscode.window.showQuickPick(first.models, { placeHolder: "Export the net of" });
    if (model === undefined) return;
    text = (await request(model)).text;
    name = model.replace(/[^\p{L}\p{N}_-]+/gu, "_");
  }
  if (text == null) throw new Error("There is no net to export: this file declares no model.");

  const target = await vscode.window.showSaveDialog({
    title: `Export the net as ${label}`,
    defaultUri: vscode.Uri.joinPath(folderOf(document), `${name}.${format}`),
    filters: { [label]: [format] },
  });
  if (!target) return;
  await vscode.workspace.fs.writeFile(target, Buffer.from(text));
  vscode.window.setStatusBarMessage(`Exported ${posix.basename(target.path)}`, 5000);
}

function folderOf(document: vscode.TextDocument): vscode.Uri {
  if (!document.isUntitled) return vscode.Uri.joinPath(document.uri, "..");
  return vscode.workspace.workspaceFolders?.[0]?.uri ?? vscode.Uri.file(homedir());
}
