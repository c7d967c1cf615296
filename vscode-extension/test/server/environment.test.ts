import { mkdirSync, mkdtempSync, readdirSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { bundledWheel, install, serverIn, pruneEnvironments } from "../../src/server/environment";

function folder(): string {
  const made = mkdtempSync(join(tmpdir(), "skillset-ls-"));
  onTestFinished(() => rmSync(made, { recursive: true }));
  return made;
}

/** A Python that fills the environment's folder, then runs `ending`. */
function failingPython(ending: string): string {
  const file = join(folder(), "python");
  writeFileSync(file, `#!/bin/sh\ntouch "$4/half"\n${ending}\n`, { mode: 0o755 });
  return file;
}

const wheel = { file: "a.whl", stamp: "1" };
const withShell = test.skipIf(process.platform === "win32");

withShell("a failed install says why and leaves nothing", async () => {
  const storage = folder();
  const python = failingPython("printf 'ERROR: No space left\\n[notice] New pip\\n' >&2; exit 1");
  await expect(install(python, wheel, storage, {})).rejects.toThrow(/^No space left$/);
  expect(readdirSync(storage)).toEqual([]);
});

withShell("a cancelled install leaves nothing", async () => {
  const storage = folder();
  const cancelling = new AbortController();
  const options = { signal: cancelling.signal, onOutput: () => cancelling.abort() };
  await expect(install(failingPython("echo begun; exec sleep 60"), wheel, storage, options)).rejects.toThrow("aborted");
  expect(readdirSync(storage)).toEqual([]);
});

test("pruning keeps the two newest environments, and one that is being installed", async () => {
  const storage = folder();
  const hoursOld = { new: 1, previous: 2, oldest: 3, installing: 0, abandoned: 2 };
  for (const [name, hours] of Object.entries(hoursOld)) {
    const environment = join(storage, `server-${name}`);
    mkdirSync(environment);
    if (!["installing", "abandoned"].includes(name)) writeFileSync(join(environment, "installed.txt"), name);
    const time = Date.now() / 1000 - hours * 3600;
    utimesSync(environment, time, time);
  }
  await pruneEnvironments(storage);
  expect(readdirSync(storage).sort()).toEqual(["server-installing", "server-new", "server-previous"]);
});

test("the stamp follows both the version and the wheel", async () => {
  const wheels = folder();
  const stamp = async (version: string, content: string) => {
    writeFileSync(join(wheels, "a.whl"), content);
    return (await bundledWheel(wheels, version)).stamp;
  };
  const first = await stamp("1", "a");
  expect([await stamp("1", "a"), await stamp("2", "a"), await stamp("1", "b")].map((s) => s === first)).toEqual([true, false, false]);
});

test("Windows keeps an environment's Python in Scripts", () => {
  expect(serverIn("C:\\s", "win32").command).toBe("C:\\s\\Scripts\\python.exe");
});
