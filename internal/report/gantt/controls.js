// @ts-check
// The chart's controls. The drawing arrives complete: this only widens it,
// marks parts of it and shows tooltips.

/**
 * @param {string} selector
 * @param {ParentNode} [within]
 * @returns {HTMLElement}
 */
const one = (selector, within = chart) => /** @type {HTMLElement} */ (within.querySelector(selector));

/**
 * @param {string} selector
 * @param {ParentNode} [within]
 * @returns {HTMLElement[]}
 */
const all = (selector, within = chart) => /** @type {HTMLElement[]} */ ([...within.querySelectorAll(selector)]);

/** @type {HTMLElement} */
const chart = one(".gantt", document);
const tooltip = one(".tooltip");
const deepestZoom = Number(chart.dataset.deepestZoom);
/** @type {string[]} */
const tips = JSON.parse(one(".tips").textContent ?? "[]") ?? [];

let view = one(".view.shown");
let zoom = 0;
/** @type {Set<string | undefined>} The groups to show; all of them if it is empty. */
const chosen = new Set();
/** @type {HTMLElement | undefined} The shape that was clicked, or reached by keyboard. */
let current;

// Views

/**
 * @param {string | undefined} by
 * @param {string | undefined} axis
 */
function showView(by, axis) {
  const { scrollLeft } = view;
  for (const button of all("button[data-by]")) button.ariaPressed = String(button.dataset.by === by);
  for (const button of all(".fold")) button.ariaPressed = String(axis === "folded");
  for (const each of all(".view")) {
    each.hidden = each.dataset.axis !== axis;
    each.classList.toggle("shown", each.dataset.by === by && !each.hidden);
  }
  view = one(".view.shown");
  view.scrollLeft = scrollLeft;
  current?.classList.remove("current");
  current = undefined;
}

// Zoom

/**
 * Zooms so that the time under a point of the screen stays there.
 * @param {number} level
 * @param {number} [x] by default the current shape's, or else the start or the middle of the chart
 */
function zoomTo(level, x = focusOfZoom()) {
  const axis = one("thead td", view);
  const before = axis.getBoundingClientRect();
  zoom = Math.max(0, Math.min(level, deepestZoom));
  for (const table of all("table")) table.style.setProperty("--zoom", String(2 ** zoom));
  showAxis(zoom);
  const after = axis.getBoundingClientRect();
  view.scrollLeft += after.left + ((x - before.left) / before.width) * after.width - x;
  showLabels();
  showZoom();
  showTip(current);
}

/** @returns {number} */
function focusOfZoom() {
  if (current && inSight(current)) return middle(current);
  if (view.scrollLeft === 0) return one("thead td", view).getBoundingClientRect().left;
  return (one("thead th", view).getBoundingClientRect().right + view.getBoundingClientRect().right) / 2;
}

/** @param {number} level */
function showAxis(level) {
  for (const axis of all("thead svg")) {
    all(".ticks", axis).forEach((ticks, i) => ticks.classList.toggle("shown", i === level));
  }
  for (const each of all(".view")) {
    for (const grid of all(".grid", each)) grid.setAttribute("href", `#${each.dataset.axis}-grid-${level}`);
  }
}

/** Shows each label that fits its bar at the chart's present width. */
function showLabels() {
  const width = one("thead td", view).getBoundingClientRect().width;
  for (const label of all(".tight")) label.classList.toggle("fits", Number(label.dataset.fit) <= width);
}

function showZoom() {
  one(".zoom-fit").textContent = `${2 ** zoom}×`;
  one(".zoom-out").ariaDisabled = String(zoom === 0);
  one(".zoom-in").ariaDisabled = String(zoom === deepestZoom);
}

// Filter

/** @param {string | null} group the group to add or drop, or null to show all */
function filter(group) {
  if (group === null) chosen.clear();
  else if (!chosen.delete(group)) chosen.add(group);
  /** @type {(group: string | undefined) => boolean} */
  const excluded = (group) => chosen.size > 0 && !chosen.has(group);

  for (const button of all(".filter button")) {
    const value = button.getAttribute("value");
    button.ariaPressed = String(value === null ? chosen.size === 0 : chosen.has(value));
  }
  for (const bar of all('[data-by="machine"] .bar')) bar.classList.toggle("faded", excluded(bar.dataset.group));
  for (const band of all("[data-owner]")) band.hidden = excluded(band.dataset.owner);
  select(undefined);
}

// Tooltips

/**
 * @param {string} tag
 * @param {string} text
 * @returns {HTMLElement}
 */
const element = (tag, text) => Object.assign(document.createElement(tag), { textContent: text });

/**
 * @param {HTMLElement | undefined} shape
 * @param {number} [x] where to point; by default at the shape's middle
 */
function showTip(shape, x) {
  if (!shape || !inSight(shape)) return tooltip.replaceChildren();
  const [heading, ...lines] = tips[Number(shape.dataset.tip)].split("\n");
  const facts = element("dl", "");
  for (const [label, value] of lines.map((line) => line.split("\t"))) facts.append(element("dt", label), element("dd", value));
  tooltip.replaceChildren(element("b", heading), facts);

  const gap = 8;
  const { top, bottom } = shape.getBoundingClientRect();
  const { offsetWidth: width, offsetHeight: height } = tooltip;
  const left = Math.min((x ?? middle(shape)) - width / 2, document.documentElement.clientWidth - width - gap);
  tooltip.style.left = `${Math.max(gap, left)}px`;
  tooltip.style.top = `${bottom + height + 2 * gap > innerHeight ? top - height - gap : bottom + gap}px`;
}

