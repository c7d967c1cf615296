import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Setup } from "./editor";

const ask = (code: string) => execFileSync("python3", ["-c", `import os, sys; print(${code})`], { encoding: "utf8" }).trim();

/** A machine with ROS and no package index. Its Python is the one that the tests' environment was made from. */
export class FieldLaptop {
  private readonly folder = mkdtempSync(join(tmpdir(), "skillset-ls-laptop-"));
  private readonly pipSettings = join(this.folder, "pip.conf");
  readonly version = ask("'%d.%d' % sys.version_info[:2]");
  readonly setup: Setup = {
    isNewcomer: true,
    path: [this.folder],
    env: { PIP_CONFIG_FILE: this.pipSettings, PYTHONPATH: this.folder },
  };

  constructor() {
    symlinkSync(ask("os.path.realpath(sys.executable)"), join(this.folder, "python3"));
    writeFileSync(this.pipSettings, "[global]\nno-index = true\n");
    writeFileSync(join(this.folder, "lark.py"), "raise ImportError('This is the older lark of ROS.')\n");
  }

  goOnline(): void {
    rmSync(this.pipSettings);
  }

  remove(): void {
    rmSync(this.folder, { recursive: true });
  }
}
