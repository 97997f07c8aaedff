// Fills the figures in, and follows the slider and clicks. Users' text is only ever textContent.
"use strict";

const data = JSON.parse(document.getElementById("data").textContent);
const MOST_ROWS = 500;
const MARKED_FROM = 400; // In so many links a short one is a speck, so rare ones get a marker.
const REACH = 12; // How many pixels a click may miss a link by.
const UNCHANGED = new Set(["unused", "kept", "both", "existing", "spare"]);

const $ = (selector) => document.querySelector(selector);
const bytes = (text) => Uint8Array.from(atob(text), (char) => char.charCodeAt(0)).buffer;
const count = (number) => number.toLocaleString("en");

const hasMap = "points" in data;
const points = hasMap && new Float32Array(bytes(data.points));
const middles = hasMap && new Float32Array(bytes(data.middles));
const offsets = hasMap && new Int32Array(bytes(data.offsets));

// For each element, a bit for each role that it has in the scene on show.
const roleBits = new Int32Array(data.names?.length ?? 0);
let sceneOnShow = -1;
let selected = null;

function model(name) {
  return Bokeh.documents.map((each) => each.get_model_by_name(name)).find(Boolean);
}

function create(tag, ...children) {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

function row(...cells) {
  return create("tr", ...cells.map((cell) => create("td", cell)));
}

// Some links as one line with gaps, which draws far faster than many lines.
function joined(links) {
  const size = links.reduce((sum, link) => sum + offsets[link + 1] - offsets[link] + 1, 0);
  const x = new Float32Array(size).fill(NaN);
  const y = new Float32Array(size).fill(NaN);
  let next = 0;
  for (const link of links) {
    for (let point = offsets[link]; point < offsets[link + 1]; point++, next++) {
      x[next] = points[2 * point];
      y[next] = points[2 * point + 1];
    }
    next++;
  }
  return { x, y };
}

// A scene is stored as its differences from the one before, which undo themselves.
function goTo(scene) {
  while (sceneOnShow !== scene) {
    const { at, flips } = data.scenes[sceneOnShow < scene ? ++sceneOnShow : sceneOnShow--];
    at.forEach((element, place) => (roleBits[element] ^= flips[place]));
  }
}

function layers() {
  return data.roles
    .map((role, bit) => {
      const elements = [];
      roleBits.forEach((bits, element) => bits & (1 << bit) && elements.push(element));
      return { role, elements };
    })
    .sort((one, other) => other.role.order - one.role.order);
}

function drawLayer({ role, elements }) {
  const isRare = role.weight > 1 && elements.length <= roleBits.length / 10;
  const marked = isRare && roleBits.length >= MARKED_FROM ? elements : [];
  model(`lines ${role.order}`).data = joined(elements);
  model(`markers ${role.order}`).data = {
    x: marked.map((link) => middles[2 * link]),
    y: marked.map((link) => middles[2 * link + 1]),
  };
}

function legendEntry({ role, elements }) {
  const sample = create("i");
  const stroke = !role.dashes.length ? "solid" : role.dashes[0] > 1 ? "dashed" : "dotted";
  sample.style.borderTop = `${Math.round(2 * role.weight)}px ${stroke} ${role.colour}`;
  return create("li", sample, `${role.name} (${count(elements.length)})`);
}

function listChanges(shown) {
  const changes = shown
    .filter(({ role }) => !UNCHANGED.has(role.name))
    .flatMap(({ role, elements }) => elements.map((element) => [role.name, element]));
  const rows = changes.slice(0, MOST_ROWS).map(([role, element]) => {
    const name = create("button", data.names[element]);
    name.addEventListener("click", () => select(element));
    return row(role, name);
  });
  const rest = changes.length - rows.length;
  $("#changes table").replaceChildren(...rows);
  $("#changes p").textContent = rest ? `… and ${count(rest)} more` : rows.length ? "" : "None.";
  $("#changes").hidden = false;
}

function show(scene) {
  goTo(scene);
  const all = layers();
  const shown = all.filter(({ elements }) => elements.length);
  if (hasMap) all.forEach(drawLayer);
  if (data.curve) model("chosen k").data = { x: [data.curve[scene][0]], y: [data.curve[scene][1]] };
  $("#legend").replaceChildren(...shown.map(legendEntry));
  $("#caption").textContent = data.scenes[scene].caption;
  listChanges(shown);
  select(selected);
}

function select(element) {
  selected = element;
  $("#element").hidden = element === null;
  if (hasMap) model("selected").data = joined(element === null ? [] : [element]);
  if (element === null) return;
  const roles = data.roles.filter((_, bit) => roleBits[element] & (1 << bit));
  const cells = (data.header ?? []).map((name, column) => row(name, data.columns[column][element]));
  $("#element h2").textContent = data.names[element];
  $("#element table").replaceChildren(
    row("shown as", roles.map((role) => role.name).join(", ")),
    ...cells,
  );
}

function distanceToSegment(x, y, point) {
  const [x0, y0, x1, y1] = points.subarray(2 * point, 2 * point + 4);
  const along = ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2);
  const share = Math.min(1, Math.max(0, along || 0));
  return Math.hypot(x0 + share * (x1 - x0) - x, y0 + share * (y1 - y0) - y);
}

// Select the link nearest to a place on the map. Of two in one place, the one on top wins.
function pick(x, y) {
  const { x_range: range, inner_width: pixels } = model("map");
  let least = (REACH * (range.end - range.start)) / pixels;
  let nearest = null;
  for (const link of layers().flatMap(({ elements }) => elements)) {
    for (let point = offsets[link]; point + 1 < offsets[link + 1]; point++) {
      const distance = distanceToSegment(x, y, point);
      if (distance < least * (1 - 1e-6)) [least, nearest] = [distance, link];
    }
  }
  select(nearest);
  if (nearest !== null) $("#element").scrollIntoView({ block: "nearest" });
}

async function start() {
  await Promise.all(data.figures.map((figure) => Bokeh.embed.embed_item(figure)));
  window.plan = { pick };
  if (data.scenes) {
    $("#slider").max = data.scenes.length - 1;
    $("#slider").addEventListener("input", () => show($("#slider").valueAsNumber));
    $("#control").hidden = data.scenes.length < 2;
    show(0);
  }
  document.body.dataset.ready = "true";
}

start();
