/** The buttons of the walkthrough in package.json. Each does, on a copy of the example, what its step describes. */

import { mkdir, readFile, writeFile } from "node:fs/promises";
import { join, parse } from "node:path";
import * as vscode from "vscode";
import example from "../walkthrough/example.json";
import { messageOf, withoutLinks } from "./errors";
import type { Connection } from "./server/connection";

const VERDICT_MS = 20_000;

export function registerWalkthrough(context: vscode.ExtensionContext, connection: Connection): void {
  const { commands, window } = vscode;

  async function show(isFresh: boolean): Promise<vscode.TextEditor> {
    const uri = vscode.Uri.file(await copyOfExample(context, isFresh));
    const shown = window.tabGroups.all.find(({ tabs }) =>
      tabs.some(({ input }) => input instanceof vscode.TabInputText && input.uri.fsPath === uri.fsPath),
    );
    return window.showTextDocument(uri, { viewColumn: shown?.viewColumn ?? vscode.ViewColumn.Beside, preview: false });
  }

  async function check({ uri }: vscode.TextDocument): Promise<boolean> {
    if (!(await connection.ensureStarted())) return false;
    await commands.executeCommand("skillset-ls.check", uri.toString());
    return true;
  }

  /** Puts the cursor on the example's first error, and acts there. */
  const atError = (act: (uri: vscode.Uri, range: vscode.Range) => Thenable<unknown>) => async () => {
    const { document } = await show(false);
    const { uri } = document;
    if (!firstError(uri)) {
      const verdict = nextVerdict(connection, uri);
      if (!(await check(document))) return;
      await verdict;
    }
    const range = firstError(uri)?.range;
    if (!range) {
      void window.showInformationMessage("This copy of the example has no error. 'Open the Example' gives you a new one.");
      return;
    }
    // The walkthrough may have taken the focus back meanwhile, and editor commands go where the focus is.
    const editor = await show(false);
    await commands.executeCommand("closeMarkersNavigation");
    editor.selection = new vscode.Selection(range.start, range.start);
    editor.revealRange(range, vscode.TextEditorRevealType.InCenter);
    await act(uri, range);
  };

  const steps: Record<string, (() => Promise<unknown>) | undefined> = {
    async open() {
      // The walkthrough, the example and its trace need the whole width.
      await commands.executeCommand("workbench.action.closeSidebar");
      await show(true);
    },
    // A hover would close as soon as the code lenses arrive and move the lines.
    see: atError(() => commands.executeCommand("editor.action.marker.next")),
    step: atError(async (uri, range) => {
      const actions = await commands.executeCommand<vscode.CodeAction[]>("vscode.executeCodeActionProvider", uri, range);
      const stepper = actions.find(({ command }) => command?.command === "skillset-ls.stepTrace")?.command;
      await commands.executeCommand("skillset-ls.stepTrace", stepper?.arguments?.[0]);
    }),
    async fix() {
      await closeNetView();
      await atError(() => commands.executeCommand("editor.action.quickFix"))();
    },
    async property() {
      const editor = await show(false);
      const { document } = editor;
      if (!document.getText().includes(example.property)) {
        await editor.edit((edit) => edit.insert(document.positionAt(Infinity), `\n${example.property}\n`));
      }
      const end = document.positionAt(Infinity);
      editor.selection = new vscode.Selection(end, end);
      editor.revealRange(editor.selection, vscode.TextEditorRevealType.InCenter);
      await document.save();
      await check(document);
    },
  };

  context.subscriptions.push(
    commands.registerCommand("skillset-ls.getStarted", () =>
      commands.executeCommand("workbench.action.openWalkthrough", `${context.extension.id}#start`),
    ),
    commands.registerCommand("skillset-ls.walkthroughStep", async (step: string) => {
      try {
        await steps[step]?.();
        await commands.executeCommand("setContext", `skillset-ls.walkthrough.${step}`, true);
      } catch (error) {
        void window.showErrorMessage(withoutLinks(messageOf(error)));
      }
    }),
  );
}

/** The newest copy. One that the user has changed is never overwritten: a fresh one gets the next number. */
async function copyOfExample(context: vscode.ExtensionContext, isFresh: boolean): Promise<string> {
  const original = await readFile(context.asAbsolutePath(join("dist", example.file)), "utf8");
  const folder = join(context.globalStorageUri.fsPath, "examples");
  const { name, ext } = parse(example.file);
  let newest: { file: string; text: string } | undefined;
  for (let number = 1; ; number++) {
    const file = join(folder, number === 1 ? example.file : `${name}-${number}${ext}`);
    const text = await readFile(file, "utf8").catch(() => undefined);
    if (text !== undefined) {
      const open = vscode.workspace.textDocuments.find(({ uri }) => uri.fsPath === vscode.Uri.file(file).fsPath);
      newest = { file, text: open?.getText() ?? text };
      continue;
    }
    if (newest && (!isFresh || newest.text === original)) return newest.file;
    await mkdir(folder, { recursive: true });
    await writeFile(file, original, { flag: "wx" });
    return file;
  }
}

function closeNetView(): Thenable<unknown> {
  const { tabGroups } = vscode.window;
  const isNetView = ({ input }: vscode.Tab) => input instanceof vscode.TabInputWebview && input.viewType.endsWith("skillset-ls.net");
  return tabGroups.close(tabGroups.all.flatMap(({ tabs }) => tabs.filter(isNetView)));
}

function firstError(uri: vscode.Uri): vscode.Diagnostic | undefined {
  const errors = vscode.languages.getDiagnostics(uri).filter(({ severity }) => severity === vscode.DiagnosticSeverity.Error);
  return errors.sort((a, b) => a.range.start.compareTo(b.range.start))[0];
}

/** Resolves when the file has an error, or its check has ended without one. */
function nextVerdict(connection: Connection, uri: vscode.Uri): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(end, VERDICT_MS);
    const listeners = vscode.Disposable.from(
      vscode.languages.onDidChangeDiagnostics(() => firstError(uri) && end()),
      connection.onStatus((status) => {
        const isOver = status.state !== "checking" && status.state !== "outOfDate";
        if (isOver && !status.errors && vscode.Uri.parse(status.uri).fsPath === uri.fsPath) end();
      }),
    );
    function end(): void {
      clearTimeout(timer);
      listeners.dispose();
      resolve();
    }
  });
}
