/** Measures the wait of a new user who is offline: `npm run first-verdict`. */

import { rmSync } from "node:fs";
import { loadavg } from "node:os";
import { onTestFinished, test } from "vitest";
import { Editor } from "./editor";
import { FieldLaptop } from "./fieldLaptop";

test.for([1, 2, 3])("from opening a file to its verdict, in new profile %i", async () => {
  const laptop = new FieldLaptop();
  const editor = new Editor(laptop.setup);
  onTestFinished(() => editor.close().finally(() => laptop.remove()));
  // In a folder that holds a model, the extension would start before any file is opened.
  const model = editor.read("quadruped.rl");
  rmSync(editor.workspace, { recursive: true });
  editor.write("notes.txt", "This file does not start the extension.");
  await editor.start("notes.txt");
  await editor.page.waitForTimeout(5000); // VS Code finishes its own start.
  editor.write("quadruped.rl", model);

  await editor.page.keyboard.press("F1");
  await editor.pick(`${editor.workspace}/quadruped.rl`, "quadruped.rl");
  const opened = performance.now();
  await editor.page.waitForFunction(() => document.querySelector(".statusbar")?.textContent.includes("2 problems"));
  const seconds = (performance.now() - opened) / 1000;
  console.log(`${seconds.toFixed(1)} s on Python ${laptop.version}, at a load average of ${loadavg()[0]?.toFixed(1)}`);
});
