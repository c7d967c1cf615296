import { expect, test } from "vitest";
import { findOnPath, resolveSetting, type Machine } from "../../src/server/executables";
import { pythonCandidates } from "../../src/server/python";

function machine(platform: NodeJS.Platform, env: NodeJS.ProcessEnv, files?: string[]): Machine {
  return { platform, env, home: "/home/r", isExecutable: (file) => files?.includes(file) ?? true };
}

test("PATH never leads to the current folder", () => {
  expect(findOnPath("x", machine("linux", { PATH: ":.:bin:/a:../b:/a:/c" }))).toEqual(["/a/x", "/c/x"]);
  const windows = machine("win32", { PATH: '.;;C:bin;"C:\\Program Files\\P"' });
  expect(findOnPath("x", windows)).toEqual(["C:\\Program Files\\P\\x.exe"]);
});

const linux = machine("linux", { PATH: "/bin" }, ["/bin/s", "/home/r/s", "/w/.venv/s"]);

test.each([
  ["", undefined],
  ["s", "/bin/s"],
  [' "/bin/s" ', "/bin/s"],
  ["~/s", "/home/r/s"],
  ["${workspaceFolder}/.venv/s", "/w/.venv/s"],
])("the setting %j names %j", (value, file) => {
  expect(resolveSetting("k", value, linux, "/w")).toBe(file);
});

test("a setting does not reach into an untrusted folder", () => {
  expect(resolveSetting("k", "${workspaceFolder}/.venv/s", linux)).toBeUndefined();
});

test.each([
  [".venv/s", "is a relative path"],
  ["t", "is not on PATH"],
  ["/bin/t", "is not an executable file"],
  [7, "is not a path"],
])("the setting %j %s", (value, fault) => {
  expect(() => resolveSetting("k", value, linux, "/w")).toThrow(fault);
});

test("a Windows setting may leave out .exe", () => {
  expect(resolveSetting("k", "C:/v/s", machine("win32", {}, ["C:\\v\\s.exe"]))).toBe("C:\\v\\s.exe");
});

test("Python is also looked for where its installers put it", () => {
  const mac = machine("darwin", { PATH: "/usr/bin" }, ["/usr/bin/python3", "/opt/homebrew/bin/python3.12"]);
  expect(pythonCandidates(mac)).toEqual(["/opt/homebrew/bin/python3.12"]);
  const launcher = "C:\\L\\Programs\\Python\\Launcher\\py.exe";
  expect(pythonCandidates(machine("win32", { LOCALAPPDATA: "C:\\L" }, [launcher]))).toEqual([launcher]);
});
