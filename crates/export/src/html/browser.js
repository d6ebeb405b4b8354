// Browsing the hierarchy. The author's text only ever reaches the page through textContent.

const byId = id => document.getElementById(id);
const { pages, types, runs } = JSON.parse(byId("data").textContent);
const figures = [...document.querySelectorAll("figure")];
const MAX_CRUMBS = 5;
const MAX_FIT_ZOOM = 1.4;

/** The pages that led to the one on show, which is the last. */
let trail = [];
let onPageShown = () => {};
const currentPage = () => trail.at(-1);
const drawing = (page = currentPage()) => figures[page].querySelector("svg");

function element(tag, className = "", ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

function shape(tag, attributes) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

function around([x, y, width, height], gap, className) {
  const size = { width: width + 2 * gap, height: height + 2 * gap };
  return shape("rect", { class: className, x: x - gap, y: y - gap, ...size, rx: 8 + gap });
}

function button(text, onclick, isCurrent = false) {
  const made = Object.assign(element("button", "", text), { onclick });
  made.setAttribute("aria-current", isCurrent);
  return made;
}

function show(newTrail) {
  const before = currentPage();
  trail = newTrail;
  const page = pages[currentPage()];
  const crumbs = trail.map((each, depth) => button(pages[each].name, () => show(trail.slice(0, depth + 1))));
  byId("trail").replaceChildren(...crumbs.slice(-MAX_CRUMBS).flatMap(crumb => ["›", crumb]).slice(1));
  const tabs = page.siblings.map((sibling, number) =>
    button(page.names[number] ?? String(number + 1), () => show([...trail.slice(0, -1), sibling]), number === page.alternative));
  byId("alternatives").replaceChildren(...(tabs.length > 1 ? [page.choice, ...tabs] : []));
  for (const entry of byId("tree").children) {
    entry.setAttribute("aria-current", page.siblings.includes(Number(entry.dataset.page)));
  }
  if (before !== currentPage()) {
    figures[before]?.classList.remove("current");
    figures[currentPage()].classList.add("current");
    fit();
  }
  onPageShown();
}

/** Lists each graph tactic once, under its first caller. */
function listGraphs() {
  const listed = new Set();
  const pending = pages.map((_, page) => [page]).reverse();
  while (pending.length) {
    const path = pending.pop();
    const page = pages[path.at(-1)];
    if (listed.has(page.name)) continue;
    listed.add(page.name);
    const entry = button(page.name, () => show(path));
    entry.dataset.page = path.at(-1);
    entry.style.paddingLeft = `${10 + 12 * Math.min(path.length - 1, 8)}px`;
    byId("tree").append(entry);
    const boxes = page.siblings.flatMap(sibling => pages[sibling].levels[0].boxes);
    for (const box of boxes.reverse()) if (box.page != null) pending.push([...path.slice(-32), box.page]);
  }
}

function listTypes() {
  byId("types-heading").hidden = types.length === 0;
  for (const { name, text, inks: [background, borderColor, color] } of types) {
    const term = element("dt", "", name);
    Object.assign(term.style, { background, borderColor, color });
    byId("types").append(term, element("dd", "", text));
  }
}

function addTargets(page, number) {
  for (const box of page.levels.flatMap(level => level.boxes)) {
    if (box.page == null || box.level != null) continue;
    const target = around(box.rect, 3, "target");
    const words = `Open ${pages[box.page].name}`;
    for (const [name, value] of [["role", "button"], ["tabindex", 0], ["aria-label", words]]) target.setAttribute(name, value);
    target.append(Object.assign(shape("title", {}), { textContent: words }));
    target.onclick = () => show([...trail, box.page]);
    target.onkeydown = event => event.key === "Enter" && target.onclick();
    drawing(number).append(target);
  }
}

function look(x, y, width, height) {
  drawing().setAttribute("viewBox", [x, y, width, height].join(" "));
}

function fit() {
  const [x, y, width, height] = pages[currentPage()].bounds;
  const room = drawing().getBoundingClientRect();
  const [wide, high] = [Math.max(width, room.width / MAX_FIT_ZOOM), Math.max(height, room.height / MAX_FIT_ZOOM)];
  look(x - (wide - width) / 2, y - (high - height) / 2, wide, high);
}

function zoom(factor, event) {
  const { x, y, width, height } = drawing().viewBox.baseVal;
  const about = event
    ? new DOMPoint(event.clientX, event.clientY).matrixTransform(drawing().getScreenCTM().inverse())
    : { x: x + width / 2, y: y + height / 2 };
  look(about.x + (x - about.x) / factor, about.y + (y - about.y) / factor, width / factor, height / factor);
}

function watchPointer(main) {
  let last = null;
  main.onpointerdown = event => { last = event; };
  main.onpointermove = event => {
    if (!last || event.buttons !== 1 || event.pointerId !== last.pointerId) return;
    const { x, y, width, height } = drawing().viewBox.baseVal;
    const scale = drawing().getScreenCTM().a;
    look(x - (event.clientX - last.clientX) / scale, y - (event.clientY - last.clientY) / scale, width, height);
    last = event;
  };
  main.onpointerup = main.onpointerleave = () => { last = null; };
  main.addEventListener("wheel", event => {
    event.preventDefault();
    zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), event);
  }, { passive: false });
}

if (pages.length) {
  document.body.classList.add("live");
  document.querySelector("aside").hidden = document.querySelector("footer").hidden = runs.length === 0;
  listGraphs();
  listTypes();
  pages.forEach(addTargets);
  watchPointer(document.querySelector("main"));
  byId("fit").onclick = window.onresize = fit;
  byId("zoom-in").onclick = () => zoom(1.3);
  byId("zoom-out").onclick = () => zoom(1 / 1.3);
  byId("theme").onclick = () => {
    const { dataset } = document.documentElement;
    dataset.theme = dataset.theme === "dark" ? "light" : "dark";
  };
  show([0]);
}
