/** Lays a plain net out as circles and bars, page by page. */

import type { Net } from "../../src/netview/protocol";
import { type Box, boundsOf, centreOf, grown, moved, type Point } from "../geometry";
import { type Layout, type MeasureText, PADDING, type PlacedPlace, shortened, TITLE_HEIGHT } from "../layout";
import { isPlacedByAuthor, placeAsAuthored } from "./authored";
import { placeInLayers } from "./layered";
import { courseOf, type GraphNode, type Page, pagesOf } from "./page";

const MARGIN = 14;
/** ELK runs on the view's only thread. */
const MOST_ARCS_IN_LAYERS = 1200;

/** Throws, with a message for the user, if there is too much to lay out. */
export async function layOutGraph(net: Net, measure: MeasureText): Promise<Layout> {
  const pages = pagesOf(net, measure);
  const unplaced = pages.filter((page) => !isPlacedByAuthor(page));
  if (unplaced.some(({ edges }) => edges.length > MOST_ARCS_IN_LAYERS)) {
    const most = MOST_ARCS_IN_LAYERS.toLocaleString("en");
    throw new Error(`These parts have more than ${most} arcs, and the file does not place them. Choose fewer.`);
  }
  for (const page of pages) {
    if (unplaced.includes(page)) await placeInLayers(page);
    else placeAsAuthored(page);
  }
  const frames = pages.map((page) => ({ page, frame: frameOf(page, measure) }));
  const widths = frames.map(({ frame }) => frame.width);
  const rowWidth = Math.max(...widths, Math.sqrt(frames.reduce((sum, { frame }) => sum + frame.width * frame.height, 0)));
  const corner = { x: MARGIN, y: MARGIN };
  const layout: Layout = { style: "graph", width: 1, height: 1, opening: corner, panels: [], places: [], transitions: [], routes: [] };
  for (const { page, frame } of frames) {
    if (corner.x + frame.width > rowWidth + MARGIN + 1) Object.assign(corner, { x: MARGIN, y: layout.height });
    addPage(layout, page, { x: corner.x - frame.x, y: corner.y - frame.y });
    if (page.title) layout.panels.push({ ...frame, ...corner, title: shortened(page.title), notes: [] });
    corner.x += frame.width + MARGIN;
    layout.width = Math.max(layout.width, corner.x);
    layout.height = Math.max(layout.height, corner.y + frame.height + MARGIN);
  }
  const first = layout.places.find(({ place }) => place.tokens > 0) ?? layout.places[0];
  return { ...layout, opening: first?.centre ?? { x: 0, y: 0 } };
}

function frameOf({ title, nodes, edges }: Page, measure: MeasureText): Box {
  const labels = nodes.flatMap(({ label }) => (label.lines.length ? [label] : []));
  const content = boundsOf([...nodes.map(({ box }) => box), ...labels, ...edges.flatMap(courseOf)]);
  if (!title) return content;
  const { x, y, width, height } = grown(content, PADDING);
  const titleWidth = measure(shortened(title), true) + 2 * PADDING;
  return { x, y: y - TITLE_HEIGHT, width: Math.max(width, titleWidth), height: height + TITLE_HEIGHT };
}

function addPage(layout: Layout, { nodes, edges }: Page, offset: Point): void {
  const places = new Map<GraphNode, PlacedPlace>();
  for (const node of nodes) {
    const [box, label] = [moved(node.box, offset), moved(node.label, offset)];
    if ("place" in node.item) places.set(node, { ...node.item, centre: centreOf(box), label });
    else layout.transitions.push({ ...node.item, box, label });
  }
  layout.places.push(...places.values());
  for (const edge of edges) {
    const [place, points] = [places.get(edge.place), courseOf(edge).map((point) => moved(point, offset))];
    if (place) layout.routes.push({ arc: edge.arc, place, points, shared: false });
  }
}
