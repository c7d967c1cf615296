/** A lasso is a trace that ends in a loop, which repeats for ever. */

import type { StepperState } from "../src/netview/protocol";

/** The transitions that the loop fires. */
export function loopOf(stepping: StepperState | undefined): string[] {
  if (stepping?.loopStart === undefined) return [];
  return [...new Set(stepping.frames.slice(stepping.loopStart + 1).flatMap(({ transition }) => transition ?? []))];
}

/** What comes after the last step. A loop with no steps is a state that lasts. */
export function sequelOf({ frames, loopStart }: StepperState): string | undefined {
  if (loopStart === undefined) return undefined;
  return loopStart + 1 < frames.length ? `Again from step ${String(loopStart + 1)}` : "Then it stays so for ever";
}
