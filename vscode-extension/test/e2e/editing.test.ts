/** A visit by a user who has skillset-ls on PATH. Each test goes on from the one before. */

import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { Editor } from "./editor";
import { HeldServer, HOLD } from "./heldServer";

const server = new HeldServer();
const editor = new Editor(server.setup);
const QUADRUPED = "quadruped.rl";
const LATE_NET = `net late
pl a (1)
pl b (1)
tr wake [0,0] a -> ready
tr {<b>steer</b>} [3,3] ready ->
tr scan [4,4] b ->
# @code scan priority 2
# @code {<b>steer</b>} priority 1
# @deadline wake -> {<b>steer</b>} within 5
`;
const MENDED = `type Lux\r
\r
skillset lamp {\r
  data level: Lux // measured\r
  resource bulb { state { Off On } initial Off transition all }\r
  skill shine { precondition dark: bulb == Off start bulb -> On success done { effect bulb -> Off } interrupt { interrupting true effect bulb -> Off } }\r
}\r
`;
const SLIPPED = MENDED.replace(/^type Lux\s+/, "").replace(" //", "; #").replace("Off On", "Off, On").replace(/==|->/g, "=");

beforeAll(async () => {
  editor.write("notes.txt", "Not a model.");
  editor.write("lamp.rl", "skillset lamp { skill shine { success done { } } }");
  editor.write("slips.rl", SLIPPED);
  editor.write("more-slips.rl", SLIPPED);
  editor.write("late.net", LATE_NET);
  editor.write("endless.rl", HOLD + editor.read("lamp.rl"));
  await editor.start(QUADRUPED);
});
afterEach(({ task }) => (task.result?.state === "fail" ? editor.keepScreenshot(task.name) : undefined));
afterAll(() => editor.close().finally(() => server.remove()));

test("the bug has a squiggle, and a hover with its transitions and a link to its explanation", async () => {
  await expect.poll(editor.status).toBe("2 problems");
  await editor.goTo(QUADRUPED, "is_auto {");
  const hover = await editor.hoverOverSquiggle();
  await expect.poll(() => hover.innerText()).toMatch(/t_go_to_\w*is_auto/);
  expect(await hover.innerText()).toContain("'control_mode' stays Busy");
  await hover.locator("a.code-link", { hasText: "dead-skillset" }).click();
  await editor.page.mouse.move(0, 0);
  const preview = editor.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  await preview.getByRole("heading", { name: "dead-skillset" }).waitFor();
  await editor.closeNetView();
});

test("the finding's trace can be stepped in the net view", async () => {
  await editor.codeAction(QUADRUPED, "is_auto {", "Step through the trace");
  const view = editor.netView;
  const description = () => view.getByTestId("frame-description").innerText();
  const controlMode = () => view.locator('[data-testid="state-row"][data-name="control_mode"] .value').innerText();
  await view.getByTestId("transition").first().waitFor();
  await view.getByTestId("trace-step").first().click();
  await expect.poll(controlMode).toBe("Idle");
  await view.getByTestId("step-forward").click();
  await expect.poll(description).toContain("init_power starts");
  expect(await controlMode()).toBe("Busy");
  await view.getByTestId("step-back").click();
  await expect.poll(controlMode).toBe("Idle");
  await view.getByTestId("step-last").click();
  await expect.poll(description).toContain("'is_auto' of go_to fails");
  expect(await controlMode()).toBe("Busy");
  await view.locator('[data-testid="stuck"][data-id="Busy"]').waitFor();
  expect(await view.getByTestId("state-row").first().innerText()).toContain("for good");
  expect(await editor.status()).toBe("2 problems");
  await editor.closeNetView();
});

