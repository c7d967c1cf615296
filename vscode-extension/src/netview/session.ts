import type {
  FindingTrace,
  Frame,
  UserAction,
  Net,
  NetParams,
  NetPart,
  Position,
  Replay,
  Scene,
  StepParams,
  StepperState,
} from "./protocol";

export interface NetServer {
  net(params: NetParams): Promise<Net | null>;
  step(params: StepParams): Promise<Replay | null>;
}

/** What the view was opened on: a position in a file, or a finding's trace. */
export interface ViewTarget {
  uri: string;
  position?: Position | undefined;
  finding?: FindingTrace | undefined;
  stepping: boolean;
}

interface ViewState {
  model?: string | undefined;
  parts?: string[] | undefined;
  /** The steps that the stepper replays, which are absent while it is closed. */
  steps?: string[] | undefined;
  index: number;
}

const NO_VERSION = -1;
/** A net that is shown whole stays so, unless an edit adds more parts than this. */
const MOST_ADDED = 30;
const NO_MODEL = "There is no net to draw. The file needs a model that has no errors.";
const STALE = "This drawing is out of date: its model has an error or is gone, or its file is closed.";
const EDITED = "The file has changed since this finding was reported.";

/** What one view shows of one file. It asks the server for all semantics, and knows nothing of VS Code. */
export class NetSession {
  private static lastTargetId = 0;
  private targetId = ++NetSession.lastTargetId;
  private state: ViewState;
  private net: Net | undefined;
  private replay: Replay | undefined;
  private openingParts: string[] | undefined;
  private openingVersion: Replay["version"] | undefined;
  private finding: FindingTrace | undefined;
  private failure: string | undefined;
  private queue: Promise<void> = Promise.resolve();

  constructor(
    private readonly server: NetServer,
    private target: ViewTarget,
  ) {
    this.finding = target.finding;
    const steps = this.finding?.steps ?? (target.stepping ? [] : undefined);
    this.state = { model: this.finding?.model, steps, index: 0 };
  }

  get scene(): Scene {
    const edited = this.finding && this.replay && this.replay.version !== this.openingVersion;
    return {
      targetId: this.targetId,
      net: this.net,
      stepping: this.stepping,
      widened: !sameMembers(this.state.parts ?? [], this.openingParts ?? []),
      notice: this.failure ?? this.replay?.error ?? (edited ? EDITED : undefined),
    };
  }

  get frame(): Frame | undefined {
    return this.replay?.frames[this.state.index];
  }

  /** The range of the current step's source. It is known only in the version of the text that was replayed. */
  rangeIn(version: number | undefined): Frame["range"] {
    return version === this.replay?.version ? this.frame?.range : undefined;
  }

  /** The file has a new name. Its versions count anew, so only a trace that was current stays so. */
  moveTo(uri: string): void {
    this.target = { ...this.target, uri };
    this.openingVersion = this.replay?.version === this.openingVersion ? undefined : NO_VERSION;
  }

  refresh(): Promise<void> {
    return this.enqueue(async () => {
      const wasWhole = this.net?.parts.every((part) => part.shown);
      await this.load(this.state);
      const parts = this.net?.parts ?? [];
      const added = wasWhole ? parts.filter((part) => !part.shown).length : 0;
      if (added > 0 && added <= MOST_ADDED) await this.load({ ...this.state, parts: parts.map((part) => part.id) });
    });
  }

  handle(action: UserAction): Promise<void> {
    return this.enqueue(() => this.apply(action));
  }

  /** Runs requests one at a time, so that a slow answer cannot undo a later click. */
  private enqueue(work: () => Promise<void>): Promise<void> {
    this.queue = this.queue.then(work).catch((error: unknown) => {
      this.failure = `The net could not be loaded. ${error instanceof Error ? error.message : String(error)}`;
    });
    return this.queue;
  }

