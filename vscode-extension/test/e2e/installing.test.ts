/** A visit by a user who has only the .vsix, in an untrusted folder. Each test goes on from the one before. */

import { chmodSync, existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { Editor } from "./editor";

const editor = new Editor({ isNewcomer: true });
const INSTALL = { timeout: 150_000 };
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
afterAll(() => editor.close());

test("nothing is installed before the offer is accepted", async () => {
  await editor.notification("needs the skillset-ls server").waitFor();
  await expect.poll(editor.status).toBe("Not checked: no server");
  expect(environments()).toEqual([]);
});

test("accepting it installs a server that finds the bug", async () => {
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
