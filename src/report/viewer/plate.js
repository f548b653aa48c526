// Draws sheets and parts, as layout.json has them.

/** @typedef {[number, number]} Point */
/** @typedef {[number, number, number, number]} Box The least x and y, then the greatest. */
/** @typedef {[number, number, number][]} Contour */
/** @typedef {{outer: Contour, holes?: Contour[]}} Shape */
/** @typedef {Shape & {id: string, quantity: number, marks?: Contour[], open_cuts?: Contour[], fills?: Shape[], pockets?: Shape[], bands?: {edge: string, name: string, taken_off: number}[], grain?: string, line?: {name: string, quantity?: number}, label?: {marks: number}}} Part */
/** @typedef {{part: string, x: number, y: number, rotation: number, mirrored: boolean, pinned?: boolean, piece?: number, by_hand?: {turn?: number}}} Placement */
/** @typedef {{width: number, height: number, outer?: Contour, holes?: Contour[], keep_out?: Contour[], offcuts?: Shape[], offcut_labels?: string[]}} Plate */
/** @typedef {Plate & {repeat: number, cuts?: unknown[], label?: string, program?: string, tool_programs?: {name: string, tool: number}[], contours?: Record<string, string[]>, placements: Placement[]}} Sheet */

/** Okabe and Ito's colours, which any eye can tell apart. Each meaning has its own line or sign as well. */
export const COLOURS = {
  ink: "#1f2933",
  rapid: "#0072b2",
  lead: "#d55e00",
  mark: "#009e73",
  fault: "#b0003a",
  caution: "#e69f00",
};
/** These only tell parts apart. */
const FILLS = [
  "#a9cce8",
  "#f3d08e",
  "#a8dcc8",
  "#e9bcd6",
  "#c9c4ea",
  "#f2ea9e",
  "#f0bc9c",
  "#c5d3a4",
];

/** Of parts under a toolpath, which must stand out. */
export const PLAIN_FILL = "#dde5ec";
/** An edge that bulges less is drawn straight, as its centre would lie too far off. */
export const LEAST_BULGE = 1e-4;

/** @param {number} index */
export function fillOf(index) {
  return FILLS[index % FILLS.length];
}

/**
 * The centre, radius, first angle and sweep of an edge that bulges.
 * @param {number} x0 @param {number} y0 @param {number} x1 @param {number} y1 @param {number} bulge
 */
export function arcOf(x0, y0, x1, y1, bulge) {
  const aside = (1 - bulge * bulge) / (4 * bulge);
  const x = (x0 + x1) / 2 - (y1 - y0) * aside;
  const y = (y0 + y1) / 2 + (x1 - x0) * aside;
  return {
    x,
    y,
    radius: Math.hypot(x0 - x, y0 - y),
    from: Math.atan2(y0 - y, x0 - x),
    sweep: 4 * Math.atan(bulge),
  };
}

/** @param {ReturnType<typeof arcOf>} arc @param {number} share Of its sweep. @returns {Point} */
export function pointOnArc({ x, y, radius, from, sweep }, share) {
  const angle = from + sweep * share;
  return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
}

/**
 * Points along a contour, with its arcs in steps of at most two degrees.
 * @param {Contour} contour
 * @returns {Point[]}
 */
export function pointsOf(contour) {
  return contour.flatMap(([x, y, bulge], i) => {
    const [x1, y1] = contour[(i + 1) % contour.length];
    if (Math.abs(bulge) < LEAST_BULGE) return [[x, y]];
    const arc = arcOf(x, y, x1, y1, bulge);
    const steps = Math.ceil((Math.abs(arc.sweep) * 90) / Math.PI - 1e-9);
    return Array.from({ length: steps }, (_, step) =>
      pointOnArc(arc, step / steps),
    );
  });
}

/**
 * @param {Contour[]} contours
 * @param {boolean} [isClosed]
 */
export function pathOf(contours, isClosed = true) {
  const path = new Path2D();
  for (const contour of contours) {
    path.moveTo(contour[0][0], contour[0][1]);
    for (let i = 0; i < contour.length - Number(!isClosed); i++) {
      const [x, y, bulge] = contour[i];
      const [x1, y1] = contour[(i + 1) % contour.length];
      const arc = Math.abs(bulge) > LEAST_BULGE && arcOf(x, y, x1, y1, bulge);
      if (arc)
        path.arc(
          arc.x,
          arc.y,
          arc.radius,
          arc.from,
          arc.from + arc.sweep,
          bulge < 0,
        );
      else path.lineTo(x1, y1);
    }
    if (isClosed) path.closePath();
  }
  return path;
}

/** @typedef {{path: Path2D, points: Point[], corners: Point[]}} Trace With the points of its outline, and the corners of its box. */

/** @type {WeakMap<Shape, Trace>} */
const traced = new WeakMap();

/** @param {Shape} shape @returns {Trace} */
export function traceOf(shape) {
  const known = traced.get(shape);
  if (known) return known;
  const points = pointsOf(shape.outer);
  const path = pathOf([shape.outer, ...(shape.holes ?? [])]);
  const trace = { path, points, corners: cornersOf(boxOf(points)) };
  traced.set(shape, trace);
  return trace;
}

/** @typedef {{a: number, b: number, c: number, d: number, e: number, f: number}} Motion As in a DOMMatrix, which is slow to make. */

