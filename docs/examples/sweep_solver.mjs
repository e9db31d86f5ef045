// A brute-force solver that needs nothing but Node.js. It prints no, or yes and a GraphML drawing in floats.
//
//     upe conform --run 'node docs/examples/sweep_solver.mjs {instance}' --tolerance 1e-9 --max-k 4 --max-vertices 11
//
// A level line rises through the plane. It stops at each drawn height, and between those wherever it places a
// missing vertex. What it meets at a stop, from left to right, is a row. The search tries every sequence of rows.
// It decides in exact integers, and takes exponential time.

import { readFileSync } from "node:fs";

// Reading. Numbers are quoted first, since JSON.parse would round them.

const source = readFileSync(process.argv[2], "utf8");
const { drawn, missing } = JSON.parse(
  source.replace(/"(?:\\.|[^"\\])*"|(-?\d[\d.eE+-]*)/g, (text, number) => (number ? `"${number}"` : text)),
);

function fraction(text) {
  const [, whole, part = "", power = 0, under = 1] = text.match(/^([+-]?\d+)(?:\.(\d+))?(?:e(.+))?(?:\/(\d+))?$/i);
  const shift = BigInt(power - part.length);
  const over = BigInt(whole + part);
  return shift < 0 ? [over, BigInt(under) * 10n ** -shift] : [over * 10n ** shift, BigInt(under)];
}

const numbers = [...Object.values(drawn.vertices), ...drawn.edges.flatMap((edge) => edge.bends ?? [])].flat();
const unit = [...new Set(numbers.map((text) => fraction(text)[1]))].reduce((a, b) => a * b, 1n);
const scaled = ([over, under]) => (over * unit) / under;

// Vertices and bends are nodes. Segments and missing edges are arcs.

const [nodes, arcs, named] = [[], [], new Map()];

function addNode(point) {
  const [x, y] = point?.map((text) => scaled(fraction(text))) ?? [];
  nodes.push({ id: nodes.length, fixed: Boolean(point), x, y, entering: 0, leaving: [] });
  return nodes.at(-1);
}

function addArc(tail, head, fixed) {
  arcs.push({ id: arcs.length, fixed, tail, head, bends: [] });
  tail.leaving.push(arcs.at(-1));
  head.entering += 1;
  return arcs.at(-1);
}

for (const [name, point] of Object.entries(drawn.vertices)) named.set(name, addNode(point));
for (const name of missing.vertices) named.set(name, addNode());
const edges = [
  ...drawn.edges.map(({ from, to, bends = [] }) => {
    bends = bends.map(addNode);
    [named.get(from), ...bends, named.get(to)].reduce((tail, head) => addArc(tail, head, true).head);
    return { from, to, bends };
  }),
  ...missing.edges.map(({ from, to }) => ({ from, to, bends: addArc(named.get(from), named.get(to), false).bends })),
];

const isLeft = ({ tail, head }, { x, y }) => (head.x - tail.x) * (y - tail.y) < (x - tail.x) * (head.y - tail.y);
const levels = [...new Set(nodes.filter((node) => node.fixed).map((node) => node.y))]
  .sort((a, b) => Number(a - b))
  .map((y) => nodes.filter((node) => node.y === y).sort((a, b) => Number(a.x - b.x)));

// Searching. A line is the list of the arcs that cross it, from left to right.

/** Each row in which the line meets these nodes in order, every drawn one between the right segments. */
function* rows(line, stop, row = []) {
  const [[arc], [node]] = [line, stop];
  if (!arc && !node) yield row;
  if (node && line.length >= node.entering && line.slice(0, node.entering).every(({ head }) => head === node)) {
    const passing = (item) => item.fixed && item.head && item.head.y > node.y;
    if (!node.fixed || !line.some((item) => passing(item) && isLeft(item, node)))
      yield* rows(line.slice(node.entering), stop.slice(1), [...row, node]);
  }
  if (arc && !stop.includes(arc.head) && !row.includes(arc.head))
    if (!(arc.fixed && node?.fixed) || isLeft(arc, node)) yield* rows(line.slice(1), stop, [...row, arc]);
}

