import * as vscode from "vscode";
import { activeDocument, type DocumentSelector } from "./languages";
import { onNetFocus } from "./netview";
import type { Connection, ServerPhase } from "./server/connection";
import { labelOf, type StatusLabel, type Status } from "./status";

/** How long the server gets to say whether an edit kept the verdict, so that typing a comment does not flicker. */
const GRACE_MS = 400;

const WITHOUT_SERVER: Record<Exclude<ServerPhase, "running" | "unneeded">, StatusLabel> = {
  starting: { text: "$(loading~spin) Starting…", tooltip: "The skillset-ls server is starting." },
  stopped: {
    text: "$(debug-disconnect) Not checked: no server",
    tooltip: "The skillset-ls server is not running. Click to start or install it.",
    command: "skillset-ls.restart",
    isAlarming: true,
  },
};

/** Shows where the check of the active document stands. */
export class StatusBar implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Left);
  private readonly statuses = new Map<string, Status>();
  private readonly subscriptions: vscode.Disposable[];
  private graceTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly selector: DocumentSelector,
  ) {
    this.item.name = "Model Check";
    this.subscriptions = [
      this.item,
      connection.onStatus((status) => {
        this.statuses.set(vscode.Uri.parse(status.uri).toString(), status);
        this.show();
      }),
      connection.onPhase((phase) => {
        if (phase !== "running") this.statuses.clear();
        this.show();
      }),
      vscode.window.onDidChangeActiveTextEditor(() => this.show()),
      onNetFocus(() => this.show()),
      // A change of language closes and reopens the document.
      vscode.workspace.onDidOpenTextDocument(() => this.show()),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => {
        this.statuses.delete(uri.toString());
        this.show();
      }),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        // Further edits do not extend it, or steady typing would keep an old verdict.
        if (document === activeDocument(selector)) this.graceTimer ??= setTimeout(() => this.show(), GRACE_MS);
      }),
    ];
    this.show();
  }

  dispose(): void {
    clearTimeout(this.graceTimer);
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private show(): void {
    clearTimeout(this.graceTimer);
    this.graceTimer = undefined;
    const document = activeDocument(this.selector);
    const { phase } = this.connection;
    if (!document || phase === "unneeded") return this.item.hide();
    const status = this.statuses.get(document.uri.toString());
    const label = phase === "running" ? labelOf(status, document.version) : WITHOUT_SERVER[phase];
    this.item.text = label.text;
    this.item.tooltip = label.tooltip;
    this.item.command = label.command;
    this.item.backgroundColor = label.isAlarming ? new vscode.ThemeColor("statusBarItem.warningBackground") : undefined;
    this.item.show();
  }
}
