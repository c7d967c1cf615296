import * as vscode from "vscode";
import { documentOf } from "../documents";
import type { ChartMessage, ChartParams } from "./protocol";
import { type DrawnFile, followRenames } from "./renames";
import { type ChartServer, ScheduleSession } from "./scheduleSession";
import { revealSource } from "./sourceHighlight";
import { createPanel, REFRESH_DELAY_MS, saveSvg, showError } from "./webviewPanel";

/** The one panel for a schedule. It carries messages between a session, the webview and the editor. */
export class SchedulePanel implements vscode.Disposable {
  private readonly panel: vscode.WebviewPanel;
  private shown: (DrawnFile & { session: ScheduleSession }) | undefined;
  /** Known once the webview has loaded. */
  private width: number | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    extensionUri: vscode.Uri,
    private readonly server: ChartServer,
    onClosed: () => void,
  ) {
    this.panel = createPanel(extensionUri, "skillset-ls.schedule", "Schedule", "schedule.js");
    const listeners = vscode.Disposable.from(
      followRenames(() => this.shown, (uri) => void this.moveTo(uri).catch(showError)),
      this.panel.webview.onDidReceiveMessage((message: ChartMessage) => this.receive(message).catch(showError)),
      // The finding may lie in any file.
      vscode.languages.onDidChangeDiagnostics(() => {
        clearTimeout(this.timer);
        this.timer = setTimeout(() => void this.update(), REFRESH_DELAY_MS);
      }),
    );
    this.panel.onDidDispose(() => {
      clearTimeout(this.timer);
      this.shown = undefined;
      listeners.dispose();
      onClosed();
    });
  }

  async show(target: ChartParams): Promise<void> {
    const session = new ScheduleSession(this.server, { ...target, width: this.width });
    this.shown = { uri: vscode.Uri.parse(target.uri), text: undefined, session };
    this.panel.reveal(this.panel.viewColumn);
    await this.update();
  }

  dispose(): void {
    this.panel.dispose();
  }

  private async moveTo(uri: vscode.Uri): Promise<void> {
    if (this.shown) this.shown.uri = uri;
    await vscode.workspace.openTextDocument(uri);
    await this.update({ uri: uri.toString() });
  }

  private async update(change?: Partial<ChartParams>): Promise<void> {
    await this.shown?.session.update(change);
    if (!this.shown) return;
    const { scene } = this.shown.session;
    this.shown.text = documentOf(this.shown.uri)?.getText() ?? this.shown.text;
    this.panel.title = scene.chart ? `Schedule: ${scene.chart.subject}` : "Schedule";
    void this.panel.webview.postMessage(scene);
  }

  private async receive(message: ChartMessage): Promise<void> {
    if (!this.shown) return;
    const { uri, session } = this.shown;
    if (message.type === "reveal") {
      // An edit may have moved the source since the chart was drawn.
      const drawn = session.scene.chart;
      await this.update();
      const { chart } = session.scene;
      const range = (chart?.svg === drawn?.svg ? chart : drawn)?.ranges[message.bar];
      if (range) await revealSource(uri, range, { panelColumn: this.panel.viewColumn, moveCursor: true });
    } else if (message.type === "export") {
      const svg = await session.standaloneSvg();
      if (svg) await saveSvg(uri, session.scene.chart?.subject ?? "schedule", svg);
    } else {
      this.width = message.change.width ?? this.width;
      await this.update(message.change);
    }
  }
}
