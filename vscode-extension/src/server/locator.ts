import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import * as vscode from "vscode";
import { messageOf, withoutLinks } from "../errors";
import { CarriedServer, serverUnpackedIn } from "./carried";
import { bundledWheel, listEnvironments, install, serverIn, pruneEnvironments, type Wheel } from "./environment";
import { findOnPath, resolveSetting, thisMachine } from "./executables";
import { choosePython, probe, pythonCandidates, type Python } from "./python";
import { PROBE_MS, runProgram, type Program } from "./runProgram";

export const SERVER_PATH = "skillset-ls.serverPath";
export const PYTHON_PATH = "skillset-ls.pythonPath";

/** There is no server yet, and downloading its libraries needs the user's consent. */
export interface NeedsDownload {
  /** Why the libraries in the package will not do. */
  reason: string;
}

/** Chooses the server: the setting's, else the one on PATH, else the package's own. */
export class ServerLocator {
  /** The extension's private folder. Every program is run from there, so that none runs in the workspace. */
  readonly storage: string;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly log: vscode.LogOutputChannel,
    private readonly closing: AbortSignal,
  ) {
    this.storage = context.globalStorageUri.fsPath;
  }

  async find(mayInstall: boolean): Promise<Program | NeedsDownload> {
    await mkdir(this.storage, { recursive: true });
    const named = programFromSetting(SERVER_PATH);
    if (named) {
      const program = { command: named, args: [] };
      const fault = await this.whyUnusable(program);
      if (fault) throw new Error(`The setting '${SERVER_PATH}' names ${named}, which does not work. ${fault}`);
      return program;
    }
    const onPath = findOnPath("skillset-ls", thisMachine).map((command) => ({ command, args: [] }));
    return (await this.firstWorking(onPath)) ?? this.privateServer(mayInstall);
  }

  private async privateServer(mayInstall: boolean): Promise<Program | NeedsDownload> {
    const { version } = this.context.extension.packageJSON as { version: string };
    const wheel = await bundledWheel(this.context.asAbsolutePath("dist/server"), version);
    await pruneEnvironments(this.storage);
    const installed = (await listEnvironments(this.storage)).filter(({ stamp }) => stamp);
    const current = installed.filter(({ stamp }) => stamp === wheel.stamp);
    const ready = await this.firstWorking(current.map(({ folder }) => serverIn(folder)));
    if (ready) return ready;
    const carried = await CarriedServer.of(this.context.extensionPath, wheel);
    const unpacked = carried && (await this.unpacked(carried));
    if (unpacked) return unpacked;
    const reason = carried
      ? `This package's libraries are for ${carried.scope}, and no Python here can load them.`
      : "This package carries no libraries.";
    try {
      const python = await this.pythonWithVenv();
      // An earlier install is consent to upgrade or repair it.
      return mayInstall || installed.length > 0 ? await this.install(python, wheel) : { reason };
    } catch (error) {
      const older = await this.firstWorking(installed.map(({ folder }) => serverIn(folder)));
      if (!older && error instanceof vscode.CancellationError) throw error;
      if (!older) throw new Error(`${messageOf(error)} ${reason}`, { cause: error });
      void vscode.window.showWarningMessage(withoutLinks(`The previous server stays in use. ${messageOf(error)}`));
      return older;
    }
  }

  /** The package's server, on the first Python that can load its libraries. */
  private async unpacked(carried: CarriedServer): Promise<Program | undefined> {
    const tried = new Set<string>();
    for (const command of pythonCommands()) {
      try {
        const python = await probe(command, this.storage);
        if (tried.has(python.kind)) continue;
        tried.add(python.kind);
        // Each kind has its own folder, so that a window on one Python never prunes the server of another.
        const storage = join(this.storage, python.kind);
        await mkdir(storage, { recursive: true });
        await pruneEnvironments(storage);
        const current = (await listEnvironments(storage)).filter(({ stamp }) => stamp && stamp === carried.stampFor(python));
        const ready = await this.firstWorking(current.map(({ folder }) => serverUnpackedIn(folder, python)));
        return ready ?? serverUnpackedIn(await carried.unpack(python, storage, this.closing), python);
      } catch (error) {
        if (this.closing.aborted) throw new vscode.CancellationError();
        this.log.warn(`The package's libraries do not run on ${command}. ${messageOf(error)}`);
      }
    }
    return undefined;
  }

  private pythonWithVenv(): Promise<Python> {
    return choosePython(pythonCommands(), process.platform, (command) => probe(command, this.storage));
  }

  private async install(python: Python, wheel: Wheel): Promise<Program> {
    const options = { location: vscode.ProgressLocation.Notification, title: "Installing skillset-ls", cancellable: true };
    return vscode.window.withProgress(options, async (progress, token) => {
      const cancelling = new AbortController();
      token.onCancellationRequested(() => cancelling.abort());
      this.log.info(`Installing ${wheel.file} with ${python.executable}.`);
      progress.report({ message: "making a private Python environment" });
      const onOutput = (text: string) => {
        this.log.info(text.trimEnd());
        const library = /^Collecting ([\w.-]+)/m.exec(text)?.[1];
        if (library) progress.report({ message: `fetching ${library}` });
        if (text.includes("Installing collected")) progress.report({ message: "unpacking" });
      };
      try {
        const signal = AbortSignal.any([cancelling.signal, this.closing]);
        return serverIn(await install(python.executable, wheel, this.storage, { signal, onOutput }));
      } catch (error) {
        if (token.isCancellationRequested) throw new vscode.CancellationError();
        const reason = messageOf(error).replace(/\.?$/, ".");
        const isOffline = reason.includes("No matching distribution");
        const advice = isOffline ? " Check that pip can reach its package index, through your proxy if you have one." : "";
        throw new Error(`skillset-ls could not be installed. ${reason}${advice}`, { cause: error });
      }
    });
  }

  private async firstWorking(programs: Program[]): Promise<Program | undefined> {
    for (const program of programs) {
      const fault = await this.whyUnusable(program);
      if (!fault) return program;
      this.log.warn(`Passing over ${program.command}, which does not work. ${fault}`);
    }
    return undefined;
  }

  private async whyUnusable(program: Program): Promise<string | undefined> {
    try {
      const args = [...program.args, "--version"];
      const version = await runProgram({ ...program, args }, { cwd: this.storage, timeout: PROBE_MS });
      return /^skillset-ls /m.test(version) ? undefined : "It is some other program than skillset-ls.";
    } catch (error) {
      return messageOf(error);
    }
  }
}

function pythonCommands(): string[] {
  const named = programFromSetting(PYTHON_PATH);
  return named ? [named] : pythonCandidates(thisMachine);
}

/** VS Code itself withholds an untrusted folder's values, as package.json asks. */
function programFromSetting(key: string): string | undefined {
  const folder = vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath : undefined;
  return resolveSetting(key, vscode.workspace.getConfiguration().get(key), thisMachine, folder);
}
