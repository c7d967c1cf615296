/**
 * Drives a real VS Code: code-server, in headless Chromium.
 *
 * Each action returns only once its effect can be seen, so that the next key cannot overtake it. None waits for a time,
 * and none tries twice.
 */

import { execFile, spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, delimiter, dirname, join } from "node:path";
import { promisify } from "node:util";
import { chromium, type Browser, type FrameLocator, type Locator, type Page } from "playwright-core";
import { findOnPath, thisMachine } from "../../src/server/executables";

export const extensionRoot = join(import.meta.dirname, "../..");
const exec = promisify(execFile);

const QUIET_SETTINGS = {
  "telemetry.telemetryLevel": "off",
  "workbench.startupEditor": "none",
  "workbench.enableExperiments": false,
  "files.autoSave": "off",
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "git.enabled": false,
  "json.schemaDownload.enable": false,
  "remote.autoForwardPorts": false,
  "security.workspace.trust.startupPrompt": "never",
  "editor.minimap.enabled": false,
  "editor.stickyScroll.enabled": false,
};

const OFFLINE_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

export interface Setup {
  settings?: Record<string, unknown>;
  /** Leaves the folder untrusted, and takes skillset-ls off PATH. */
  isNewcomer?: boolean;
  /** Folders to put first on PATH, and other variables. */
  path?: string[];
  env?: NodeJS.ProcessEnv;
  viewport?: { width: number; height: number };
}

function onPath(...names: string[]): string {
  const [found] = names.flatMap((name) => findOnPath(name, thisMachine));
  if (!found) throw new Error(`This test needs ${names.join(" or ")} on PATH.`);
  return found;
}

export class Editor {
  private readonly folder = mkdtempSync(join(tmpdir(), "skillset-ls-e2e-"));
  readonly workspace = join(this.folder, "robots");
  readonly storage = join(this.folder, "data/User/globalStorage/skillset-ls.skillset-ls");
  readonly extensions = join(this.folder, "extensions");
  page!: Page;
  private server?: ChildProcess;
  private browser?: Browser;

  constructor(private readonly setup: Setup = {}) {
    cpSync(join(extensionRoot, "../examples"), this.workspace, { recursive: true });
    write(join(this.folder, "data/User/settings.json"), JSON.stringify({ ...QUIET_SETTINGS, ...setup.settings }));
  }

  /** Installs the .vsix in a new profile, and opens a copy of the examples. */
  async start(file: string): Promise<void> {
    const { isNewcomer, viewport = { width: 1400, height: 900 } } = this.setup;
    const home = (await exec(join(extensionRoot, "scripts/install-code-server.sh"))).stdout.trim();
    const args = [join(home, "out/node/entry.js"), "--disable-telemetry", "--disable-update-check"];
    args.push("--config", join(this.folder, "config.yaml"));
    args.push("--user-data-dir", join(this.folder, "data"), "--extensions-dir", this.extensions);
    const env = { ...process.env, ...this.setup.env, EXTENSIONS_GALLERY: "{}", XDG_DATA_HOME: this.folder, PATH: this.path() };
    await exec(process.execPath, [...args, "--install-extension", join(extensionRoot, "skillset-ls.vsix")], { env });

    args.push("--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-proxy");
    if (!isNewcomer) args.push("--disable-workspace-trust");
    // With this mark, VS Code keeps the given PATH and does not ask a login shell for one.
    this.server = spawn(process.execPath, args, { env: { ...env, VSCODE_CLI: "1" }, detached: true });
    const url = await listening(this.server);

    this.browser = await chromium.launch({ executablePath: onPath("chromium", "chromium-browser", "google-chrome"), args: OFFLINE_FLAGS });
    this.page = await this.browser.newPage({ viewport, locale: "en-US" });
    this.page.setDefaultTimeout(45_000);
    const payload = JSON.stringify([["openFile", `vscode-remote://${url.host}${join(this.workspace, file)}`]]);
    await this.page.goto(`${url.origin}/?${new URLSearchParams({ folder: this.workspace, payload }).toString()}`);
    await this.page.locator(".view-line").first().waitFor();
  }

