import * as vscode from "vscode";
import type { Range } from "./protocol";

/** The editor's side of the view: going to a clause, and marking the one that has just fired. */
export class SourceHighlight implements vscode.Disposable {
  private readonly decoration = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("editor.stackFrameHighlightBackground"),
    border: "1px solid",
    borderColor: new vscode.ThemeColor("focusBorder"),
    borderRadius: "2px",
    overviewRulerColor: new vscode.ThemeColor("focusBorder"),
    overviewRulerLane: vscode.OverviewRulerLane.Full,
  });
  private marked: { uri: string; range: vscode.Range } | undefined;
  private readonly listeners = [
    vscode.window.onDidChangeVisibleTextEditors(() => {
      this.paint();
    }),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0 && document.uri.toString() === this.marked?.uri) this.mark(document.uri);
    }),
  ];

  /** Highlights the range, or clears the highlight if there is none. */
  mark(uri: vscode.Uri, range?: Range | null): void {
    this.marked = range ? { uri: fileOf(range, uri).toString(), range: editorRange(range) } : undefined;
    this.paint();
  }

  dispose(): void {
    vscode.Disposable.from(this.decoration, ...this.listeners).dispose();
  }

  private paint(): void {
    const { marked } = this;
    for (const editor of vscode.window.visibleTextEditors) {
      editor.setDecorations(this.decoration, marked?.uri === editor.document.uri.toString() ? [marked.range] : []);
    }
  }
}

/** Shows the range in any column but the panel's. The focus stays in the panel, so its keys go on working. */
export async function revealSource(
  drawn: vscode.Uri,
  range: Range,
  options: { panelColumn: vscode.ViewColumn | undefined; moveCursor: boolean },
): Promise<void> {
  const uri = fileOf(range, drawn);
  const editor =
    vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri.toString()) ??
    (await vscode.window.showTextDocument(uri, {
      viewColumn: options.panelColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One,
      preserveFocus: true,
      // A preview would take the tab of the file that is drawn, and the server would forget that file.
      preview: false,
    }));
  const target = editorRange(range);
  if (options.moveCursor) editor.selection = new vscode.Selection(target.end, target.start);
  editor.revealRange(target, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}

function fileOf(range: Range, drawn: vscode.Uri): vscode.Uri {
  return range.uri === undefined ? drawn : vscode.Uri.parse(range.uri);
}

function editorRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}
