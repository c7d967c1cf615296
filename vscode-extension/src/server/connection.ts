import * as vscode from "vscode";
import { CodeLensRequest, LanguageClient, State, type StaticFeature } from "vscode-languageclient/node";
import { ownCheckWorkspace } from "../checkWorkspace";
import { messageOf, withoutLinks } from "../errors";
import type { DocumentSelector } from "../languages";
import { LensRefresher } from "../lensRefresher";
import { middleware } from "../middleware";
import { STATUS_NOTIFICATION, type Status } from "../status";
import { ServerLocator, PYTHON_PATH, SERVER_PATH } from "./locator";
import type { Program } from "./runProgram";

export type ServerPhase = "unneeded" | "starting" | "running" | "stopped";

const SECTION = "skillset-ls";

const statusCapability: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = { ...(capabilities.experimental as object | undefined), [STATUS_NOTIFICATION]: true };
  },
  initialize() {},
  getState: () => ({ kind: "static" }),
  clear() {},
};

/** Starts and stops the server, one change at a time. */
export class Connection {
  private readonly phases = new vscode.EventEmitter<ServerPhase>();
  private readonly statuses = new vscode.EventEmitter<Status>();
  readonly onPhase = this.phases.event;
  readonly onStatus = this.statuses.event;
  phase: ServerPhase = "unneeded";

  private readonly log = vscode.window.createOutputChannel("skillset-ls", { log: true });
  private readonly closing = new AbortController();
  private readonly locator: ServerLocator;
  private current?: LanguageClient;
  private restartQueue = Promise.resolve();

  constructor(
    context: vscode.ExtensionContext,
    private readonly selector: DocumentSelector,
  ) {
    this.locator = new ServerLocator(context, this.log, this.closing.signal);
    const lensRefresher = new LensRefresher(() => this.refreshLenses());
    const restartIfNeeded = () => void (this.phase !== "unneeded" && this.restart());
    context.subscriptions.push(
      lensRefresher,
      this.onStatus(() => lensRefresher.schedule()),
      vscode.workspace.onDidGrantWorkspaceTrust(restartIfNeeded),
      vscode.workspace.onDidChangeConfiguration((change) => {
        if ([SERVER_PATH, PYTHON_PATH].some((key) => change.affectsConfiguration(key))) restartIfNeeded();
      }),
    );
  }

  get client(): LanguageClient | undefined {
    return this.current?.isRunning() ? this.current : undefined;
  }

  /** Starts the server if need be. If there is still no client, the user has been told why. */
  async ensureStarted(): Promise<LanguageClient | undefined> {
    await (["unneeded", "stopped"].includes(this.phase) ? this.restart() : this.restartQueue);
    return this.client;
  }

  restart(mayInstall = false): Promise<void> {
    if (this.phase === "unneeded") this.setPhase("starting");
    return (this.restartQueue = this.restartQueue.then(async () => {
      await this.stop();
      if (this.closing.signal.aborted) return;
      this.setPhase("starting");
      // Questions are not awaited: one that is never answered must not hold up the next restart.
      try {
        const found = await this.locator.find(mayInstall);
        if ("command" in found) return await this.start(found);
        void this.offerInstall(found.reason);
      } catch (error) {
        if (!(error instanceof vscode.CancellationError)) void this.showStartError(error, mayInstall);
      }
      this.setPhase("stopped");
    }));
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.restartQueue;
    await this.stop();
  }

  private async start({ command, args, env }: Program): Promise<void> {
    this.log.info(`Starting ${command}.`);
    const client = (this.current = new LanguageClient(
      SECTION,
      { command, args: [...args, "serve"], options: { cwd: this.locator.storage, env } },
      {
        documentSelector: this.selector,
        outputChannel: this.log,
        middleware,
        // The server also asks for the settings, but checks with its defaults if a busy editor is slow to answer.
        initializationOptions: () => vscode.workspace.getConfiguration(SECTION),
      },
    ));
    client.registerFeatures([statusCapability, ownCheckWorkspace]);
    client.onNotification(STATUS_NOTIFICATION, (status: Status) => this.statuses.fire(status));
    // The client also restarts a server that has died.
    client.onDidChangeState(({ newState }) => {
      if (client !== this.current) return;
      this.setPhase(newState === State.Running ? "running" : newState === State.Starting ? "starting" : "stopped");
    });
    await client.start();
  }

  private async stop(): Promise<void> {
    const client = this.current;
    this.current = undefined;
    // The client kills a server that does not answer its request to shut down.
    await client?.dispose().catch((error) => this.log.warn(messageOf(error)));
  }

  private refreshLenses(): void {
    const lenses = this.client?.getFeature(CodeLensRequest.method);
    const providers = vscode.window.visibleTextEditors.map(({ document }) => lenses?.getProvider(document));
    for (const provider of new Set(providers)) provider?.onDidChangeCodeLensEmitter.fire();
  }

  private setPhase(phase: ServerPhase): void {
    this.phase = phase;
    this.phases.fire(phase);
  }

  private async offerInstall(reason: string): Promise<void> {
    const answer = await vscode.window.showInformationMessage(
      `Checking this file needs the skillset-ls server. ${reason} ` +
        "Install the server in a private folder of this extension? pip will download its libraries.",
      "Install",
      "Open Settings",
    );
    if (answer === "Install") await this.restart(true);
    if (answer === "Open Settings") await openSettings();
  }

  private async showStartError(error: unknown, mayInstall: boolean): Promise<void> {
    const message = messageOf(error);
    this.log.error(message);
    const answer = await vscode.window.showErrorMessage(withoutLinks(message), "Try Again", "Open Settings", "Show Log");
    if (answer === "Try Again") await this.restart(mayInstall);
    if (answer === "Open Settings") await openSettings();
    if (answer === "Show Log") this.log.show();
  }
}

function openSettings(): Thenable<unknown> {
  return vscode.commands.executeCommand("workbench.action.openSettings", `${SECTION} path`);
}
