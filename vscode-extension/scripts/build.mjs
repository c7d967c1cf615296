// Bundles the extension and its webview into dist/.
import { build } from "esbuild";
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const extension = join(import.meta.dirname, "..");
const shared = {
  absWorkingDir: extension,
  outdir: "dist",
  bundle: true,
  minify: true,
  metafile: true,
  logLevel: "warning",
};

const results = await Promise.all([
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
      { in: "webview/schedule/main.ts", out: "schedule" },
      { in: "webview/style.css", out: "webview" },
    ],
    platform: "browser",
    target: "es2022",
  }),
]);

const example = JSON.parse(readFileSync(join(extension, "walkthrough", "example.json"), "utf8"));
copyFileSync(join(extension, "..", "examples", example.file), join(extension, "dist", example.file));

// The bundled libraries' licences ask for their text to go along.
const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
const libraries = new Set(inputs.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
const notices = [...libraries].sort().map((library) => {
  const read = (name) => readFileSync(join(extension, library, name), "utf8");
  const { name, version, license } = JSON.parse(read("package.json"));
  const texts = readdirSync(join(extension, library)).filter((file) => /^licen[cs]e/i.test(file));
  return [`${name} ${version} (${license}). Its source is in the npm package of that name.`, ...texts.map(read)].join("\n\n");
});
writeFileSync(join(extension, "dist", "third-party-notices.txt"), notices.join(`\n${"-".repeat(80)}\n`));
