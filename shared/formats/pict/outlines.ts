// QuickDraw's shapes as SVG path data. A frame lies inside its shape, so it is filled as a ring, not stroked.
import { heightOf, isEmpty, type Point, type Rect, type Region, widthOf } from '../quickdraw/geometry';
import type { Shape } from './picture';

export const rounded = (value: number): number => Math.round(value * 1000) / 1000;
const pair = ({ x, y }: Point): string => `${rounded(x)} ${rounded(y)}`;
const closed = (points: Point[]): string => (points.length > 0 ? `M${points.map(pair).join(' ')}Z` : '');

export function rectPath({ top, left, bottom, right }: Rect): string {
  return `M${left} ${top}H${right}V${bottom}H${left}Z`;
}

/** `corner` is the size of the oval that makes the corners. */
function roundRectPath(rect: Rect, corner: Point): string {
  const { top, left, bottom, right } = rect;
  const x = Math.min(corner.x, widthOf(rect)) / 2;
  const y = Math.min(corner.y, heightOf(rect)) / 2;
  if (x <= 0 || y <= 0) return rectPath(rect);
  const turn = `A${x} ${y} 0 0 1 `;
  return (
    `M${left + x} ${top}H${right - x}${turn}${right} ${top + y}V${bottom - y}${turn}${right - x} ${bottom}` +
    `H${left + x}${turn}${left} ${bottom - y}V${top + y}${turn}${left + x} ${top}Z`
  );
}

const centreOf = (rect: Rect): Point => ({
  x: (rect.left + rect.right) / 2,
  y: (rect.top + rect.bottom) / 2,
});

/** Angles run clockwise from the top, and 45° points at the rectangle's corner. */
function curve(rect: Rect, start: number, sweep: number): string {
  const [centre, x, y] = [centreOf(rect), widthOf(rect) / 2, heightOf(rect) / 2];
  const at = (degrees: number): string => {
    const angle = (degrees * Math.PI) / 180;
    return pair({ x: centre.x + x * Math.sin(angle), y: centre.y - y * Math.cos(angle) });
  };
  // In halves, since SVG draws nothing for an arc that ends where it starts.
  const turn = `A${x} ${y} 0 0 ${sweep > 0 ? 1 : 0} `;
  return `${at(start)}${turn}${at(start + sweep / 2)}${turn}${at(start + sweep)}`;
}

/** The pen hangs below and to the right of the line. Every such path winds clockwise, so overlaps stay filled. */
function linePath(a: Point, b: Point, pen: Point): string {
  const [from, to] = a.x <= b.x ? [a, b] : [b, a];
  const corner = ({ x, y }: Point, index: number): Point => ({
    x: x + (index % 4 === 1 || index % 4 === 2 ? pen.x : 0),
    y: y + (index % 4 >= 2 ? pen.y : 0),
  });
  const first = to.y >= from.y ? 3 : 2;
  return closed([0, 1, 2, 2, 3, 4].map((step, index) => corner(index < 3 ? from : to, first + step)));
}

/** A region's points are its corners: each is joined to its partner in the row, then to its partner in the column. */
export function regionPath({ bounds, rows }: Region): string {
  if (rows.length === 0) return rectPath(bounds);
  const corners = rows.flatMap(({ y, xs }) => xs.slice(0, xs.length & ~1).map((x) => ({ x, y })));
  const inColumn = new Map<number, number>();
  const waiting = new Map<number, number>();
  corners.forEach(({ x }, index) => {
    const above = waiting.get(x);
    if (above === undefined) return void waiting.set(x, index);
    inColumn.set(above, index).set(index, above);
    waiting.delete(x);
  });
  const done = new Set<number>();
  const loopFrom = (start: number): string => {
    const points: Point[] = [];
    for (let at: number | undefined = start; at !== undefined && !done.has(at); at = inColumn.get(at ^ 1)) {
      done.add(at).add(at ^ 1);
      points.push(corners[at] as Point, corners[at ^ 1] as Point);
    }
    return closed(points);
  };
  return corners.map((_, index) => loopFrom(index)).join('');
}

function inset({ top, left, bottom, right }: Rect, { x, y }: Point): Rect | undefined {
  const inner = { top: top + y, left: left + x, bottom: bottom - y, right: right - x };
  return isEmpty(inner) ? undefined : inner;
}

/** With a `pen`, only the frame; a region's frame is left to the caller. A polygon's frame needs the nonzero rule. */
export function shapePath(shape: Shape, pen?: Point): string {
  if (shape.kind === 'region') return regionPath(shape.region);
  if (shape.kind === 'polygon') {
    const { points } = shape;
    return pen
      ? points
          .slice(1)
          .map((to, index) => linePath(points[index] as Point, to, pen))
          .join('')
      : closed(points);
  }
  const { rect } = shape;
  const inner = pen && inset(rect, pen);
  if (shape.kind === 'arc') {
    const sweep = Math.max(-360, Math.min(360, shape.sweep));
    const back = inner ? curve(inner, shape.start + sweep, -sweep) : pair(centreOf(rect));
    return `M${curve(rect, shape.start, sweep)}L${back}Z`;
  }
  const side = shape.kind === 'oval' ? Infinity : 0;
  const corner = shape.kind === 'roundRect' ? shape.corner : { x: side, y: side };
  const hole = inner && roundRectPath(inner, { x: corner.x - 2 * pen.x, y: corner.y - 2 * pen.y });
  return roundRectPath(rect, corner) + (hole ?? '');
}
