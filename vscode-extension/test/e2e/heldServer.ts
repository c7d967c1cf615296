import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { extensionRoot, type Setup } from "./editor";

/** The check of a text that starts with this goes on until it is stopped, however fast the machine and the engines are. */
export const HOLD = "// hold\n";

const SCRIPT = `#!/bin/sh
[ "$1" = serve ] || exec python3 -m skillset_ls "$@"
PYTHONPATH="$REPOSITORY" HOLD_WHILE="$0" exec python3 -c "from tests.server.held import main; main()"
`;

/** Puts the server of `tests/server/held.py` on PATH. For every other text, it is the ordinary one. */
export class HeldServer {
  private readonly folder = mkdtempSync(join(tmpdir(), "skillset-ls-held-"));
  readonly setup: Setup = { path: [this.folder], env: { REPOSITORY: join(extensionRoot, "..") } };

  constructor() {
    writeFileSync(join(this.folder, "skillset-ls"), SCRIPT, { mode: 0o755 });
  }

  remove(): void {
    rmSync(this.folder, { recursive: true });
  }
}
