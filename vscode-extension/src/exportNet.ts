import { homedir } from "node:os";
import { posix } from "node:path";
import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";

interface ExportResult {
  models: string[];
  /** The exported net, which is absent if the file has several models and none was chosen. */
  text?: string | null;
  /** Set if the net has pages, which some tools cannot read. */
  warning?: string | null;
}

/** Each format's name is also its file suffix. */
const FORMATS = [
  { format: "pnml", label: "PNML", description: "for most Petri net tools" },
  { format: "net", label: "Tina", description: "for the Tina toolbox" },
  { format: "dot", label: "DOT", description: "for drawing with Graphviz" },
];

const LAYOUTS = [
  { flat: true, label: "One page", description: "for any tool" },
  { flat: false, label: "Keep the pages", description: "for tools that read nested pages" },
];

export async function exportNet(client: LanguageClient, document: vscode.TextDocument): Promise<void> {
  const chosen = await vscode.window.showQuickPick(FORMATS, { placeHolder: "Export the net as" });
  if (!chosen) return;
  const { format, label } = chosen;
  const uri = client.code2ProtocolConverter.asUri(document.uri);
  const request = (model?: string, flat?: boolean) =>
    vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title: "Exporting the net" }, () =>
      client.sendRequest<ExportResult>("skillset-ls/export", { uri, format, model, flat }),
    );

  let result = await request();
  let model: string | undefined;
  let name = posix.parse(document.uri.path).name;
  if (result.text == null && result.models.length > 0) {
    model = await vscode.window.showQuickPick(result.models, { placeHolder: "Export the net of" });
    if (model === undefined) return;
    result = await request(model);
    name = model.replace(/[^\p{L}\p{N}_-]+/gu, "_");
  }
  if (result.warning) {
    const layout = await vscode.window.showQuickPick(LAYOUTS, { placeHolder: result.warning });
    if (!layout) return;
    if (layout.flat) result = await request(model, true);
  }
  const { text } = result;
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
