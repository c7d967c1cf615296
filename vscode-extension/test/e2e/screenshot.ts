/** Retakes the pictures of the README and of the extension's page: `npm run screenshot`. */

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Editor, extensionRoot } from "./editor";

const PANEL = { width: 700, height: 400 };
/** A panel, with the title bar and the status bar. */
const WINDOW_HEIGHT = PANEL.height + 57;

function darkEditor(viewport: { width: number; height: number }): Editor {
  const editor = new Editor({
    viewport,
    settings: {
      "workbench.colorTheme": "Default Dark Modern",
      "workbench.activityBar.location": "hidden",
      "breadcrumbs.enabled": false,
      "editor.hover.above": false,
      "editor.fontSize": 13,
      "editor.wordWrap": "on",
    },
  });
  onTestFinished(() => editor.close());
  return editor;
}

test("docs/images/vscode.png", async () => {
  const editor = darkEditor({ width: 1440, height: 860 });
  await editor.start("quadruped.rl");
  await expect.poll(editor.status).toBe("2 problems");
  await editor.command("View: Toggle Primary Side Bar Visibility");
  await editor.codeAction("quadruped.rl", "is_auto {", "Step through the trace");
  await editor.netView.getByTestId("transition").first().waitFor();
  await editor.netView.getByTestId("trace-step").last().click();
  await expect.poll(() => editor.netView.getByTestId("frame-description").innerText()).toContain("fails");
  await editor.page.waitForTimeout(1500); // The tokens come to rest.
  await editor.page.locator(".tab", { hasText: "quadruped.rl" }).click();
  const hover = await editor.hoverOverSquiggle();
  await hover.getByRole("button", { name: "Quick Fix" }).waitFor();

  // Drags the hover's right edge off the net view.
  const box = await hover.boundingBox();
  if (!box) throw new Error("The hover has closed.");
  const { mouse } = editor.page;
  await mouse.move(box.x + 20, box.y + 10);
  await mouse.move(box.x + box.width, box.y + 40, { steps: 5 });
  await mouse.down();
  await mouse.move(700, box.y + 40, { steps: 5 });
  await mouse.up();
  await mouse.move(600, box.y + 10);

  // The title bar is code-server's own, and the remote indicator names a port.
  const top = (await editor.page.locator(".part.editor").boundingBox())?.y ?? 0;
  await editor.page.screenshot({
    path: join(extensionRoot, "../docs/images/vscode.png"),
    clip: { x: 0, y: top, width: 1440, height: 860 - top },
    style: '[id="status.host"], [id="status.forwardedPorts"], [id="status.workbench.keyboardLayout"] { display: none !important }',
  });
});

test("media/languages.webp", { timeout: 400_000 }, async () => {
  const editor = darkEditor({ width: 1440, height: 860 });
  await editor.start("quadruped.rl");
  await editor.command("View: Toggle Primary Side Bar Visibility");
  const { page } = editor;
  const figures: string[] = [];

  async function show(file: string, groups: number, height: number): Promise<void> {
    await editor.command("View: Close All Editors");
    await page.setViewportSize({ width: groups * PANEL.width, height });
    await editor.open(file);
    await expect.poll(editor.status).toMatch(/problem/);
  }

  async function take(caption: string, top?: number): Promise<void> {
    await page.waitForTimeout(1500); // Hovers and tokens come to rest.
    const group = await page.locator(".editor-group-container").last().boundingBox();
    if (!group) throw new Error("No editor is open.");
    const picture = await page.screenshot({ clip: { x: group.x, y: top ?? group.y, ...PANEL } });
    figures.push(`<div><p>${caption}</p><img src="data:image/png;base64,${picture.toString("base64")}"></div>`);
  }

  async function finding(file: string, text: string, caption: string): Promise<void> {
    await show(file, 1, 860); // In a lower window, the hover would cover the code.
    await editor.goTo(file, text);
    await page.waitForTimeout(1500); // Late lenses would close the hover.
    await editor.command("Show or Focus Hover");
    const hover = await page.locator(".monaco-hover:visible").boundingBox();
    await take(caption, hover ? hover.y - 170 : undefined);
  }

  await finding("quadruped.rl", "is_auto {", "<b>Skillsets:</b> the clause that locks the robot up");
  await finding("hotel_robot.tdl", "serial move;", "<b>TDL:</b> tasks that wait for each other");
  await finding("rssl/fruit_picker.rssl", "arm::planner::goal[BLOCKING]", "<b>RSSL:</b> channels that block for ever");

  await show("genom/rover.gen", 1, WINDOW_HEIGHT);
  await editor.goTo("genom/rover.gen", "10 ms;");
  await take("<b>GenoM3:</b> each task's worst response time");

  await show("nets/shared_tools.net", 2, WINDOW_HEIGHT);
  await editor.command("Skillset: Show Net");
  await editor.netView.getByTestId("transition").first().waitFor();
  await take("<b>Petri nets:</b> drawn, and ready to step through");

  await show("genom/rover.gen", 2, WINDOW_HEIGHT);
  await editor.command("Skillset: Show Schedule");
  await editor.netView.locator("svg text", { hasText: "drive.steer" }).first().waitFor();
  await take("<b>Timing:</b> the schedule that misses the deadline");

  await page.goto("about:blank");
  await page.setViewportSize({ width: 2 * PANEL.width + 36, height: 3 * (PANEL.height + 46) + 12 });
  await page.setContent(`<style>
    body { display: grid; grid-template-columns: 1fr 1fr; gap: 0 12px; margin: 0 12px; background: #33383f; color: white }
    p { margin: 0; font: 21px/46px sans-serif }
    img { display: block; width: ${PANEL.width}px; height: ${PANEL.height}px }
  </style>${figures.join("")}`);
  const devtools = await page.context().newCDPSession(page);
  const { data } = await devtools.send("Page.captureScreenshot", { format: "webp", quality: 85 });
  writeFileSync(join(extensionRoot, "media/languages.webp"), data, "base64");
});
