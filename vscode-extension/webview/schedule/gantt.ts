/** Shows the server's Gantt chart, scrolls it in time, and makes its bars links. */

import { html, translate } from "../dom";

const LEAST_NAMED_WIDTH = 120;
const KEYS = new Map([
  ["ArrowLeft", -1],
  ["ArrowRight", 1],
]);

export class Gantt {
  readonly element = html("div", { class: "chart" });
  private drawn = "";
  private bars: SVGGElement[] = [];
  /** The index of the bar that was last clicked or had the focus. */
  private chosen: number | undefined;

  constructor(
    private readonly open: (bar: number) => void,
    private readonly describe: (text: string | undefined) => void,
  ) {
    this.element.addEventListener("scroll", () => this.pinNames(), { passive: true });
  }

  /** Another size of the same run keeps the chosen bar where it is on the screen, or else the middle. */
  show(picture: string, isSameRun: boolean): void {
    if (picture === this.drawn) return;
    this.drawn = picture;
    if (!isSameRun) this.chosen = undefined;
    const hadFocus = this.element.contains(document.activeElement);
    const anchor = isSameRun ? this.anchor() : undefined;
    // The server has escaped every name, and the page's policy would let no script in the picture run.
    this.element.replaceChildren(new DOMParser().parseFromString(picture, "image/svg+xml").documentElement);
    this.element.querySelector("svg > title")?.remove();
    this.bars = [...this.element.querySelectorAll<SVGGElement>(".bar")];
    this.bars.forEach((bar, index) => this.link(bar, index));
    this.choose(this.chosen);
    const plot = this.plotBox();
    this.element.scrollLeft = anchor && plot ? this.element.scrollLeft + plot.x + anchor.share * plot.width - anchor.x : 0;
    this.pinNames();
    if (hadFocus) this.bars[this.chosen ?? 0]?.focus({ preventScroll: true });
  }

  private anchor(): { x: number; share: number } | undefined {
    const [plot, bar] = [this.plotBox(), this.bars[this.chosen ?? -1]?.querySelector("rect")?.getBoundingClientRect()];
    if (!plot) return undefined;
    const [left, right] = [plot.x + this.element.scrollLeft, this.element.clientWidth];
    const middle = bar ? bar.x + bar.width / 2 : NaN;
    const x = middle >= left && middle <= right ? middle : (left + right) / 2;
    return { x, share: (x - plot.x) / plot.width };
  }

  private plotBox(): DOMRect | undefined {
    return this.element.querySelector(".lane")?.getBoundingClientRect();
  }

  /** Keeps in sight the names of the rows, and those of the bars that began before what is in sight. */
  private pinNames(): void {
    const { scrollLeft } = this.element;
    this.element.querySelector(".names")?.setAttribute("transform", translate(scrollLeft, 0));
    const left = scrollLeft + numberOf(this.element.querySelector(".lane"), "x");
    for (const bar of this.bars) {
      const box = bar.querySelector("rect");
      const hidden = left - numberOf(box, "x");
      const isCut = hidden > 0 && numberOf(box, "width") - hidden > LEAST_NAMED_WIDTH;
      bar.querySelector("text")?.setAttribute("dx", String(isCut ? hidden : 0));
    }
  }

  private link(bar: SVGGElement, index: number): void {
    bar.setAttribute("role", "link");
    bar.addEventListener("pointerenter", () => this.describe(tipOf(bar)));
    bar.addEventListener("pointerleave", () => this.describe(tipOf(this.bars[this.chosen ?? -1])));
    bar.addEventListener("focus", () => this.choose(index));
    bar.addEventListener("click", () => {
      this.choose(index);
      this.open(Number(bar.dataset.bar));
    });
    bar.addEventListener("keydown", (event) => {
      const by = KEYS.get(event.key);
      if (event.ctrlKey || event.metaKey || event.altKey || event.shiftKey) return;
      if (by) this.next(bar, by)?.focus();
      else if (event.key === "Enter" || event.key === " ") this.open(Number(bar.dataset.bar));
      else return;
      event.preventDefault();
    });
  }

  /** The bar that starts next, or last before, in whichever row. */
  private next(bar: SVGGElement, by: number): SVGGElement | undefined {
    const start = (each: SVGGElement) => numberOf(each.querySelector("rect"), "x");
    const inTime = [...this.bars].sort((one, other) => start(one) - start(other));
    return inTime[inTime.indexOf(bar) + by];
  }

  /** The whole chart is one stop for the Tab key. */
  private choose(chosen: number | undefined): void {
    this.chosen = chosen;
    this.bars.forEach((bar, index) => {
      bar.classList.toggle("chosen", index === chosen);
      bar.setAttribute("tabindex", index === (chosen ?? 0) ? "0" : "-1");
    });
    this.describe(tipOf(this.bars[chosen ?? -1]));
  }
}

function numberOf(element: Element | null, attribute: string): number {
  return Number(element?.getAttribute(attribute));
}

function tipOf(bar: SVGGElement | undefined): string | undefined {
  return bar?.querySelector("title")?.textContent ?? undefined;
}