  private async apply(action: UserAction): Promise<void> {
    const { state } = this;
    switch (action.type) {
      case "go":
        return this.goTo(action.index);
      case "move":
        return this.goTo(action.by === 1 ? (this.stepping?.next ?? state.index) : state.index + action.by);
      case "parts":
        return this.load({ ...state, parts: action.parts });
      case "widen":
        return this.load({ ...state, parts: widened(this.net?.parts ?? []) });
      case "narrow":
        return this.load({ ...state, parts: this.openingParts });
      case "model":
        return this.switchTo(action.model);
      case "start-stepping":
        return this.load({ ...state, steps: this.finding?.steps ?? [], index: 0 });
      case "stop-stepping":
        return this.load({ ...state, steps: undefined, index: 0 });
      case "fire":
        // The second click of a double click was aimed at a frame that has gone.
        return action.from === state.index ? this.fire(action.step) : undefined;
      case "rejoin": {
        const steps = this.finding?.steps ?? [];
        return this.load({ ...state, steps, index: commonPrefixLength(steps, state.steps ?? []) });
      }
    }
  }

  private goTo(index: number): void {
    this.state = { ...this.state, index: clamped(index, this.replay) };
  }

  private async fire(step: string): Promise<void> {
    const { steps, index } = this.state;
    if (!steps) return;
    const next = this.stepping?.next;
    if (next !== undefined && steps[next - 1] === step) return this.goTo(next);
    const taken = [...steps.slice(0, index), step];
    const found = this.finding?.steps ?? [];
    const rejoins = commonPrefixLength(taken, found) === taken.length;
    return this.load({ ...this.state, steps: rejoins ? found : taken, index: index + 1 });
  }

  private async switchTo(model: string): Promise<void> {
    await this.load({ model, steps: this.state.steps && [], index: 0 });
    if (this.failure) return;
    this.targetId = ++NetSession.lastTargetId;
    this.finding = undefined;
    this.openingParts = this.state.parts;
  }

  /** Adopts the new state only if the server can answer for it. Otherwise the last drawing stays. */
  private async load(state: ViewState): Promise<void> {
    const { uri } = this.target;
    const { model, parts, steps } = state;
    const position = this.net ? undefined : this.target.position;
    const net = await this.server.net({ uri, position, model, parts, steps });
    const replay = net && steps ? await this.server.step({ uri, model: net.model, steps }) : undefined;
    if (!net || replay === null) {
      this.failure = this.net ? STALE : NO_MODEL;
      return;
    }
    const shown = net.parts.filter((part) => part.shown).map((part) => part.id);
    this.state = { model: net.model, parts: shown, steps, index: clamped(state.index, replay) };
    this.openingParts ??= shown;
    this.openingVersion ??= replay?.version;
    this.net = net;
    this.replay = replay;
    this.failure = undefined;
  }

  private get stepping(): StepperState | undefined {
    const { steps, index } = this.state;
    if (!steps || !this.replay) return undefined;
    const { frames } = this.replay;
    const next = index + 1 < frames.length ? index + 1 : undefined;
    if (!this.finding) return { frames, index, next };
    const { message } = this.finding;
    const shared = commonPrefixLength(steps, this.finding.steps);
    if (shared < steps.length) return { frames, index, next, message, branchedAfter: shared };
    // In another text, the same steps may not lead back to where the loop began.
    const closes = this.replay.version === this.openingVersion && frames.length > steps.length;
    const loopStart = closes ? (this.finding.loopStart ?? undefined) : undefined;
    const hasLoop = loopStart !== undefined && loopStart < steps.length;
    return { frames, index, next: next ?? (hasLoop ? loopStart + 1 : undefined), message, loopStart };
  }
}

/** Nearly every part can share a place with every other, so widening adds one stage of neighbours at a time. */
function widened(parts: NetPart[]): string[] {
  const next = Math.min(...parts.filter((part) => part.near && !part.shown).map((part) => part.stage));
  return parts.filter((part) => part.shown || (part.near && part.stage === next)).map((part) => part.id);
}

function clamped(index: number, replay: Replay | undefined): number {
  return Math.max(0, Math.min(index, (replay?.frames.length ?? 1) - 1));
}

function commonPrefixLength(one: string[], other: string[]): number {
  const difference = one.findIndex((step, index) => step !== other[index]);
  return difference < 0 ? one.length : difference;
}

function sameMembers(one: string[], other: string[]): boolean {
  const members = new Set(other);
  return one.length === members.size && one.every((id) => members.has(id));
}
