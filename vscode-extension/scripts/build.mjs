// Bundles the extension and its webview into dist/.
import { build } from "esbuild";
import { join } from "node:path";

const shared = {
  absWorkingDir: join(import.meta.dirname, ".."),
  outdir: "dist",
  bundle: true,
  minify: true,
  logLevel: "warning",
};

await Promise.all([
  build({
    ...shared,
    entryPoints: { extension: "src/extension.ts" },
    platform: "node",
    target: "node20",
    external: ["vscode"],
    keepNames: true,
  }),
  build({
    ...shared,
    entryPoints: [
      { in: "webview/main.ts", out: "webview" },
      { in: "webview/style.css", out: "webview" },
    ],
    platform: "browser",
    target: "es2022",
  }),
]);