/**
 * @param {Element} shape
 * @returns {number}
 */
function middle(shape) {
  const { left, right } = shape.getBoundingClientRect();
  return (left + right) / 2;
}

/**
 * @param {Element} shape
 * @returns {boolean}
 */
function inSight(shape) {
  const [box, frame] = [shape.getBoundingClientRect(), view.getBoundingClientRect()];
  return box.right >= frame.left && box.left <= frame.right && box.bottom > frame.top && box.top < frame.bottom;
}

/**
 * @param {Event} event
 * @returns {HTMLElement | undefined}
 */
const shapeAt = (event) => /** @type {HTMLElement} */ (event.target).closest("[data-tip]") ?? undefined;

// Selection and keyboard

/** @param {HTMLElement | undefined} shape */
function select(shape) {
  for (const marked of all(".current, .traced")) marked.classList.remove("current", "traced");
  current = shape;
  shape?.classList.add("current");
  const job = shape?.dataset.job;
  chart.classList.toggle("tracing", job !== undefined);
  for (const bar of all(`[data-job="${job}"]`)) bar.classList.add("traced");
  showTip(shape);
}

const reachable = "[data-tip]:not(.faded)";

/**
 * @param {Element} shape
 * @returns {number} where it starts, in percent
 */
const start = (shape) => parseFloat(shape.getAttribute("x") ?? "0");

/**
 * @param {Element} lane
 * @returns {HTMLElement[]} in order of time
 */
const shapesOf = (lane) => all(reachable, lane).sort((a, b) => start(a) - start(b));

/**
 * Moves the selection along its lane, or to the nearest shape in another.
 * @param {number} along
 * @param {number} down
 */
function move(along, down) {
  const lanes = all("tr:not([hidden]) .lane", view).filter((lane) => lane.querySelector(reachable));
  if (lanes.length === 0) return;
  const from = current;
  /** @type {(list: HTMLElement[], index: number) => HTMLElement} */
  const at = (list, index) => list[Math.max(0, Math.min(index, list.length - 1))];
  const shapes = shapesOf(at(lanes, from ? lanes.findIndex((lane) => lane.contains(from)) + down : 0));
  let next = shapes[0];
  if (from && down === 0) next = at(shapes, shapes.indexOf(from) + along);
  else if (from) next = shapes.reduce((a, b) => (Math.abs(start(b) - start(from)) < Math.abs(start(a) - start(from)) ? b : a));
  next.scrollIntoView({ block: "nearest", inline: "nearest" });
  select(next);
}

/** @type {Record<string, () => void>} */
const keys = {
  ArrowLeft: () => move(-1, 0),
  ArrowRight: () => move(1, 0),
  ArrowUp: () => move(0, -1),
  ArrowDown: () => move(0, 1),
  Home: () => move(-Infinity, 0),
  End: () => move(Infinity, 0),
  Escape: () => select(undefined),
  "+": () => zoomTo(zoom + 1),
  "=": () => zoomTo(zoom + 1),
  "-": () => zoomTo(zoom - 1),
  0: () => zoomTo(0),
};

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(keys, event.key)) return;
  event.preventDefault();
  keys[event.key]();
}

/** How far the wheel has turned since it last zoomed. A pinch turns it a little at a time. */
let turned = 0;

/** @param {WheelEvent} event */
function onWheel(event) {
  if (!event.ctrlKey && !event.metaKey) return;
  event.preventDefault();
  turned += event.deltaY;
  if (Math.abs(turned) < 40) return;
  zoomTo(zoom - Math.sign(turned), event.clientX);
  turned = 0;
}

// Wiring

for (const button of all("button[data-by]")) button.addEventListener("click", () => showView(button.dataset.by, view.dataset.axis));
for (const button of all(".fold")) button.addEventListener("click", () => showView(view.dataset.by, view.dataset.axis === "folded" ? "clock" : "folded"));
for (const button of all(".filter button")) button.addEventListener("click", () => filter(button.getAttribute("value")));
one(".zoom-in").addEventListener("click", () => zoomTo(zoom + 1));
one(".zoom-out").addEventListener("click", () => zoomTo(zoom - 1));
one(".zoom-fit").addEventListener("click", () => zoomTo(0));
for (const each of all(".view")) {
  each.addEventListener("pointermove", (event) => showTip(shapeAt(event), event.clientX));
  each.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && showTip(undefined));
  each.addEventListener("blur", () => showTip(undefined));
  each.addEventListener("click", (event) => select(shapeAt(event)));
  each.addEventListener("keydown", onKey);
  each.addEventListener("wheel", onWheel, { passive: false });
}
addEventListener("scroll", () => showTip(document.activeElement === view ? current : undefined), { capture: true });
addEventListener("resize", showLabels);
addEventListener("beforeprint", () => showAxis(0));
addEventListener("afterprint", () => showAxis(zoom));
showLabels();
showZoom();
