// Choosing a step: paint its region on the map and show its table. The user's text only ever becomes text nodes.
"use strict";

const byId = (id) => document.getElementById(id);
const runs = JSON.parse(byId("data").textContent);
const map = byId("map");
const viewport = byId("viewport");
const list = byId("steps");
const strips = [...map.querySelectorAll(".strip")];
const ROW = 24;
const MOST_LANES = 10;
const MOST_ZOOM = 16;
let run = null;
let chosen = 0;
let zoom = 1;

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

function shape(tag, attributes, ...children) {
  const node = document.createElementNS(viewport.firstElementChild.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

// Names stand between isolate marks.
const sentence = (text) => text.split(/[\u2068\u2069]/).map((piece, i) => (i % 2 ? element("bdi", "", piece) : piece));
const number = (value) => value.toLocaleString("en");
const rejectedCount = (step) => Object.values(step.reasons).reduce((sum, count) => sum + count, 0);
const positionOf = (index) => run.steps.findIndex((step) => step.index === index);

// The tree of steps, one row at a time. A lane holds a table that waits to be an operand.
function rail(step, lanes) {
  const x = (lane) => 5 + 9 * Math.min(lane, MOST_LANES);
  const here = x(step.lane);
  let d = step.last ? "" : `M${here} ${ROW / 2}V${ROW}`;
  for (let lane = 0; lane < Math.min(step.lane, MOST_LANES); lane++) d += `M${x(lane)} 0V${ROW}`;
  if (step.main !== null) d += `M${here} 0V${ROW / 2}`;
  if (step.side !== null) d += `M${x(step.lane + 1)} 0Q${x(step.lane + 1)} ${ROW / 2} ${here} ${ROW / 2}`;
  const size = { class: "rail", width: x(lanes) + 5, height: ROW, "aria-hidden": true };
  return shape("svg", size, shape("path", { d }), shape("circle", { cx: here, cy: ROW / 2, r: 2.6 }));
}

function chooseRun(index) {
  run = runs[index];
  byId("run").value = index;
  byId("run-remark").textContent = run.remark;
  const lanes = Math.max(0, ...run.steps.map((step) => step.lane));
  list.replaceChildren(
    ...run.steps.map((step, position) => {
      const name = [element("span", "number", step.index), rail(step, lanes), `${step.kind} `, ...sentence(step.title)];
      const row = element(
        "li",
        "",
        element("span", "", ...name),
        element("span", step.keptCount ? "" : "none", number(step.keptCount)),
        element("span", "quiet", rejectedCount(step) ? number(rejectedCount(step)) : ""),
      );
      row.id = `step-${step.index}`;
      row.setAttribute("role", "option");
      row.addEventListener("click", () => choose(position));
      return row;
    }),
  );
  for (const node of map.querySelectorAll("[data-face]")) {
    node.classList.toggle("in-face", Number(node.dataset.face) === run.face);
  }
  byId("step").hidden = !run.steps.length;
  const decisive = run.steps.findIndex((step) => step.outcome);
  if (run.steps.length) choose(decisive < 0 ? run.steps.length - 1 : decisive);
  else colourByFace(true);
}

function choose(position) {
  chosen = Math.max(0, Math.min(run.steps.length - 1, position));
  const step = run.steps[chosen];
  [...list.children].forEach((row, i) => {
    row.setAttribute("aria-selected", i === chosen);
    row.className = i === chosen ? "" : operandOf(step, run.steps[i].index);
  });
  const row = list.children[chosen];
  list.setAttribute("aria-activedescendant", row.id);
  list.scrollTop = Math.min(row.offsetTop, Math.max(list.scrollTop, row.offsetTop + ROW - list.clientHeight));
  colourByFace(false);
  paint(step);
  describe(step);
}

// Which operand of the step an earlier step lies under, if any.
function operandOf(step, index) {
  if (!(step.first <= index && index < step.index)) return "";
  return index <= step.main ? "main" : "side";
}

function paint(step) {
  const here = run.face === null ? null : step.strip;
  for (const strip of strips) {
    const id = Number(strip.dataset.strip);
    const role = run.face === null ? "" : id === here ? "here" : operandOf(step, run.entered[id]);
    for (const name of ["here", "main", "side"]) strip.classList.toggle(name, name === role);
  }
  for (const knot of map.querySelectorAll(".knot")) {
    knot.classList.toggle("here", Number(knot.dataset.strip) === here);
  }
  for (const gate of map.querySelectorAll("[data-exit]")) {
    gate.classList.toggle("exit", Number(gate.dataset.exit) === here);
  }
  byId("corner").classList.toggle("shown", Boolean(step.corner));
  if (step.corner) byId("corner").setAttribute("transform", `translate(${step.corner.join(" ")})`);
  reveal();
}

function reveal() {
  const box = map.querySelector(".strip.here")?.getBoundingClientRect();
  const view = viewport.getBoundingClientRect();
  if (box && (box.right < view.left || box.left > view.right || box.bottom < view.top || box.top > view.bottom)) {
    viewport.scrollBy((box.left + box.right - view.left - view.right) / 2, (box.top + box.bottom - view.top - view.bottom) / 2);
  }
}

function describe(step) {
  const hidden = map.querySelector(".strip.here") ? "" : ", which the picture leaves out";
  const where = run.face === null ? "" : `, in strip ${step.strip}${hidden}`;
  byId("step-title").textContent = `Step ${step.index}: ${step.kind}${where}`;
  byId("purpose").replaceChildren(...sentence(step.purpose));
  byId("outcome").textContent = step.outcome ?? "";
  byId("operands").replaceChildren(
    ...["main", "side"].filter((role) => step[role] !== null).map((role) => {
      const button = element("button", role, `${role}: step ${step[role]}`);
      button.disabled = positionOf(step[role]) < 0;
      button.addEventListener("click", () => {
        choose(positionOf(step[role]));
        list.focus({ preventScroll: true });
      });
      return button;
    }),
  );
  const reasons = Object.entries(step.reasons).map(([reason, count]) => `${number(count)} ${reason}`);
  fill("kept", "Kept records", step.keptCount, "", step.kept.map((record) => [recordRow(record, "")]));
  fill("rejected", "Rejected combinations", rejectedCount(step), reasons.join(", "), step.rejected.map(rejectionRows));
}

function fill(id, title, count, detail, entries) {
  const rest = count - entries.length;
  const note = [detail, rest ? `the page leaves out ${number(rest)}` : ""].filter(Boolean).join("; ");
  byId(`${id}-title`).replaceChildren(`${title}: ${count ? number(count) : "none"} `, element("small", "", note && `(${note})`));
  const head = element("tr", "", ...["Placed", "Routed", "Gate word"].map((text) => element("th", "", text)));
  const table = element("table", "", element("thead", "", head), ...entries.map((rows) => element("tbody", "", ...rows)));
  byId(id).replaceChildren(...(entries.length ? [table] : []));
}

function recordRow(record, role) {
  const letters = record.word.map(([kind, text]) => element("span", `letter ${kind}`, ...sentence(text)));
  const cells = [sentence(record.placed), sentence(record.routed), letters];
  const row = element("tr", role, ...cells.map((content) => element("td", "", ...content.filter(Boolean))));
  if (role) row.title = `A record of the ${role} operand`;
  return row;
}

function rejectionRows({ reason, why, records }) {
  const cell = element("td", "why", element("span", "reason", reason), ...sentence(why));
  cell.colSpan = 3;
  const roles = records.length > 1 ? ["main", "side"] : [""];
  return [element("tr", "", cell), ...records.map((record, i) => recordRow(record, roles[i]))];
}

// A strip with no step of its own goes to the step whose table passes through it.
function chooseStrip(strip) {
  const face = Number(strip.dataset.face);
  const id = Number(strip.dataset.strip);
  const other = runs.findIndex((candidate) => candidate.face === face);
  if (run.face !== face && other >= 0) chooseRun(other);
  if (run.face !== face) return;
  const own = run.steps.findLastIndex((step) => step.strip === id);
  const position = own < 0 ? positionOf(run.entered[id]) : own;
  if (position >= 0) choose(position);
  list.focus({ preventScroll: true });
}

function colourByFace(on) {
  map.classList.toggle("by-face", on);
  byId(on ? "by-face" : "by-step").checked = true;
}

function fit(factor) {
  zoom = Math.max(1, Math.min(MOST_ZOOM, zoom * factor));
  const svg = viewport.firstElementChild;
  const { width, height } = svg.viewBox.baseVal;
  const middle = (offset, seen, whole) => (offset + seen / 2) / whole;
  const x = middle(viewport.scrollLeft, viewport.clientWidth, viewport.scrollWidth);
  const y = middle(viewport.scrollTop, viewport.clientHeight, viewport.scrollHeight);
  const tallest = parseFloat(getComputedStyle(viewport).maxHeight);
  const scale = zoom * Math.max(0, Math.min(1.7, (viewport.offsetWidth - 1) / width, (tallest - 1) / height));
  svg.setAttribute("width", width * scale);
  svg.setAttribute("height", height * scale);
  viewport.scrollTo(x * viewport.scrollWidth - viewport.clientWidth / 2, y * viewport.scrollHeight - viewport.clientHeight / 2);
  byId("zoom-out").disabled = zoom === 1;
  byId("zoom-in").disabled = zoom === MOST_ZOOM;
  reveal();
}

for (const box of map.querySelectorAll("[data-layer]")) {
  const apply = () => map.classList.toggle(`without-${box.dataset.layer}`, !box.checked);
  box.addEventListener("change", apply);
  apply();
}
byId("zoom-in").addEventListener("click", () => fit(2));
byId("zoom-out").addEventListener("click", () => fit(0.5));
addEventListener("resize", () => fit(1));

if (runs.length) {
  byId("tables").hidden = byId("colouring").hidden = false;
  byId("run").append(...runs.map(({ title }, index) => new Option(title, index)));
  byId("run").addEventListener("change", (event) => chooseRun(Number(event.target.value)));
  byId("colouring").addEventListener("change", () => colourByFace(byId("by-face").checked));
  for (const strip of strips) strip.addEventListener("click", () => chooseStrip(strip));
  list.addEventListener("keydown", (event) => {
    const move = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, End: Infinity, Home: -Infinity }[event.key];
    if (!move || !run.steps.length) return;
    event.preventDefault();
    choose(chosen + move);
  });
  chooseRun(0);
}
fit(1);
