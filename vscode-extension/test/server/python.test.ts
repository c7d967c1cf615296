import { expect, test } from "vitest";
import { choosePython, type Python } from "../../src/server/python";

const known: Record<string, Omit<Python, "executable" | "kind">> = {
  old: { version: [3, 9], hasVenv: true },
  bare: { version: [3, 12], hasVenv: false },
  good: { version: [3, 10], hasVenv: true },
};

function choose(candidates: string[], platform: NodeJS.Platform = "linux") {
  return choosePython(candidates, platform, (executable) => {
    const python = known[executable];
    return python ? Promise.resolve({ executable, kind: "CPython", ...python }) : Promise.reject(new Error("no such version"));
  });
}

test("unsuitable Pythons are passed over", async () => {
  expect((await choose(["broken", "old", "bare", "good"])).executable).toBe("good");
});

test.each<[string[], NodeJS.Platform, RegExp]>([
  [[], "win32", /3\.10 or later, and none was found.*python\.org/],
  [["broken", "old"], "darwin", /old is 3\.9.*brew install/],
  [["broken"], "linux", /broken does not run \(no such version\).*package manager/],
  [["old", "bare"], "linux", /apt install python3\.12-venv/],
])("with %j on %s, the error says what to do", async (candidates, platform, advice) => {
  await expect(choose(candidates, platform)).rejects.toThrow(advice);
});
