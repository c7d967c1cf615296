import { spawn } from "node:child_process";

export interface Program {
  command: string;
  args: string[];
  env?: NodeJS.ProcessEnv;
}

export interface RunOptions {
  /** The current folder must not be in the workspace: Python and its launchers read files from there. */
  cwd: string;
  signal?: AbortSignal;
  timeout?: number;
  onOutput?: (text: string) => void;
}

export const PROBE_MS = 30_000;

/** Runs a program to its end, with no shell, and gives its standard output. A failure quotes the program's error. */
export function runProgram({ command, args, env }: Program, { onOutput, ...options }: RunOptions): Promise<string> {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, { ...options, env, stdio: ["ignore", "pipe", "pipe"], windowsHide: true });
    const output = { stdout: "", stderr: "" };
    for (const stream of ["stdout", "stderr"] as const) {
      child[stream].setEncoding("utf8").on("data", (text: string) => {
        output[stream] += text;
        onOutput?.(text);
      });
    }
    let failure: Error | undefined;
    child.on("error", (error) => (failure = error));
    child.on("close", (code, signal) => {
      if (failure) reject(failure);
      else if (code === 0) resolve(output.stdout);
      else reject(new Error(errorLine(output.stderr) ?? errorLine(output.stdout) ?? `It ended with ${signal ?? `code ${code}`}.`));
    });
  });
}

/** The last line that speaks of an error, or else the last line. */
function errorLine(output: string): string | undefined {
  const lines = output.split("\n").map((line) => line.trim());
  const line = lines.findLast((line) => /^(\w*error)\b/i.test(line)) ?? lines.findLast(Boolean);
  return line?.replace(/^error: /i, "").slice(0, 300);
}
