export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

export type Box = Point & Size;

export function distance(one: Point, other: Point): number {
  return Math.hypot(one.x - other.x, one.y - other.y);
}

/** The point that lies `length` from `from`, on the way to `to`. */
export function towards(from: Point, to: Point, length: number): Point {
  const share = length / (distance(from, to) || 1);
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

/** The point `length` to the side of `at`, as seen by one who faces `to`. */
export function beside(at: Point, to: Point, length: number): Point {
  const ahead = towards(at, to, length);
  return { x: at.x + (ahead.y - at.y), y: at.y - (ahead.x - at.x) };
}

export function moved<T extends Point>(point: T, by: Point): T {
  return { ...point, x: point.x + by.x, y: point.y + by.y };
}

export function centreOf({ x, y, width, height }: Box): Point {
  return { x: x + width / 2, y: y + height / 2 };
}

export function boxAround({ x, y }: Point, width: number, height = width): Box {
  return { x: x - width / 2, y: y - height / 2, width, height };
}

export function grown(box: Box, margin: number): Box {
  return boxAround(centreOf(box), box.width + 2 * margin, box.height + 2 * margin);
}

export function boundsOf(items: (Point & Partial<Size>)[]): Box {
  let [left, top, right, bottom] = items.length ? [Infinity, Infinity, -Infinity, -Infinity] : [0, 0, 0, 0];
  for (const { x, y, width = 0, height = 0 } of items) {
    [left, top] = [Math.min(left, x), Math.min(top, y)];
    [right, bottom] = [Math.max(right, x + width), Math.max(bottom, y + height)];
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}

export function overlap(a: Box, b: Box): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

export function segments(points: Point[]): [Point, Point][] {
  return points.slice(1).map((to, index) => [points[index] ?? to, to]);
}

/** Whether the line between two points passes through the box. */
export function crosses([from, to]: [Point, Point], box: Box): boolean {
  if (!overlap(boundsOf([from, to]), box)) return false;
  const [dx, dy, centre] = [to.x - from.x, to.y - from.y, centreOf(box)];
  const offLine = Math.abs(dx * (centre.y - from.y) - dy * (centre.x - from.x));
  return 2 * offLine < Math.abs(dx) * box.height + Math.abs(dy) * box.width;
}

/** Finds the things near a box without a look at all the others. */
export class Grid<T> {
  private readonly cells = new Map<number, T[]>();

  constructor(private readonly cellSize: number) {}

  add(item: T, box: Box): void {
    for (const key of this.keys(box)) {
      const cell = this.cells.get(key);
      if (cell) cell.push(item);
      else this.cells.set(key, [item]);
    }
  }

  near(box: Box): T[] {
    return [...new Set(this.keys(box).flatMap((key) => this.cells.get(key) ?? []))];
  }

  private keys({ x, y, width, height }: Box): number[] {
    const cell = (at: number) => Math.floor(at / this.cellSize);
    const keys = [];
    for (let column = cell(x); column <= cell(x + width); column++) {
      for (let row = cell(y); row <= cell(y + height); row++) keys.push(column * 4096 + row);
    }
    return keys;
  }
}
