import { messageOf } from "../errors";
import type { Chart, ChartParams, ChartScene } from "./protocol";

export type ChartServer = (params: ChartParams) => Promise<Chart | null>;

const NO_SCHEDULE = "No finding of this file has a schedule. One about a late task or a missed deadline does, once a check has found it.";
const GONE = "This chart is out of date: its finding is no longer reported, or its file is closed.";

/** Which schedule one view shows, and at what size. It knows nothing of VS Code. */
export class ScheduleSession {
  scene: ChartScene = { zoom: 1 };
  private queue: Promise<void> = Promise.resolve();

  constructor(
    private readonly server: ChartServer,
    private params: ChartParams,
  ) {}

  /** With no change, asks again for the same chart. Requests run one at a time, so a slow one cannot undo a later one. */
  update(change: Partial<ChartParams> = {}): Promise<void> {
    this.queue = this.queue
      .then(() => this.load({ ...this.params, ...change }))
      .catch((error: unknown) => {
        this.scene = { ...this.scene, notice: `The schedule could not be loaded. ${messageOf(error)}` };
      });
    return this.queue;
  }

  /** The chart as a picture of its own, which does not depend on the panel's width. */
  async standaloneSvg(): Promise<string | undefined> {
    const { uri, finding, zoom } = this.params;
    return ((await this.server({ uri, finding, zoom })) ?? this.scene.chart)?.svg;
  }

  private async load(params: ChartParams): Promise<void> {
    const chart = await this.server(params);
    this.params = { ...params, finding: chart?.finding ?? params.finding };
    if (chart) this.scene = { chart, zoom: params.zoom ?? 1 };
    else this.scene = { ...this.scene, notice: this.scene.chart ? GONE : NO_SCHEDULE };
  }
}