test("the quick fix makes the problem go, and an undo brings it back", async () => {
  await editor.open(QUADRUPED);
  await editor.codeAction(QUADRUPED, "is_auto {", "Add 'control_mode -> Idle'");
  await expect.poll(editor.status).toMatch(/^Verified/);
  await editor.page.keyboard.press("Control+z");
  await expect.poll(editor.status).toBe("2 problems");
  await expect.poll(() => editor.squiggles.count()).toBe(2);
  await editor.page.keyboard.press("Control+y");
  await editor.page.locator(".tab.dirty").waitFor();
  await editor.page.keyboard.press("Control+s");
  await expect.poll(() => editor.read(QUADRUPED)).toMatch(/is_auto \{[^}]*effect control_mode -> Idle/);
  await expect.poll(editor.status).toMatch(/^Verified · \d+ states$/);
  await expect.poll(() => editor.squiggles.count()).toBe(0);
});

test("an edit outdates the verdict until Check Now", async () => {
  await editor.goTo(QUADRUPED, "path_blocked");
  await editor.page.keyboard.insertText("x");
  await expect.poll(editor.status).toBe("Out of date");
  await editor.command("Skillset: Check Now");
  await expect.poll(editor.status).toMatch(/^Verified/);
});

test("the net is exported", async () => {
  await editor.command("Skillset: Export Net");
  await editor.page.getByPlaceholder("Export the net as").waitFor();
  await editor.pick("PNML");
  await editor.page.locator(".quick-input-list .monaco-list-row", { hasText: ".." }).waitFor();
  await editor.page.locator(".quick-input-widget").getByRole("button", { name: "OK" }).click();
  await expect.poll(() => existsSync(join(editor.workspace, "quadruped.pnml")) && editor.read("quadruped.pnml")).toMatch(/<pnml[^]*t_go_to_start/);
});

test("a TDL deadlock is shown, and the status follows the editor", async () => {
  await editor.open("hotel_robot.tdl");
  await expect.poll(editor.status).toBe("2 problems");
  await editor.goTo("hotel_robot.tdl", "serial move");
  const hover = await editor.hoverOverSquiggle();
  await expect.poll(() => hover.innerText()).toContain("'centerOnDoor' deadlocks");
  await editor.page.mouse.move(0, 0);
  await editor.open(QUADRUPED);
  await expect.poll(editor.status).toMatch(/^Verified/);
  await editor.open("notes.txt");
  await expect.poll(editor.status).toBe("");
});

test("a lens does not stay verified when the focus leaves just after an edit", async () => {
  await editor.open("lamp.rl");
  await expect.poll(editor.firstLens).toMatch(/^Verified/);
  await editor.goTo("lamp.rl", "shine");
  await editor.page.keyboard.insertText("x");
  // This aims the loss of focus at VS Code's pause before it asks for lenses. The test passes with any other timing too.
  await editor.page.waitForTimeout(120);
  await editor.page.keyboard.press("F1");
  await expect.poll(editor.firstLens).toMatch(/^Out of date/);
  await editor.page.keyboard.press("Escape");
});

test("a missed deadline has a schedule, whose bars lead to their source", async () => {
  await editor.open("late.net");
  await expect.poll(editor.status).toMatch(/problem/);
  await editor.command("Skillset: Show Schedule");
  await editor.netView.locator(".bar.running", { hasText: "<b>steer</b> runs" }).click();
  expect(await editor.netView.getByTestId("bar-description").innerText()).toContain("from 4 to 7 ms");
  await editor.page.locator(".active-line-number", { hasText: /^5$/ }).waitFor();
  await editor.closeNetView();
});

test("a net is checked again when it changes on disk, and its view follows a rename", async () => {
  const net = "# It starts with a comment.\npl idle (1)\ntr wait idle -> idle\n";
  editor.write("pump.net", net);
  await editor.open("pump.net");
  await expect.poll(editor.status).toMatch(/^Verified/);
  await editor.page.locator(".editor-actions").getByRole("button", { name: "Show Net" }).click();
  await editor.netView.getByTestId("transition").first().waitFor();
  await editor.page.locator(".view-line").first().click();
  await editor.rename("valve.net");
  editor.write("valve.net", `${net}tr drain full -> idle\n`);
  await editor.netView.getByTestId("place").filter({ hasText: "full" }).waitFor();
  await expect.poll(editor.status).toBe("1 problem");
  await editor.statusItem.locator(".codicon-warning").waitFor();
  await editor.page.locator(".view-line").first().click();
  await editor.closeNetView();
});

