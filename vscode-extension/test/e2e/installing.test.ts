/** A visit by a user who has only the .vsix, in an untrusted folder. Each test goes on from the one before. */

import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { Editor } from "./editor";
import { FieldLaptop } from "./fieldLaptop";

const laptop = new FieldLaptop();
const editor = new Editor(laptop.setup);
const INSTALL = { timeout: 150_000 };
const BROKEN_WHEEL = "import sys, zipfile; zipfile.ZipFile(sys.argv[1], 'w').writestr('foreign.so', 'ARM')";
const environments = () => readdirSync(editor.storage).filter((name) => name.startsWith("server-"));
const folderProgram = join(editor.workspace, "tools/skillset-ls");
const hasFolderProgramRun = () => existsSync(`${folderProgram}.ran`);

beforeAll(async () => {
  editor.write("tools/skillset-ls", '#!/bin/sh\ntouch "$0.ran"\necho "ERROR: out of order" >&2\nexit 1\n');
  chmodSync(folderProgram, 0o755);
  editor.write(".vscode/settings.json", JSON.stringify({ "skillset-ls.serverPath": folderProgram, "skillset-ls.pythonPath": folderProgram }));
  await editor.start("quadruped.rl");
});
afterEach(({ task }) => (task.result?.state === "fail" ? editor.keepScreenshot(task.name) : undefined));
afterAll(() => editor.close().finally(() => laptop.remove()));

async function press(title: string, button: string): Promise<void> {
  const step = editor.page.locator(".getting-started-step", { hasText: title });
  await step.getByText(title, { exact: true }).click();
  // A step that opens takes the focus on a timer of a quarter of a second. A longer timer of the same page ends later.
  await editor.page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 600)));
  await step.getByRole("button", { name: button, exact: true }).click();
}

test("the bug is found with no package index, and with no question asked", async () => {
  await expect.poll(editor.status).toBe("2 problems");
  expect(await editor.notification(/skillset-ls/).count()).toBe(0);
  expect(readdirSync(editor.storage)).toEqual([expect.stringContaining(`-${laptop.version}-`)]);
});

test("the walkthrough opens an example, and shows its bug", async () => {
  await editor.command("View: Close All Editors");
  await editor.command("Skillset: Get Started");
  await press("Open an example", "Open the Example");
  await editor.page.locator('.monaco-editor.focused[data-uri$="/examples/quadruped.rl"]').waitFor();
  await press("See the bug", "Show the Bug");
  await editor.page.locator(".marker-widget:visible", { hasText: "'control_mode' stays Busy" }).waitFor();
});

test("it steps through the trace", async () => {
  await press("Step through it", "Step Through the Trace");
  await editor.netView.getByTestId("step-last").click();
  await expect.poll(() => editor.netView.getByTestId("frame-description").innerText()).toContain("'is_auto' of go_to fails");
});

test("it fixes the bug, and adds a property that then holds", async () => {
  await press("Fix it", "Show the Quick Fixes");
  await editor.page.locator(".action-widget .monaco-list-row.focused", { hasText: "Add 'control_mode -> Idle'" }).waitFor();
  await editor.page.keyboard.press("Enter");
  await expect.poll(editor.status).toMatch(/^Verified/);
  await press("Add a property", "Add a Property");
  await editor.page.locator(".codelens-decoration:visible", { hasText: "Holds" }).waitFor();
});

test("it can be taken again, and keeps the mended copy", async () => {
  await press("See the bug", "Show the Bug");
  await editor.notification("has no error").waitFor();
  await press("Open an example", "Open the Example");
  await editor.page.locator('.monaco-editor.focused[data-uri$="/examples/quadruped-2.rl"]').waitFor();
  await expect.poll(editor.status).toBe("2 problems");
  expect(readFileSync(join(editor.storage, "examples/quadruped.rl"), "utf8")).toContain("@check");
});

test("where the package's libraries do not load, nothing is downloaded before the offer is accepted", async () => {
  const installed = readdirSync(editor.extensions).find((name) => name.startsWith("skillset-ls")) ?? "";
  const libraries = join(editor.extensions, installed, "dist/server/libraries");
  // Its compiled module fails to load, as one for another processor does.
  execFileSync("python3", ["-c", BROKEN_WHEEL, join(libraries, "foreign.whl")]);
  const wheels = { [laptop.version]: ["foreign.whl"] };
  writeFileSync(join(libraries, "index.json"), JSON.stringify({ platform: "linux-arm64", wheels }));
  await editor.command("Skillset: Restart Server");
  await editor.notification("no Python here can load them").waitFor();
  await expect.poll(editor.status).toBe("Not checked: no server");
  expect(environments()).toEqual([]);
});

test("accepting it installs a server that finds the bug", async () => {
  laptop.goOnline();
  await editor.notification("needs the skillset-ls server").getByRole("button", { name: "Install", exact: true }).click();
  await editor.notification("Installing skillset-ls").waitFor();
  await expect.poll(editor.status, INSTALL).toBe("2 problems");
  expect(environments()).toHaveLength(1);
});

test("a server from another version of the extension is upgraded unasked", async () => {
  writeFileSync(join(editor.storage, environments()[0] ?? "", "installed.txt"), "0.0.1");
  await editor.command("Skillset: Restart Server");
  // The first install's notification and verdict may still be shown, so the new folder is the sign of the upgrade.
  await expect.poll(environments).toHaveLength(2);
  await editor.notification("Installing skillset-ls").last().waitFor();
  await expect.poll(editor.status, INSTALL).toBe("2 problems");
  expect(environments()).toHaveLength(2);
});

test("the folder chooses the server only once it is trusted", async () => {
  expect(hasFolderProgramRun()).toBe(false);
  await editor.command("Workspaces: Manage Workspace Trust");
  await editor.page.locator(".workspace-trust-editor").getByRole("button", { name: /^Trust\b/ }).first().click();
  await editor.notification(/serverPath.*does not work\. out of order/).first().waitFor();
  expect(hasFolderProgramRun()).toBe(true);
});

test("the extension's page shows its picture with no network", async () => {
  await editor.page.locator(".activitybar .codicon-extensions-view-icon").click();
  await editor.page.locator(".extension-list-item", { hasText: "Robot Model Checker" }).first().click();
  const picture = editor.page.locator("iframe.webview:visible").last().contentFrame().frameLocator("#active-frame").locator("img");
  await expect.poll(() => picture.evaluate((image: HTMLImageElement) => image.naturalWidth)).toBeGreaterThan(1000);
});