/** @type {Motion} */
const UNMOVED = { a: 1, b: 0, c: 0, d: 1, e: 0, f: 0 };

/** @param {Placement} at @returns {Motion} */
export function motionOf({ x, y, rotation, mirrored }) {
  const cos = Math.cos((rotation * Math.PI) / 180);
  const sin = Math.sin((rotation * Math.PI) / 180);
  const flip = mirrored ? -1 : 1;
  return { a: flip * cos, b: flip * sin, c: -sin, d: cos, e: x, f: y };
}

/** @param {Placement} at */
export function matrixOf(at) {
  return DOMMatrix.fromMatrix(motionOf(at));
}

/** @param {Point} point @param {Motion} motion @returns {Point} */
export function movedBy([x, y], { a, b, c, d, e, f }) {
  return [a * x + c * y + e, b * x + d * y + f];
}

/**
 * @param {Point[]} points
 * @param {Motion} [motion]
 * @returns {Box}
 */
export function boxOf(points, { a, b, c, d, e, f } = UNMOVED) {
  /** @type {Box} */
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const point of points) {
    const x = a * point[0] + c * point[1] + e;
    const y = b * point[0] + d * point[1] + f;
    box[0] = Math.min(box[0], x);
    box[1] = Math.min(box[1], y);
    box[2] = Math.max(box[2], x);
    box[3] = Math.max(box[3], y);
  }
  return box;
}

/** @param {Box} box @returns {Point[]} */
export function cornersOf([x0, y0, x1, y1]) {
  return [
    [x0, y0],
    [x1, y0],
    [x1, y1],
    [x0, y1],
  ];
}

/** @param {Box} one @param {Box} other */
export function boxesMeet(one, other) {
  const meetInX = one[0] <= other[2] && other[0] <= one[2];
  return meetInX && one[1] <= other[3] && other[1] <= one[3];
}

/** What a pen can reach, in its own coordinates. @param {CanvasRenderingContext2D} pen */
export function sightOf(pen) {
  const corners = cornersOf([0, 0, pen.canvas.width, pen.canvas.height]);
  return boxOf(corners, pen.getTransform().inverse());
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Path2D} path
 * @param {string | CanvasPattern | null} inside
 * @param {string} line
 * @param {number} width
 */
export function paint(pen, path, inside, line, width) {
  if (inside) {
    pen.fillStyle = inside;
    pen.fill(path, "evenodd");
  }
  pen.strokeStyle = line;
  pen.lineWidth = width;
  pen.lineJoin = "round";
  pen.stroke(path);
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Plate} plate
 * @param {number} pixel The length that one shows.
 */
export function drawPlate(
  pen,
  { width, height, outer, holes, keep_out, offcuts },
  pixel,
) {
  const outline = outer ?? [
    [0, 0, 0],
    [width, 0, 0],
    [width, height, 0],
    [0, height, 0],
  ];
  paint(pen, pathOf([outline, ...(holes ?? [])]), "#ffffff", "#7b8794", pixel);
  for (const offcut of offcuts ?? [])
    paint(pen, traceOf(offcut).path, "#eef5fa", "#8fb8d6", pixel);
  for (const zone of keep_out ?? [])
    paint(pen, pathOf([zone]), "#9aa5b1", COLOURS.ink, pixel);
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Part} part
 * @param {Placement | null} at
 * @param {[string | CanvasPattern | null, string, number]} style The fill, and the line's colour and width.
 */
export function drawPart(pen, part, at, style) {
  pen.save();
  const { a, b, c, d, e, f } = at ? motionOf(at) : UNMOVED;
  pen.transform(a, b, c, d, e, f);
  paint(pen, traceOf(part).path, ...style);
  if (part.pockets) {
    // A pocket may run off its part.
    pen.save();
    pen.clip(traceOf(part).path, "evenodd");
    for (const pocket of part.pockets)
      paint(pen, traceOf(pocket).path, "#1f293333", style[1], style[2]);
    pen.restore();
  }
  if (part.fills) pen.fillStyle = `${COLOURS.mark}55`;
  for (const area of part.fills ?? []) pen.fill(traceOf(area).path, "evenodd");
  if (part.open_cuts) pen.stroke(pathOf(part.open_cuts, false));
  if (part.marks) pen.setLineDash([4 * style[2], 3 * style[2]]);
  // The last ones stand for its label, which differs from piece to piece.
  const marks = part.marks?.slice(
    0,
    part.marks.length - (part.label?.marks ?? 0),
  );
  if (marks) paint(pen, pathOf(marks, false), null, COLOURS.mark, style[2]);
  pen.restore();
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Sheet} sheet
 * @param {Part[]} parts
 * @param {number} pixel
 * @param {string} [plain] One fill for all.
 */
export function drawSheet(pen, sheet, parts, pixel, plain) {
  const indices = new Map(parts.map((part, index) => [part.id, index]));
  drawPlate(pen, sheet, pixel);
  const sight = sightOf(pen);
  for (const at of sheet.placements) {
    const index = indices.get(at.part);
    if (index === undefined) continue;
    const box = boxOf(traceOf(parts[index]).corners, motionOf(at));
    if (boxesMeet(box, sight))
      drawPart(pen, parts[index], at, [
        plain ?? fillOf(index),
        plain ? "#aab6c2" : COLOURS.ink,
        0.8 * pixel,
      ]);
  }
}