test("a long check is cancelled from the net view", async () => {
  await editor.open("endless.rl");
  await expect.poll(editor.status).toBe("Checking…");
  await editor.command("Skillset: Show Net");
  await editor.netView.getByTestId("transition").first().waitFor();
  await editor.command("Skillset: Cancel Check");
  await expect.poll(editor.status).toBe("Incomplete");
  await editor.closeNetView();
});

test("the workspace's closed files are checked, until that is cancelled", async () => {
  // The smallest file is checked first, and the open endless.rl keeps the command from ending.
  editor.write("a_closed.net", "pl a (1)\ntr t a -> b\ntr u b c -> a\n");
  await editor.command("Skillset: Check Workspace");
  await editor.command("View: Toggle Problems");
  await editor.page.locator(".markers-panel").waitFor();
  await editor.problemsOf("a_closed.net").waitFor();
  const progress = editor.notification("Checking the workspace");
  await progress.getByRole("button", { name: "Cancel" }).click();
  await progress.waitFor({ state: "detached" });
  rmSync(join(editor.workspace, "a_closed.net"));
  await editor.problemsOf("a_closed.net").waitFor({ state: "detached" });
  await editor.command("View: Toggle Panel Visibility");
  await editor.page.locator(".markers-panel").waitFor({ state: "hidden" });
});

test("all slips are fixed from the menu, and by Fix All", async () => {
  for (const [file, fixAll] of [
    ["slips.rl", () => editor.codeAction("slips.rl", "= Off", "Fix all slips")],
    ["more-slips.rl", () => editor.command("Fix All")],
  ] as const) {
    await editor.open(file);
    await editor.squiggles.first().waitFor();
    await fixAll();
    await editor.page.locator(".tab.active.dirty").waitFor();
    await expect.poll(editor.status).toMatch(/^Verified/);
    await editor.page.keyboard.press("Control+s");
    await expect.poll(() => editor.read(file)).toBe(MENDED);
  }
});

test.each([
  ["template.rl", "skillset s {\n", "res", "resource name {"],
  ["template.gen", "component c { task t {\n", "cod", "codel<start> name()"],
])("in %s, Enter on a keyword gives its template", async (file, text, typed, template) => {
  editor.write(file, text);
  await editor.open(file);
  await editor.page.keyboard.press("Control+End");
  await editor.page.keyboard.type(typed);
  // The kind of a row tells the server's items from the editor's own words and snippets.
  await editor.page.locator(".suggest-widget.visible .codicon-symbol-keyword").first().waitFor();
  await editor.page.keyboard.press("Enter");
  await editor.page.keyboard.press("Control+s");
  await expect.poll(() => editor.read(file)).toContain(template);
});

test("an untitled document is checked, and its net opens from the title bar", async () => {
  await editor.page.keyboard.press("Control+Alt+n");
  await editor.page.locator('.monaco-editor.focused[data-uri^="untitled"]').waitFor();
  await editor.command("Change Language Mode");
  await editor.page.getByPlaceholder("Select Language Mode").waitFor();
  await editor.pick("Skillset");
  await editor.command("Snippets: Insert Snippet");
  await editor.page.getByPlaceholder("Select a snippet").waitFor();
  await editor.pick("starter");
  await expect.poll(editor.status).toBe("Verified · 2 states");
  await editor.page.locator(".editor-actions").getByRole("button", { name: "Show Net" }).click();
  await editor.netView.getByTestId("place").filter({ hasText: "Busy" }).waitFor();
  await editor.closeNetView();
});

test("a new limit reaches the server, and outlasts a restart", async () => {
  await editor.set("skillset-ls.timeout", "0.000001");
  // A file of its own, since a new limit leaves a complete verdict as it is.
  editor.write("new_boat.rl", editor.read("survey_boat.rl"));
  await editor.open("new_boat.rl");
  await expect.poll(editor.status).toMatch(/^Incomplete/);
  await editor.open(QUADRUPED);
  await editor.command("Skillset: Restart Server");
  await expect.poll(editor.status).toMatch(/^Incomplete/);
});
