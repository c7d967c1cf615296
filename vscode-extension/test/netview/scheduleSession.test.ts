import { expect, it } from "vitest";
import type { ChartParams } from "../../src/netview/protocol";
import { ScheduleSession } from "../../src/netview/scheduleSession";

function opened() {
  const server = { asked: [] as ChartParams[], isLate: true };
  const chart = (params: ChartParams) => {
    server.asked.push(params);
    const found = { finding: params.finding ?? "nearest", findings: [], subject: "s", message: "late", ranges: [] };
    return Promise.resolve(server.isLate ? { ...found, svg: `width ${params.width}` } : null);
  };
  return { server, session: new ScheduleSession(chart, { uri: "u", line: 3, width: 500 }) };
}

it("stays on the finding that it opened on, and keeps what the user chose", async () => {
  const { server, session } = opened();
  await Promise.all([session.update(), session.update({ zoom: 2 }), session.update({ width: 700 })]);
  expect(server.asked.at(-1)).toMatchObject({ finding: "nearest", zoom: 2, width: 700 });
  expect([session.scene.zoom, session.scene.chart?.svg]).toEqual([2, "width 700"]);
  expect(await session.standaloneSvg()).toBe("width undefined");
});

it("keeps the chart of a finding that has gone, and says so until it is back", async () => {
  const { server, session } = opened();
  await session.update();
  server.isLate = false;
  await session.update();
  expect([session.scene.chart?.message, session.scene.notice]).toEqual(["late", expect.stringContaining("out of date")]);
  server.isLate = true;
  await session.update();
  expect(session.scene.notice).toBeUndefined();
});

it("says when there is no schedule", async () => {
  const { server, session } = opened();
  server.isLate = false;
  await session.update();
  expect(session.scene.notice).toContain("No finding");
});
