/** What the panels of the net and of the schedule share. */

import * as vscode from "vscode";
import { messageOf, withoutLinks } from "../errors";
import { pageHtml } from "./page";

export const REFRESH_DELAY_MS = 250;

/** `script` is the name of a bundle in dist/. */
export function createPanel(extensionUri: vscode.Uri, viewType: string, title: string, script: string): vscode.WebviewPanel {
  const dist = vscode.Uri.joinPath(extensionUri, "dist");
  const panel = vscode.window.createWebviewPanel(viewType, title, vscode.ViewColumn.Beside, {
    enableScripts: true,
    enableForms: false,
    localResourceRoots: [dist],
    retainContextWhenHidden: true,
  });
  const url = (name: string) => panel.webview.asWebviewUri(vscode.Uri.joinPath(dist, name)).toString();
  panel.webview.html = pageHtml(url(script), url("webview.css"));
  return panel;
}

export async function saveSvg(source: vscode.Uri, title: string, svg: string): Promise<void> {
  const name = `${title.replace(/[^\p{L}\p{N}_-]+/gu, "_")}.svg`;
  const target = await vscode.window.showSaveDialog({
    ...(source.scheme === "untitled" ? {} : { defaultUri: vscode.Uri.joinPath(source, "..", name) }),
    filters: { "SVG image": ["svg"] },
  });
  if (target) await vscode.workspace.fs.writeFile(target, Buffer.from(svg, "utf8"));
}

export function showError(error: unknown): void {
  void vscode.window.showErrorMessage(withoutLinks(`The view failed: ${messageOf(error)}`));
}
