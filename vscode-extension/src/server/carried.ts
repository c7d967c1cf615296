/** Runs the server from the wheels that the package carries. Once unzipped they need no network, pip or venv. */

import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { create, isolatedEnv, type Wheel } from "./environment";
import type { Python } from "./python";
import { runProgram, type Program } from "./runProgram";

/** What scripts/collect_wheels.py writes. */
export interface Libraries {
  platform: string;
  /** File names, by version of Python. */
  wheels: Record<string, string[] | undefined>;
}

const LAUNCH = "import sys; sys.path.append(sys.argv.pop(1)); from skillset_ls.cli.main import main; sys.exit(main())";

export class CarriedServer {
  private constructor(
    private readonly extension: string,
    private readonly server: Wheel,
    private readonly libraries: Libraries,
  ) {}

  /** A package that was built on a rare platform carries none. */
  static async of(extension: string, server: Wheel): Promise<CarriedServer | undefined> {
    const index = await readFile(join(extension, "dist/server/libraries/index.json"), "utf8").catch(() => undefined);
    return index === undefined ? undefined : new CarriedServer(extension, server, JSON.parse(index) as Libraries);
  }

  /** The machines that it runs on. */
  get scope(): string {
    const versions = Object.keys(this.libraries.wheels);
    return `${this.libraries.platform} with Python ${versions[0]} to ${versions.at(-1)}`;
  }

  /** Identifies all that would be unzipped. There is none if the package has no wheels for this Python. */
  stampFor(python: Python): string | undefined {
    const names = this.namesFor(python);
    return names && [this.server.stamp, ...names].join("\n");
  }

  /** Gives the new folder in `storage`. It fails, and leaves nothing, if the wheels do not suit this machine. */
  async unpack(python: Python, storage: string, signal?: AbortSignal): Promise<string> {
    const [names, stamp] = [this.namesFor(python), this.stampFor(python)];
    if (!names || !stamp) throw new Error(`The package has no wheels for Python ${python.version.join(".")}.`);
    const wheels = [this.server.file, ...names.map((name) => join(this.extension, "dist/server/libraries", name))];
    const script = join(this.extension, "src/server/unpack.py");
    return create(storage, stamp, (folder) => runProgram(bare(python, [script, folder, ...wheels]), { cwd: storage, signal }));
  }

  private namesFor({ version }: Python): string[] | undefined {
    return this.libraries.wheels[version.join(".")];
  }
}

export function serverUnpackedIn(folder: string, python: Python): Program {
  return bare(python, ["-c", LAUNCH, folder]);
}

/** `-S` hides the machine's own packages, such as the older lark of ROS. */
function bare(python: Python, args: string[]): Program {
  return { command: python.executable, args: ["-I", "-S", ...args], env: isolatedEnv() };
}
