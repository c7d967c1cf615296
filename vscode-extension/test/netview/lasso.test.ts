import { expect, it } from "vitest";
import { loopOf, sequelOf } from "../../webview/lasso";

const frames = [null, "arm", "ask", "refuse", "ask"].map((transition) => {
  return { transition, description: "", marking: {}, state: [], enabled: [], stuck: [], isEnd: false };
});

it.each([
  [undefined, [], undefined],
  [1, ["ask", "refuse"], "Again from step 2"],
  [4, [], "Then it stays so for ever"],
])("tells the loop that starts at index %s", (loopStart, transitions, sequel) => {
  const stepping = { frames, index: 0, loopStart };
  expect([loopOf(stepping), sequelOf(stepping)]).toEqual([transitions, sequel]);
});
