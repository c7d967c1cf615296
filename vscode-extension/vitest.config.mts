import { defineConfig } from "vitest/config";

const inVsCode = { testTimeout: 180_000, hookTimeout: 300_000, expect: { poll: { timeout: 30_000 } } };

export default defineConfig({
  test: {
    fileParallelism: false,
    projects: [
      { test: { name: "unit", include: ["test/**/*.test.ts"], exclude: ["test/e2e/**"], testTimeout: 30_000 } },
      { test: { name: "e2e", include: ["test/e2e/*.test.ts"], ...inVsCode } },
      { test: { name: "first-verdict", include: ["test/e2e/firstVerdict.ts"], ...inVsCode } },
      { test: { name: "screenshot", include: ["test/e2e/screenshot.ts"], ...inVsCode } },
    ],
  },
});
