import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { languagesOf, noDocumentMessage } from "../manifest";
import { NetPanel } from "./panel";
import type { Chart, ChartParams, FindingTrace, Net, Replay } from "./protocol";
import { SchedulePanel } from "./schedulePanel";
import { NetSession, type NetServer, type ViewTarget } from "./session";

let panel: NetPanel | undefined;
let schedulePanel: SchedulePanel | undefined;
const focusChanges = new vscode.EventEmitter<void>();

/** Fires when the result of `focusedNetSource` may have changed. */
export const onNetFocus = focusChanges.event;

export function focusedNetSource(): vscode.TextDocument | undefined {
  return panel?.focusedSource;
}

export function registerNetView(context: vscode.ExtensionContext, getClient: () => LanguageClient | undefined): void {
  // The client is looked up for each request, since a restart replaces it.
  const client = (): LanguageClient => {
    const current = getClient();
    if (!current) throw new Error("The skillset-ls server is not running.");
    return current;
  };
  const server: NetServer = {
    net: (params) => client().sendRequest<Net | null>("skillset-ls/net", params),
    step: (params) => client().sendRequest<Replay | null>("skillset-ls/step", params),
  };

  async function open(target: ViewTarget | undefined): Promise<void> {
    if (!target) return askForDocument(context);
    panel ??= new NetPanel(context.extensionUri, { onFocus: () => focusChanges.fire(), onClosed: () => (panel = undefined) });
    await panel.show(vscode.Uri.parse(target.uri), new NetSession(server, target));
  }

  async function openSchedule(target: ChartParams | undefined): Promise<void> {
    if (!target) return askForDocument(context);
    const chart = (params: ChartParams) => client().sendRequest<Chart | null>("skillset-ls/schedule", params);
    schedulePanel ??= new SchedulePanel(context.extensionUri, chart, () => (schedulePanel = undefined));
    await schedulePanel.show(target);
  }

  context.subscriptions.push(
    vscode.commands.registerCommand("skillset-ls.showNet", () => open(targetAtCursor(context, false))),
    vscode.commands.registerCommand("skillset-ls.stepTrace", (finding?: unknown) =>
      open(isTrace(finding) ? { uri: finding.uri, finding, stepping: true } : targetAtCursor(context, true)),
    ),
    vscode.commands.registerCommand("skillset-ls.showSchedule", (finding?: unknown) => {
      const cursor = targetAtCursor(context, false);
      return openSchedule(isSchedule(finding) ? finding : cursor && { uri: cursor.uri, line: cursor.position?.line });
    }),
    { dispose: () => panel?.dispose() },
    { dispose: () => schedulePanel?.dispose() },
  );
}

/** Call this when a check of the file has finished, since a check tells which transitions are dead. */
export function refreshNetView(uri: vscode.Uri): void {
  panel?.refreshSoon(uri);
}

function askForDocument(context: vscode.ExtensionContext): void {
  void vscode.window.showInformationMessage(noDocumentMessage(languagesOf(context)));
}

function targetAtCursor(context: vscode.ExtensionContext, stepping: boolean): ViewTarget | undefined {
  const languages = languagesOf(context);
  // While the panel has the focus, no editor is active.
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const editor = (activeTextEditor ? [activeTextEditor] : visibleTextEditors).find(({ document }) =>
    languages.some(({ id }) => id === document.languageId),
  );
  if (!editor) return undefined;
  const { line, character } = editor.selection.active;
  return { uri: editor.document.uri.toString(), position: { line, character }, stepping };
}

/** A code action passes a finding's trace to the command, while a menu passes the file's URI. */
function isTrace(argument: unknown): argument is FindingTrace {
  return typeof argument === "object" && argument !== null && "steps" in argument && "uri" in argument;
}

function isSchedule(argument: unknown): argument is ChartParams {
  return typeof argument === "object" && argument !== null && "finding" in argument && "uri" in argument;
}
