import * as vscode from "vscode";
import { documentOf } from "../documents";
import type { ViewMessage } from "./protocol";
import { followRenames, type DrawnFile } from "./renames";
import type { NetSession } from "./session";
import { revealSource, SourceHighlight } from "./sourceHighlight";
import { createPanel, REFRESH_DELAY_MS, saveSvg, showError } from "./webviewPanel";

/** The one panel for a net. It carries messages between a session, the webview and the editor. */
export class NetPanel implements vscode.Disposable {
  private readonly panel: vscode.WebviewPanel;
  private readonly highlight = new SourceHighlight();
  private shown: (DrawnFile & { session: NetSession }) | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    extensionUri: vscode.Uri,
    private readonly events: { onFocus(): void; onClosed(): void },
  ) {
    this.panel = createPanel(extensionUri, "skillset-ls.net", "Petri net", "webview.js");
    const listeners = vscode.Disposable.from(
      this.highlight,
      followRenames(() => this.shown, (uri) => void this.moveTo(uri).catch(showError)),
      this.panel.onDidChangeViewState(() => events.onFocus()),
      this.panel.webview.onDidReceiveMessage((message: ViewMessage) => this.receive(message).catch(showError)),
      vscode.workspace.onDidSaveTextDocument(({ uri }) => {
        this.refreshSoon(uri);
      }),
      vscode.languages.onDidChangeDiagnostics(({ uris }) => {
        for (const uri of uris) this.refreshSoon(uri);
      }),
    );
    this.panel.onDidDispose(() => {
      clearTimeout(this.timer);
      this.shown = undefined;
      listeners.dispose();
      events.onClosed();
      events.onFocus();
    });
  }

  /** The document that is drawn, if it is open and the panel is the active editor. */
  get focusedSource(): vscode.TextDocument | undefined {
    return this.shown && this.panel.active ? documentOf(this.shown.uri) : undefined;
  }

  async show(uri: vscode.Uri, session: NetSession): Promise<void> {
    this.shown = { uri, text: undefined, session };
    this.panel.reveal(this.panel.viewColumn);
    this.events.onFocus();
    await session.refresh();
    this.draw();
  }

  /** Redraws after a short delay, if `uri` is the file that the panel shows. */
  refreshSoon(uri: vscode.Uri): void {
    if (uri.toString() !== this.shown?.uri.toString()) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.refresh(), REFRESH_DELAY_MS);
  }

  dispose(): void {
    this.panel.dispose();
  }

  private async moveTo(uri: vscode.Uri): Promise<void> {
    if (!this.shown) return;
    this.shown.uri = uri;
    this.shown.session.moveTo(uri.toString());
    // The server knows only open documents, and a renamed file's tab may be hidden.
    await vscode.workspace.openTextDocument(uri);
    this.events.onFocus();
    this.refreshSoon(uri);
  }

  private async refresh(): Promise<void> {
    await this.shown?.session.refresh();
    this.draw();
  }

  private draw(): void {
    if (!this.shown) return;
    const { scene } = this.shown.session;
    this.shown.text = documentOf(this.shown.uri)?.getText() ?? this.shown.text;
    if (scene.net) this.panel.title = `${scene.stepping ? "Trace" : "Net"}: ${scene.net.model}`;
    this.highlight.mark(this.shown.uri, this.shown.session.rangeIn(documentOf(this.shown.uri)?.version));
    void this.panel.webview.postMessage(scene);
  }

  private async receive(message: ViewMessage): Promise<void> {
    if (!this.shown) return;
    const { uri, session } = this.shown;
    const panelColumn = this.panel.viewColumn;
    if (message.type === "ready") {
      this.draw();
    } else if (message.type === "reveal") {
      await revealSource(uri, message.range, { panelColumn, moveCursor: true });
    } else if (message.type === "export") {
      await saveSvg(uri, session.scene.net?.model ?? "net", message.svg);
    } else {
      await session.handle(message);
      this.draw();
      const range = session.rangeIn(documentOf(uri)?.version);
      if (range) await revealSource(uri, range, { panelColumn, moveCursor: false });
    }
  }
}
