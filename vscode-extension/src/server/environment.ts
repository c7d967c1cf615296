/**
 * The private Python environments that hold the server, in the extension's storage.
 *
 * Each install gets a folder of its own, and counts only once its stamp is written. So neither a crash nor a second
 * window that installs at the same time can spoil an environment in use.
 */

import { createHash } from "node:crypto";
import { mkdtemp, readdir, readFile, rm, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { pathModule } from "./executables";
import { runProgram, type Program, type RunOptions } from "./runProgram";

export interface Wheel {
  file: string;
  /** The stamp differs between any two builds of the extension that carry different servers. */
  stamp: string;
}

export interface Environment {
  folder: string;
  /** The installed wheel's stamp, which is absent during an install and after one that was cut off. */
  stamp?: string;
  modified: number;
}

const PREFIX = "server-";
const STAMP = "installed.txt";
const ABANDONED_MS = 60 * 60 * 1000;

export async function bundledWheel(folder: string, version: string): Promise<Wheel> {
  const name = (await readdir(folder).catch(() => [])).find((name) => name.endsWith(".whl"));
  if (!name) throw new Error("This build of the extension carries no server. Build it with 'npm run package'.");
  const file = join(folder, name);
  return { file, stamp: `${version} ${createHash("sha256").update(await readFile(file)).digest("hex")}` };
}

/** Lists the environments in the storage folder, the newest first. */
export async function listEnvironments(storage: string): Promise<Environment[]> {
  const folders = (await readdir(storage)).filter((name) => name.startsWith(PREFIX)).map((name) => join(storage, name));
  const found = folders.map(async (folder) => ({
    folder,
    stamp: await readFile(join(folder, STAMP), "utf8").catch(() => undefined),
    modified: (await stat(folder).catch(() => undefined))?.mtimeMs ?? 0,
  }));
  return (await Promise.all(found)).sort((a, b) => b.modified - a.modified);
}

export function serverIn(folder: string, platform = process.platform): Program {
  return pythonIn(folder, ["-m", "skillset_ls"], platform);
}

/** Makes an environment with venv and pip, which downloads the libraries, and gives its folder. */
export function install(python: string, wheel: Wheel, storage: string, options: Pick<RunOptions, "signal" | "onOutput">): Promise<string> {
  const step = (program: Program) => runProgram(program, { ...options, cwd: storage });
  return create(storage, wheel.stamp, async (folder) => {
    await step({ command: python, args: ["-I", "-m", "venv", folder], env: isolatedEnv() });
    const pip = ["-m", "pip", "install", "--no-input", "--no-user", "--prefer-binary", "--disable-pip-version-check"];
    // With pip's five retries, a machine that is offline would wait long for its error.
    await step(pythonIn(folder, [...pip, "--retries=1", wheel.file]));
    await step(pythonIn(folder, ["-m", "skillset_ls", "--version"]));
  });
}

/** Gives the new environment's folder. A failure or a cancellation of `fill` removes it. */
export async function create(storage: string, stamp: string, fill: (folder: string) => Promise<unknown>): Promise<string> {
  const folder = await mkdtemp(join(storage, PREFIX));
  try {
    await fill(folder);
    await writeFile(join(folder, STAMP), stamp);
    return folder;
  } catch (error) {
    await remove(folder);
    throw error;
  }
}

/** Removes all but the two newest environments, since a window that has not been reloaded may still run the one before. */
export async function pruneEnvironments(storage: string): Promise<void> {
  const all = await listEnvironments(storage);
  const superseded = all.filter(({ stamp }) => stamp).slice(2);
  const abandoned = all.filter(({ stamp, modified }) => !stamp && Date.now() - modified > ABANDONED_MS);
  await Promise.all([...superseded, ...abandoned].map(({ folder }) => remove(folder)));
}

/** Windows refuses to remove a file that is in use. `pruneEnvironments` tries again later. */
async function remove(folder: string): Promise<void> {
  await rm(folder, { recursive: true, force: true, maxRetries: 5 }).catch(() => undefined);
}

function pythonIn(folder: string, args: string[], platform = process.platform): Program {
  const command = pathModule({ platform }).join(folder, platform === "win32" ? "Scripts/python.exe" : "bin/python");
  return { command, args: ["-I", ...args], env: isolatedEnv() };
}

/** ROS sets PYTHONPATH to packages of another Python, and `-I` does not reach the processes that Python starts. */
export function isolatedEnv(): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^PYTHON(PATH|HOME)$/i.test(name)));
}
