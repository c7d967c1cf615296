import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { LensRefresher } from "../src/lensRefresher";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test("refreshes follow the last change of a burst, and then end", () => {
  const refresh = vi.fn();
  const refresher = new LensRefresher(refresh);
  for (let change = 0; change < 10; change++) {
    refresher.schedule();
    vi.advanceTimersByTime(500);
  }
  expect(refresh).not.toHaveBeenCalled();
  vi.runAllTimers();
  expect(refresh).toHaveBeenCalledTimes(2);
});