  async close(): Promise<void> {
    await this.browser?.close();
    if (this.server?.pid && this.server.exitCode === null) {
      process.kill(-this.server.pid, "SIGKILL");
      await once(this.server, "exit");
    }
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Changes a setting through the Settings editor. */
  async set(key: string, value: string): Promise<void> {
    await this.command("Preferences: Open Settings (UI)");
    await this.page.locator(".settings-editor .monaco-editor.focused").waitFor();
    await this.page.keyboard.insertText(`@id:${key}`);
    await this.page.locator(`.setting-item-contents[data-key="${key}"] input`).fill(value);
    await this.page.locator(`.setting-item-contents.is-configured[data-key="${key}"]`).waitFor();
  }

  read(file: string): string {
    return readFileSync(join(this.workspace, file), "utf8");
  }

  write(file: string, text: string): void {
    write(join(this.workspace, file), text);
  }

  /** The picture includes the list of notifications, since they may have faded by the time that a test gives up. */
  async keepScreenshot(name: string): Promise<void> {
    await this.page.locator('[id="status.notifications"]').click();
    await this.page.screenshot({ path: join(extensionRoot, "test-results", `${name.replace(/\W+/g, "-")}.png`) });
  }

  get statusItem(): Locator {
    return this.page.locator('[id="skillset-ls.skillset-ls.status"]');
  }

  readonly status = async (): Promise<string> =>
    (await this.statusItem.isVisible()) ? (await this.statusItem.innerText()).trim() : "";

  readonly firstLens = (): Promise<string> => this.lenses.first().innerText();

  async closeNetView(): Promise<void> {
    await this.page.locator(".editor-group-container").last().locator(".tab").click({ button: "middle" });
    // A key that is pressed while the webview still has the focus would be lost with it.
    await this.page.locator("iframe.webview").waitFor({ state: "detached" });
    await this.focusedEditor.waitFor();
  }

  get netView(): FrameLocator {
    return this.page.frameLocator('iframe.webview[src*="extensionId=skillset-ls"]').frameLocator("#active-frame");
  }

  private get lenses(): Locator {
    return this.page.locator(".codelens-decoration:visible");
  }

  private get focusedEditor(): Locator {
    return this.page.locator(".editor-instance .monaco-editor.focused");
  }

  get squiggles(): Locator {
    return this.page.locator(".squiggly-error");
  }

  /** The findings of a file, as a row of the Problems panel. */
  problemsOf(file: string): Locator {
    return this.page.locator(".markers-panel .resource-label-container", { hasText: file });
  }

  notification(text: string | RegExp): Locator {
    return this.page.locator(".notification-toast", { hasText: text });
  }

  async command(title: string): Promise<void> {
    await this.page.keyboard.press("F1");
    await this.pick(`>${title}`, title);
  }

  async pick(typed: string, shown = typed): Promise<void> {
    await this.page.locator(".quick-input-box input:visible").fill(typed);
    await this.page.locator(".quick-input-list .monaco-list-row.focused:visible", { hasText: shown }).waitFor();
    await this.page.keyboard.press("Enter");
  }

  /** Opens a file by its path, since the Explorer's rows move when a file is written. */
  async open(file: string): Promise<void> {
    await this.page.keyboard.press("F1");
    await this.pick(join(this.workspace, file), basename(file));
    await this.focusedEditor.and(this.page.locator(`[data-uri$="/${file}"]`)).waitFor();
  }

  /** Renames the active editor's file in the Explorer. */
  async rename(name: string): Promise<void> {
    await this.command("File: Reveal Active File in Explorer View");
    await this.page.locator(".explorer-folders-view .monaco-list:focus .monaco-list-row.focused").waitFor();
    await this.page.keyboard.press("F2");
    await this.page.locator(".explorer-item input").fill(name);
    await this.page.keyboard.press("Enter");
    await this.page.locator(`.editor-instance .monaco-editor[data-uri$="/${name}"]`).waitFor();
  }

  /** Puts the cursor just inside the first occurrence of `text` in the file, which is open and saved. */
  async goTo(file: string, text: string): Promise<void> {
    const source = this.read(file);
    if (!source.includes(text)) throw new Error(`${file} does not hold ${JSON.stringify(text)}.`);
    const lines = source.slice(0, source.indexOf(text) + 1).split("\n");
    await this.goToPosition(lines.length, (lines.at(-1)?.length ?? 0) + 1);
  }

  private async goToPosition(line: number, column: number): Promise<void> {
    await this.page.keyboard.press("F1");
    await this.pick(`:${line}:${column}`, `line ${line}`);
    await this.page.locator('[id="status.editor.selection"]', { hasText: new RegExp(`Ln ${line}, Col ${column}\\b`) }).waitFor();
    await this.focusedEditor.waitFor();
  }

  /** Rests the mouse on the first squiggle in view. A code lens must be in view too. */
  async hoverOverSquiggle(): Promise<Locator> {
    // The lenses come after the squiggles, and push the lines down.
    await this.lenses.first().waitFor();
    const box = await this.squiggleBox();
    await this.page.mouse.move(box.x + box.width / 2, box.y + box.height / 2, { steps: 5 });
    const hover = this.page.locator(".monaco-hover:visible");
    await hover.waitFor();
    return hover;
  }

  /** Finds and measures the first squiggle in one go, since the editor keeps replacing these elements. */
  private async squiggleBox(): Promise<DOMRect> {
    const found = await this.page.waitForFunction(
      () => document.querySelector(".squiggly-error")?.getBoundingClientRect().toJSON() as DOMRect | undefined,
    );
    return (await found.jsonValue()) as DOMRect;
  }

  /** Runs a code action of the finding at `text`. The file must not begin with a finding. */
  async codeAction(file: string, text: string, title: string): Promise<void> {
    // A quarter of a second after the cursor moves, VS Code asks for code actions by itself. That request cancels one
    // from the keyboard, and its answer voids the commands in an open menu. A new light bulb shows that it is over.
    const bulb = this.page.locator('.lightBulbWidget:visible, [class*="codicon-gutter-lightbulb"]').first();
    await this.goToPosition(1, 1);
    await bulb.waitFor({ state: "detached" });
    await this.goTo(file, text);
    await bulb.waitFor();
    await this.page.keyboard.press("Control+.");
    const actions = this.page.locator(".action-widget .monaco-list-row.action");
    await actions.filter({ hasText: title }).first().waitFor();
    const above = (await actions.allInnerTexts()).findIndex((text) => text.includes(title));
    for (let row = 0; row < above; row++) await this.page.keyboard.press("ArrowDown");
    await this.page.keyboard.press("Enter");
  }

  private path(): string {
    const [first, folders] = [this.setup.path ?? [], (process.env.PATH ?? "").split(delimiter)];
    if (!this.setup.isNewcomer) return [...first, dirname(onPath("skillset-ls")), ...folders].join(delimiter);
    const withServer = findOnPath("skillset-ls", thisMachine).map((file) => dirname(file));
    return [...first, ...folders.filter((folder) => !withServer.includes(folder))].join(delimiter);
  }
}

function write(file: string, text: string): void {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
}

function listening(server: ChildProcess): Promise<URL> {
  return new Promise((resolve, reject) => {
    let output = "";
    const read = (chunk: Buffer) => {
      output += chunk.toString();
      const url = /listening on (http:\S+)\s/.exec(output)?.[1];
      if (url) resolve(new URL(url));
    };
    server.stdout?.on("data", read);
    server.stderr?.on("data", read);
    server.on("exit", () => reject(new Error(`code-server ended:\n${output}`)));
  });
}
