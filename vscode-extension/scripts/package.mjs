// Builds the server's wheel, and packs it with the bundles and its libraries' wheels into the .vsix.
// With no flag it makes skillset-ls.vsix, for this platform. Each `--target` makes skillset-ls-TARGET.vsix.
import { createVSIX } from "@vscode/vsce";
import { execFileSync, spawnSync } from "node:child_process";
import console from "node:console";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { parseArgs } from "node:util";

const TARGETS = ["linux-x64", "linux-arm64", "darwin-x64", "darwin-arm64", "win32-x64"];
const PAGE = "dist/README.md";

const extension = join(import.meta.dirname, "..");
const server = join(extension, "dist", "server");
const libraries = join(server, "libraries");
const scratch = mkdtempSync(join(tmpdir(), "skillset-ls-wheel-"));

function chosenTargets() {
  const { target = [] } = parseArgs({ options: { target: { type: "string", multiple: true } } }).values;
  const unknown = target.find((name) => name !== "all" && !TARGETS.includes(name));
  if (unknown) throw new Error(`There is no target '${unknown}'. Choose from ${TARGETS.join(", ")} and all.`);
  return target.includes("all") ? TARGETS : target;
}

function pythonWithPip() {
  const names = process.env.PYTHON ? [process.env.PYTHON] : ["python3", "python", "py"];
  const works = (name, ...args) => spawnSync(name, args).status === 0;
  const recent = names.filter((name) => works(name, "-c", "import sys; assert sys.version_info >= (3, 10)"));
  const ready = recent.find((name) => works(name, "-m", "pip", "--version"));
  if (ready) return ready;
  const venv = join(scratch, "venv");
  if (recent.some((name) => works(name, "-m", "venv", venv))) return join(venv, process.platform === "win32" ? "Scripts" : "bin", "python");
  throw new Error("Packaging needs Python 3.10 or later, with pip or venv: on PATH, or named by the variable PYTHON.");
}

/** VS Code loads no picture for an extension's page from the extension's own files, so the page has to hold it. */
function writePage() {
  const picture = "media/languages.webp";
  const data = `data:image/webp;base64,${readFileSync(join(extension, picture), "base64")}`;
  writeFileSync(join(extension, PAGE), readFileSync(join(extension, "README.md"), "utf8").replace(picture, data));
}

async function pack(file, target) {
  const packagePath = join(extension, file);
  const page = { readmePath: PAGE, rewriteRelativeLinks: false };
  await createVSIX({ cwd: extension, packagePath, target, dependencies: false, allowMissingRepository: true, skipLicense: true, ...page });
}

try {
  const targets = chosenTargets();
  const python = pythonWithPip();
  const [tools, cache] = [join(scratch, "tools"), join(scratch, "downloads")];
  const env = { ...process.env, PYTHONPATH: tools, PIP_DISABLE_PIP_VERSION_CHECK: "1" };
  const run = (...args) => execFileSync(python, ["-B", ...args], { env, stdio: ["ignore", "inherit", "pipe"] });

  writePage();
  rmSync(server, { recursive: true, force: true });
  run("-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", server, join(extension, ".."));
  const wheel = join(server, readdirSync(server)[0]);
  run("-m", "pip", "install", "--quiet", "--no-user", "--target", tools, "packaging");

  const collect = (target) => {
    rmSync(libraries, { recursive: true, force: true });
    run(join(import.meta.dirname, "collect_wheels.py"), wheel, target, cache, libraries);
    run(join(import.meta.dirname, "wheel_notices.py"), libraries, cache);
  };
  for (const target of targets) {
    collect(target);
    await pack(`skillset-ls-${target}.vsix`, target);
  }
  if (targets.length === 0) {
    const here = `${process.platform}-${process.arch}`;
    if (TARGETS.includes(here)) collect(here);
    else console.warn(`No libraries are packed for ${here}, so the extension will offer to download them.`);
    // It is marked with no platform, since on another one it can still download its libraries.
    await pack("skillset-ls.vsix");
  }
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
