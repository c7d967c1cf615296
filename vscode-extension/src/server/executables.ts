/** Finds programs by absolute path, since the system's own search may look in the current folder. */

import { accessSync, constants, lstatSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { posix, win32, type PlatformPath } from "node:path";

export interface Machine {
  platform: NodeJS.Platform;
  env: NodeJS.ProcessEnv;
  home: string;
  isExecutable(file: string): boolean;
}

export const thisMachine: Machine = {
  platform: process.platform,
  env: process.env,
  home: homedir(),
  isExecutable(file) {
    try {
      // The Microsoft Store's Python is a kind of link that `stat` cannot follow.
      if (process.platform === "win32") return !lstatSync(file).isDirectory();
      accessSync(file, constants.X_OK);
      return statSync(file).isFile();
    } catch {
      return false;
    }
  },
};

export function pathModule({ platform }: Pick<Machine, "platform">): PlatformPath {
  return platform === "win32" ? win32 : posix;
}

/** Finds every executable of this name, in the order of PATH. Empty and relative entries mean the current folder, and are left out. */
export function findOnPath(name: string, machine: Machine, moreFolders: string[] = []): string[] {
  const paths = pathModule(machine);
  const entries = (machine.env.PATH ?? "").split(paths.delimiter).map(unquoted);
  return [...new Set([...entries, ...moreFolders])]
    .filter((folder) => paths.isAbsolute(folder))
    .map((folder) => paths.join(folder, withSuffix(name, machine)))
    .filter((file) => machine.isExecutable(file));
}

const WORKSPACE = "${workspaceFolder}";

/**
 * The program that a setting names. There is none if the setting is empty, or if it points into the workspace and
 * no folder is trusted.
 */
export function resolveSetting(key: string, value: unknown, machine: Machine, trustedFolder?: string): string | undefined {
  const fault = (what: string) => new Error(`The setting '${key}' is ${JSON.stringify(value)}, which ${what}.`);
  if (value == null) return undefined;
  if (typeof value !== "string") throw fault("is not a path");
  const paths = pathModule(machine);
  let file = unquoted(value.trim()).replace(/^~(?=[/\\])/, () => machine.home);
  if (!file) return undefined;
  if (file.startsWith(WORKSPACE)) {
    if (trustedFolder === undefined) return undefined;
    file = trustedFolder + file.slice(WORKSPACE.length);
  }
  if (file === paths.basename(file)) {
    const [found] = findOnPath(file, machine);
    if (!found) throw fault("is not on PATH");
    return found;
  }
  if (!paths.isAbsolute(file)) throw fault(`is a relative path. Give an absolute one, or start it with ${WORKSPACE}`);
  file = withSuffix(paths.normalize(file), machine);
  if (!machine.isExecutable(file)) throw fault("is not an executable file");
  return file;
}

function withSuffix(file: string, { platform }: Machine): string {
  return platform === "win32" && !/\.exe$/i.test(file) ? `${file}.exe` : file;
}

function unquoted(text: string): string {
  return text.replace(/^"(.*)"$/, "$1");
}
