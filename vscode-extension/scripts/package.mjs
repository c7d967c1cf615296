// Builds the server's wheel, and packs it with the bundles into the .vsix.
import { createVSIX } from "@vscode/vsce";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";

const extension = join(import.meta.dirname, "..");
const wheels = join(extension, "dist", "server");
const scratch = mkdtempSync(join(tmpdir(), "skillset-ls-wheel-"));

function pythonWithPip() {
  const names = process.env.PYTHON ? [process.env.PYTHON] : ["python3", "python", "py"];
  const works = (...args) => names.find((name) => spawnSync(name, args).status === 0);
  const ready = works("-m", "pip", "--version");
  if (ready) return ready;
  if (works("-m", "venv", scratch)) return join(scratch, process.platform === "win32" ? "Scripts" : "bin", "python");
  throw new Error("Building the wheel needs a Python with pip or venv: on PATH, or named by the variable PYTHON.");
}

try {
  rmSync(wheels, { recursive: true, force: true });
  // The wheel is pure Python, so an older Python than the server needs can build it.
  const flags = ["--quiet", "--no-deps", "--ignore-requires-python", "--disable-pip-version-check"];
  execFileSync(pythonWithPip(), ["-m", "pip", "wheel", ...flags, "--wheel-dir", wheels, join(extension, "..")], {
    stdio: "inherit",
  });
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

await createVSIX({
  cwd: extension,
  packagePath: join(extension, "skillset-ls.vsix"),
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});