/** Each line above a row: a node gives way to its leaving arcs, in any order that keeps the drawn ones. */
function* lines(row, fan = [], line = []) {
  if (isHopeless(line)) return;
  for (const arc of fan) {
    const rest = fan.filter((other) => other !== arc);
    if (!arc.fixed || rest.every((other) => !other.fixed || isLeft(arc, other.head)))
      yield* lines(row, rest, [...line, arc]);
  }
  if (fan.length) return;
  if (row.length) yield* lines(row.slice(1), row[0].leaving ?? [row[0]], line);
  else yield line;
}

/** Whatever lies between two arcs into one node must end below it. This looks at the last arc, and saves time. */
function isHopeless(line) {
  const heads = line.map(({ head }) => head);
  const outer = heads.pop();
  const start = heads.lastIndexOf(outer);
  const isTrapped = (inner) => heads.indexOf(inner) < start || inner.y >= outer.y;
  return start >= 0 && heads.slice(start + 1).some(isTrapped);
}

const seen = new Set();

/** The rows that finish the drawing, or null. `passed` counts the drawn heights below the line. */
function search(passed, waiting, line) {
  if (passed === levels.length && !waiting.length) return [];
  const state = [passed, waiting.map(({ id }) => id), line.map(({ id }) => id)].join(" ");
  if (seen.has(state)) return null;
  seen.add(state);
  for (const stop of [...levels.slice(passed, passed + 1), ...waiting.map((node) => [node])])
    for (const row of rows(line, stop))
      for (const above of lines(row)) {
        const rest = search(passed + stop[0].fixed, waiting.filter((node) => node !== stop[0]), above);
        if (rest) return [{ row, level: stop[0].y }, { row: above }, ...rest];
      }
  return null;
}

// Drawing, in floats. Each missing edge bends at every row that it passes.

const float = (value) => Number((value << 80n) / unit) / 2 ** 80;
const point = (node) => (node.fixed ? [float(node.x), float(node.y)] : node.at);
let roomy = true;

/** Fill in the undefined values evenly, so that the list rises. */
function spread(values) {
  const result = [];
  values.forEach((value, i) => {
    const next = values.findIndex((other, j) => j >= i && other !== undefined);
    if (next < 0) result.push((result.at(-1) ?? 0) + 1);
    else if (next === i || !i) result.push(values[next] - next + i);
    else result.push(result.at(-1) + (values[next] - result.at(-1)) / (next - i + 1));
  });
  roomy &&= result.every((value, i) => Math.abs(value) < 1e6 && (!i || value - result[i - 1] > 1e-6));
  return result;
}

function across(item, y) {
  if (!item.head) return float(item.x);
  const [[x0, y0], [x1, y1]] = [point(item.tail), point(item.head)];
  return x0 + ((x1 - x0) * (y - y0)) / (y1 - y0);
}

function draw(stops) {
  spread(stops.map(({ level }) => (level === undefined ? level : float(level)))).forEach((y, i) => {
    const { row } = stops[i];
    spread(row.map((item) => (item.fixed ? across(item, y) : undefined))).forEach((x, j) => {
      if (row[j].head) row[j].bends.push({ at: [x, y] });
      else row[j].at = [x, y];
    });
  });
  const quoted = (name) => `"${name.replace(/[&<"\t\n\r]/g, (letter) => `&#${letter.charCodeAt(0)};`)}"`;
  const data = (key, points) => `<data key="${key}">${points.map(point).join(" ")}</data>`;
  return [
    '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
    '<key id="pos" for="node" attr.name="pos" attr.type="string"/>',
    '<key id="bends" for="edge" attr.name="bends" attr.type="string"/>',
    '<graph edgedefault="directed">',
    ...[...named].map(([name, node]) => `<node id=${quoted(name)}>${data("pos", [node])}</node>`),
    ...edges.map((e) => `<edge source=${quoted(e.from)} target=${quoted(e.to)}>${data("bends", e.bends)}</edge>`),
    "</graph></graphml>",
  ].join("\n");
}

const stops = search(0, nodes.filter((node) => !node.fixed), []);
const drawing = stops && draw(stops);
console.log(stops ? "yes" : "no");
if (stops && roomy) console.log(drawing); // Where floats are too coarse for the drawing, the verdict stands alone.
