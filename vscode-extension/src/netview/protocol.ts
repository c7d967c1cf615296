/** What the server answers, and what the host and the webview say to each other. Every name is a user's text. */

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
  /** The file, if it is not the document that is drawn. */
  uri?: string;
}

/** A piece of a model whose transitions are shown or hidden together. The server chooses the pieces and their kinds. */
export interface NetPart {
  id: string;
  label: string;
  kind: string;
  title: string;
  /** Widening adds the neighbours of the least stage. */
  stage: number;
  shown: boolean;
  /** Whether this part shares a place with a part that is shown. */
  near: boolean;
}

/** In the coordinates that the author gave the page. */
export type Coordinates = [x: number, y: number];

export interface Place {
  id: string;
  label: string;
  /** The title of the card or page that holds this place. It is empty for a place that belongs to no group. */
  group: string;
  tokens: number;
  /** The part whose own place this is, if it is not shared. */
  owner?: string | null;
  at?: Coordinates | null;
  range?: Range | null;
}

export interface Transition {
  id: string;
  label: string;
  name: string;
  step: string;
  part: string;
  forced: boolean;
  dead: boolean;
  page?: string;
  at?: Coordinates | null;
  interval?: string;
  range?: Range | null;
}

export type ArcKind = "in" | "out" | "read" | "inhibit" | "stopwatch" | "stopwatch-inhibit";

export interface Arc {
  place: string;
  transition: string;
  kind: ArcKind;
  weight: number;
  /** From the place to the transition. */
  bends?: Coordinates[];
}

export interface Net {
  version: number | null;
  model: string;
  models: string[];
  /** Whether a check has finished, without which no transition is known to be dead. */
  checked: boolean;
  style: "cards" | "graph";
  parts: NetPart[];
  places: Place[];
  transitions: Transition[];
  arcs: Arc[];
  omitted: { step: string; label: string; count: string }[];
}

export interface NetParams {
  uri: string;
  position?: Position | undefined;
  model?: string | undefined;
  parts?: string[] | undefined;
  steps?: string[] | undefined;
}

export type Marking = Record<string, number>;

export interface StateRow {
  name: string;
  value: string;
  kind: string;
  active: boolean;
  idle: boolean;
  /** If it can never move on, words that say so after its value. */
  stuck: string;
  changed: boolean;
}

export interface EnabledStep {
  step: string;
  description: string;
  part: string;
  range?: Range | null;
}

/** One state of a replay, with the step that led to it. */
export interface Frame {
  step?: string | null;
  transition?: string | null;
  part?: string | null;
  description: string;
  range?: Range | null;
  marking: Marking;
  state: StateRow[];
  enabled: EnabledStep[];
  /** In the last frame, the places whose tokens can never move on, and transitions that wait in vain. */
  stuck: string[];
  /** Whether the run ends here as it is meant to. */
  isEnd: boolean;
}

/** The states that a sequence of steps leads through. */
export interface Replay {
  version: number | null;
  /** Frame 0 is the initial state, and frame i follows step i - 1. */
  frames: Frame[];
  error?: string | null;
}

export interface StepParams {
  uri: string;
  model: string;
  steps: string[];
}

/** The argument of the `skillset-ls.stepTrace` command. */
export interface FindingTrace extends StepParams {
  message: string;
  /** The index of the step where a lasso's loop begins. One past the last step, it says that the last state lasts. */
  loopStart?: number | null;
}

export interface StepperState {
  frames: Frame[];
  index: number;
  /** The frame that a step forward leads to. From the end of a lasso, that is back in its loop. */
  next?: number | undefined;
  /** The finding's message, if the stepper was opened from one. */
  message?: string | undefined;
  /** How many steps the frames share with the finding's trace, once the user has left it. */
  branchedAfter?: number | undefined;
  loopStart?: number | undefined;
}

/** All that the webview draws. */
export interface Scene {
  /** This number changes when the view is aimed at something else, so that pan and zoom start afresh. */
  targetId: number;
  net?: Net | undefined;
  stepping?: StepperState | undefined;
  widened: boolean;
  notice?: string | undefined;
}

/** What the user asks of the session. */
export type UserAction =
  | { type: "parts"; parts: string[] }
  | { type: "widen" }
  | { type: "narrow" }
  | { type: "model"; model: string }
  | { type: "start-stepping" }
  | { type: "stop-stepping" }
  | { type: "go"; index: number }
  | { type: "move"; by: number }
  | { type: "fire"; step: string; from: number }
  | { type: "rejoin" };

export type ViewMessage =
  | UserAction
  | { type: "ready" }
  | { type: "reveal"; range: Range }
  | { type: "export"; svg: string };

/** What the user chooses of a schedule's chart. */
export interface ChartChoice {
  /** The id of a finding. */
  finding?: string | undefined;
  /** The width in pixels that the whole run takes at a zoom of 1. */
  width?: number | undefined;
  /** How many times the time axis is stretched. */
  zoom?: number | undefined;
}

/** Without a `finding`, the one nearest to `line` is meant. */
export interface ChartParams extends ChartChoice {
  uri: string;
  line?: number | undefined;
}

/** The Gantt chart of a finding's schedule. */
export interface Chart {
  finding: string;
  /** All of the file's findings that have a schedule. */
  findings: { id: string; title: string }[];
  subject: string;
  message: string;
  svg: string;
  /** The source of each bar, by its `data-bar`. */
  ranges: Range[];
}

export interface ChartScene {
  chart?: Chart | undefined;
  zoom: number;
  notice?: string | undefined;
}

export type ChartMessage = { type: "choose"; change: ChartChoice } | { type: "reveal"; bar: number } | { type: "export" };
