/** Retakes the README's picture: `npm run screenshot`. */

import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Editor, extensionRoot } from "./editor";

test("docs/images/vscode.png", async () => {
  const editor = new Editor({
    viewport: { width: 1440, height: 860 },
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
