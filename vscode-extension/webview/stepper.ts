import type { EnabledStep, Frame, UserAction, StateRow, StepperState } from "../src/netview/protocol";
import { button, classes, html, iconButton, setAvailable } from "./dom";
import { sequelOf } from "./lasso";

/** The trace, the state after the current step, and the steps that could come next. */
export class Stepper {
  readonly element: HTMLElement;
  private readonly message = html("p", { class: "message", "data-testid": "finding-message" });
  private readonly counter = html("span", { class: "counter", "data-testid": "frame-index" });
  private readonly description = html("span", { "data-testid": "frame-description", "aria-live": "polite" });
  private readonly trace = html("ol");
  private readonly state = html("ul");
  private readonly enabled = html("ul");
  private readonly backwards: HTMLButtonElement[];
  private readonly forward: HTMLButtonElement;
  private readonly last: HTMLButtonElement;
  private readonly rejoin: HTMLButtonElement;
  private drawn = "";

  constructor(
    private readonly send: (action: UserAction) => void,
    private readonly preview: (step: string | undefined) => void,
  ) {
    const go = (index: number) => () => send({ type: "go", index });
    const move = (by: number) => () => send({ type: "move", by });
    this.backwards = [
      iconButton("step-first", "First step (Home)", go(0), "M4 3v10M12 3 7 8l5 5"),
      iconButton("step-back", "Step back (Left)", move(-1), "M10 3 5 8l5 5"),
    ];
    this.forward = iconButton("step-forward", "Step forward (Right)", move(1), "M6 3l5 5-5 5");
    this.last = iconButton("step-last", "Last step (End)", go(Number.MAX_SAFE_INTEGER), "M12 3v10M4 3l5 5-5 5");
    this.forward.classList.add("primary");
    const rejoin = () => send({ type: "rejoin" });
    this.rejoin = button("rejoin-trace", "Drop the steps that you fired", rejoin, "Back to the finding's trace");
    const controls = [...this.backwards, this.counter, this.forward, this.last, this.description, this.rejoin];
    const column = (title: string, list: HTMLElement) => html("section", {}, html("h2", {}, title), list);
    const columns = [column("Trace", this.trace), column("State", this.state), column("Can fire next", this.enabled)];
    this.element = html(
      "aside",
      { class: "stepper", "aria-label": "Trace stepper" },
      this.message,
      html("div", { class: "controls" }, ...controls),
      html("div", { class: "columns" }, ...columns),
    );
    this.element.hidden = true;
  }

  show(stepping: StepperState | undefined): void {
    const frame = stepping?.frames[stepping.index];
    this.element.hidden = !frame;
    const drawn = JSON.stringify(stepping ?? null);
    if (drawn === this.drawn) return;
    this.drawn = drawn;
    if (!stepping || !frame) return;
    const { frames, index, next, message, branchedAfter } = stepping;
    this.message.textContent = this.message.title = message ?? "";
    this.message.hidden = !message;
    this.counter.textContent = `${String(index)} / ${String(frames.length - 1)}`;
    this.description.textContent = this.description.title = frame.description;
    for (const control of this.backwards) setAvailable(control, index > 0);
    setAvailable(this.forward, next !== undefined);
    setAvailable(this.last, index < frames.length - 1);
    this.rejoin.hidden = branchedAfter === undefined;

    const focused = [this.trace, this.enabled].find((list) => list.contains(document.activeElement));
    const nextStep = next === undefined ? undefined : frames[next]?.step;
    const choices = frame.enabled.map((step) => this.enabledRow(step, index, step.step === nextStep));
    this.trace.replaceChildren(...frames.flatMap((each, at) => this.traceRows(each, at, stepping)));
    const sequel = sequelOf(stepping);
    if (sequel) this.trace.append(html("li", { class: "divider loop sequel", "data-testid": "loop-end" }, sequel));
    this.state.replaceChildren(...[...frame.state].sort((one, other) => rank(one) - rank(other)).map(stateRow));
    const note = frame.isEnd ? "The run ends here, as it is meant to." : choices.length ? "" : "Nothing can fire.";
    this.enabled.replaceChildren(...(note ? [html("li", { class: "muted" }, note)] : []), ...choices);
    const current = this.trace.querySelector<HTMLElement>("[aria-current]");
    if (index === frames.length - 1) this.trace.lastElementChild?.scrollIntoView({ block: "nearest" });
    current?.scrollIntoView({ block: "nearest" });
    (this.state.querySelector(".stuck") ?? this.state.querySelector(".changed"))?.scrollIntoView({ block: "nearest" });
    (focused === this.trace ? current : focused?.querySelector("button"))?.focus();
    this.preview(undefined);
  }

  private traceRows(frame: Frame, at: number, { index, loopStart, branchedAfter }: StepperState): HTMLElement[] {
    const number = html("span", { class: "number" }, String(at));
    const go = () => this.send({ type: "go", index: at });
    const row = button("trace-step", frame.description, go, number, frame.description);
    row.tabIndex = at === index ? 0 : -1;
    if (at === index) row.setAttribute("aria-current", "step");
    const heading = at - 1 === loopStart ? "Then, for ever" : at - 1 === branchedAfter ? "Your steps" : undefined;
    const loop = loopStart !== undefined && at > loopStart;
    const divider = heading ? [html("li", { class: classes({ divider: true, loop }) }, heading)] : [];
    return [...divider, html("li", { class: classes({ loop }) }, row)];
  }

  private enabledRow({ step, description }: EnabledStep, from: number, next: boolean): HTMLElement {
    const fire = () => this.send({ type: "fire", step, from });
    const row = button("enabled-step", next ? "The trace's next step" : "Fire this step", fire, description);
    row.dataset.step = step;
    row.classList.toggle("next", next);
    // A row that appears under a resting pointer must not hide the step that has just fired.
    row.addEventListener("pointermove", () => this.preview(step), { passive: true });
    row.addEventListener("focus", () => this.preview(step));
    for (const type of ["pointerleave", "blur"]) row.addEventListener(type, () => this.preview(undefined));
    return html("li", {}, row);
  }
}

/** The state lists what is stuck first and what is idle last, and otherwise keeps the server's order. */
function rank({ stuck, idle }: StateRow): number {
  return (stuck ? 0 : 2) + Number(idle);
}

function stateRow({ name, value, kind, active, idle, stuck, changed }: StateRow): HTMLElement {
  const style = classes({ active, changed, stuck: stuck !== "", muted: idle && !changed && !stuck });
  const attributes = { class: style, "data-testid": "state-row", "data-name": name, title: `${kind} ${name}: ${value}` };
  const cells = [html("span", { class: "name" }, name), " ", html("span", { class: "value" }, value)];
  return html("li", attributes, ...cells, ...(stuck ? [" ", html("span", { class: "fate" }, stuck)] : []));
}
