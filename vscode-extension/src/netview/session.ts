import type {
  FindingTrace,
  Frame,
  Intent,
  Net,
  NetParams,
  Part,
  Position,
  Run,
  Scene,
  StepParams,
  Stepping,
} from "./protocol";

export interface NetServer {
  net(params: NetParams): Promise<Net | null>;
  step(params: StepParams): Promise<Run | null>;
}

export interface Subject {
  uri: string;
  position?: Position | undefined;
  finding?: FindingTrace | undefined;
  stepping: boolean;
}

interface Choice {
  model?: string | undefined;
  parts?: string[] | undefined;
  /** Absent while the stepper is closed. */
  steps?: string[] | undefined;
  index: number;
}

const NO_MODEL = "There is no net to draw. The file needs a skillset or a task that has no errors.";
const STALE = "This drawing is out of date: its model has an error or is gone, or its file is closed.";
const EDITED = "The file has changed since this finding was reported.";

/** What one view shows of one file. It asks the server for all semantics, and knows nothing of VS Code. */
export class NetSession {
  private static subjects = 0;
  private id = ++NetSession.subjects;
  private choice: Choice;
  private net: Net | undefined;
  private run: Run | undefined;
  private openingParts: string[] | undefined;
  private openingVersion: Run["version"] | undefined;
  private finding: FindingTrace | undefined;
  private failure: string | undefined;
  private queue: Promise<void> = Promise.resolve();

  constructor(
    private readonly server: NetServer,
    readonly subject: Subject,
  ) {
    this.finding = subject.finding;
    const steps = this.finding?.steps ?? (subject.stepping ? [] : undefined);
    this.choice = { model: this.finding?.model, steps, index: 0 };
  }

  get scene(): Scene {
    const edited = this.finding && this.run && this.run.version !== this.openingVersion;
    return {
      subject: this.id,
      net: this.net,
      stepping: this.stepping,
      widened: !sameMembers(this.choice.parts ?? [], this.openingParts ?? []),
      notice: this.failure ?? this.run?.error ?? (edited ? EDITED : undefined),
    };
  }

  get frame(): Frame | undefined {
    return this.run?.frames[this.choice.index];
  }

  /** Where the current step's clause is. Unknown in any other version of the text than the one that was played. */
  rangeIn(version: number | undefined): Frame["range"] {
    return version === this.run?.version ? this.frame?.range : undefined;
  }

  refresh(): Promise<void> {
    return this.inTurn(() => this.load(this.choice));
  }

  handle(intent: Intent): Promise<void> {
    return this.inTurn(() => this.apply(intent));
  }

  /** One at a time, so that a slow answer cannot undo a later click. */
  private inTurn(work: () => Promise<void>): Promise<void> {
    this.queue = this.queue.then(work).catch((error: unknown) => {
      this.failure = `The net could not be loaded. ${error instanceof Error ? error.message : String(error)}`;
    });
    return this.queue;
  }

  private async apply(intent: Intent): Promise<void> {
    const { choice } = this;
    switch (intent.type) {
      case "go":
        return this.goTo(intent.index);
      case "move":
        return this.goTo(intent.by === 1 ? (this.stepping?.next ?? choice.index) : choice.index + intent.by);
      case "parts":
        return this.load({ ...choice, parts: intent.parts });
      case "widen":
        return this.load({ ...choice, parts: widened(this.net?.parts ?? []) });
      case "narrow":
        return this.load({ ...choice, parts: this.openingParts });
      case "model":
        return this.switchTo(intent.model);
      case "start-stepping":
        return this.load({ ...choice, steps: this.finding?.steps ?? [], index: 0 });
      case "stop-stepping":
        return this.load({ ...choice, steps: undefined, index: 0 });
      case "fire":
        // The second click of a double click was aimed at a frame that has gone.
        return intent.from === choice.index ? this.fire(intent.step) : undefined;
      case "rejoin": {
        const steps = this.finding?.steps ?? [];
        return this.load({ ...choice, steps, index: sharedLength(steps, choice.steps ?? []) });
      }
    }
  }

  private goTo(index: number): void {
    this.choice = { ...this.choice, index: clamped(index, this.run) };
  }

  private async fire(step: string): Promise<void> {
    const { steps, index } = this.choice;
    if (!steps) return;
    const next = this.stepping?.next;
    if (next !== undefined && steps[next - 1] === step) return this.goTo(next);
    const taken = [...steps.slice(0, index), step];
    const found = this.finding?.steps ?? [];
    const rejoins = sharedLength(taken, found) === taken.length;
    return this.load({ ...this.choice, steps: rejoins ? found : taken, index: index + 1 });
  }

  private async switchTo(model: string): Promise<void> {
    await this.load({ model, steps: this.choice.steps && [], index: 0 });
    if (this.failure) return;
    this.id = ++NetSession.subjects;
    this.finding = undefined;
    this.openingParts = this.choice.parts;
  }

  /** Takes the choice only if the server can answer for it. Otherwise the last drawing stays. */
  private async load(choice: Choice): Promise<void> {
    const { uri } = this.subject;
    const { model, parts, steps } = choice;
    const position = this.net ? undefined : this.subject.position;
    const net = await this.server.net({ uri, position, model, parts, steps });
    const run = net && steps ? await this.server.step({ uri, model: net.model, steps }) : undefined;
    if (!net || run === null) {
      this.failure = this.net ? STALE : NO_MODEL;
      return;
    }
    const shown = net.parts.filter((part) => part.shown).map((part) => part.id);
    this.choice = { model: net.model, parts: shown, steps, index: clamped(choice.index, run) };
    this.openingParts ??= shown;
    this.openingVersion ??= run?.version;
    this.net = net;
    this.run = run;
    this.failure = undefined;
  }

  private get stepping(): Stepping | undefined {
    const { steps, index } = this.choice;
    if (!steps || !this.run) return undefined;
    const { frames } = this.run;
    const next = index + 1 < frames.length ? index + 1 : undefined;
    if (!this.finding) return { frames, index, next };
    const { message } = this.finding;
    const shared = sharedLength(steps, this.finding.steps);
    if (shared < steps.length) return { frames, index, next, message, branchedAfter: shared };
    // In another text, the same steps may not lead back to where the loop began.
    const loopStart = this.run.version === this.openingVersion ? (this.finding.loopStart ?? undefined) : undefined;
    const isLasso = loopStart !== undefined && frames.length > steps.length;
    return { frames, index, next: next ?? (isLasso ? loopStart + 1 : undefined), message, loopStart };
  }
}

/** Nearly every skill shares a lock with every other, so widening goes by stages. */
function widened(parts: Part[]): string[] {
  const stage = ({ kind }: Part) => (kind === "event" ? 0 : kind === "refusals" ? 2 : 1);
  const next = Math.min(...parts.filter((part) => part.near && !part.shown).map(stage));
  return parts.filter((part) => part.shown || (part.near && stage(part) === next)).map((part) => part.id);
}

function clamped(index: number, run: Run | undefined): number {
  return Math.max(0, Math.min(index, (run?.frames.length ?? 1) - 1));
}

function sharedLength(one: string[], other: string[]): number {
  const difference = one.findIndex((step, index) => step !== other[index]);
  return difference < 0 ? one.length : difference;
}

function sameMembers(one: string[], other: string[]): boolean {
  const members = new Set(other);
  return one.length === members.size && one.every((id) => members.has(id));
}
