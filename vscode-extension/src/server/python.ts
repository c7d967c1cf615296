/** Finds a Python for the private server. */

import { messageOf } from "../errors";
import { findOnPath, pathModule, type Machine } from "./executables";
import { PROBE_MS, runProgram } from "./runProgram";

export interface Python {
  executable: string;
  version: [number, number];
  /** Pythons of one kind can load the same compiled modules: "CPython-3.10-x86_64". */
  kind: string;
  hasVenv: boolean;
}

const OLDEST_MINOR = 10;
const NEEDED = `Python 3.${OLDEST_MINOR} or later`;
const VERSIONED_NAMES = Array.from({ length: 10 }, (_, index) => `python3.${OLDEST_MINOR + index}`);

// Debian ships venv without ensurepip, which it needs. Python 2 must be able to run this too.
const PROBE = `
import json, platform, sys
try:
    import ensurepip, venv
    has_venv = True
except ImportError:
    has_venv = False
version = "%d.%d" % sys.version_info[:2] + getattr(sys, "abiflags", "")
kind = "-".join([platform.python_implementation(), version, platform.machine()])
print(json.dumps({"executable": sys.executable, "version": sys.version_info[:2], "kind": kind, "hasVenv": has_venv}))
`;

export async function probe(command: string, cwd: string): Promise<Python> {
  const output = await runProgram({ command, args: ["-E", "-c", PROBE] }, { cwd, timeout: PROBE_MS });
  const answer = /^\{.*"hasVenv".*/m.exec(output);
  if (!answer) throw new Error("It is not Python.");
  return JSON.parse(answer[0]) as Python;
}

export function pythonCandidates(machine: Machine): string[] {
  const { platform, env } = machine;
  if (platform === "win32") {
    const launchers = [env.SystemRoot ?? "", pathModule(machine).join(env.LOCALAPPDATA ?? "", "Programs/Python/Launcher")];
    return ["python", "python3", "py"].flatMap((name) => findOnPath(name, machine, launchers));
  }
  const names = ["python3", "python", ...VERSIONED_NAMES];
  if (platform !== "darwin") return names.flatMap((name) => findOnPath(name, machine));
  // Apple's own python3 is too old, and running it can open a dialog that installs developer tools.
  return names
    .flatMap((name) => findOnPath(name, machine, ["/opt/homebrew/bin", "/usr/local/bin"]))
    .filter((file) => file !== "/usr/bin/python3");
}

/** Gives the first candidate that is new enough and has venv. If none is, the error says what to install. */
export async function choosePython(
  candidates: string[],
  platform: NodeJS.Platform,
  ask: (command: string) => Promise<Python>,
): Promise<Python> {
  let withoutVenv: Python | undefined;
  let tooOld: string | undefined;
  let broken: string | undefined;
  for (const candidate of candidates) {
    try {
      const python = await ask(candidate);
      const [major, minor] = python.version;
      if (major < 3 || (major === 3 && minor < OLDEST_MINOR)) tooOld ??= `but ${candidate} is ${major}.${minor}.`;
      else if (python.hasVenv) return python;
      else withoutVenv ??= python;
    } catch (error) {
      broken ??= `but ${candidate} does not run (${messageOf(error)}).`;
    }
  }
  if (withoutVenv) {
    throw new Error(
      `skillset-ls needs Python's venv module to install its server, and ${withoutVenv.executable} lacks it. ` +
        `On Debian or Ubuntu, run 'sudo apt install python${withoutVenv.version.join(".")}-venv', then try again.`,
    );
  }
  const source =
    { win32: "from python.org", darwin: "from python.org or with 'brew install python'" }[platform as string] ?? "with your package manager";
  throw new Error(
    `skillset-ls needs ${NEEDED}, ${tooOld ?? broken ?? "and none was found."} Install it ${source} and try again, ` +
      "or name one in the setting 'skillset-ls.pythonPath'.",
  );
}
