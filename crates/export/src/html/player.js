// Playing a recorded run. Each step says which goals it took and placed, and which step it follows.

const GOAL_RADIUS = 11;
const PITCH = 2 * GOAL_RADIUS + 3;
const MAX_CARDS = 200;
const MAX_TOKENS = 1000;

let run = null;
/** How many steps have been taken. */
let position = 0;
/** The step whose state the board holds; -1 is before the run. */
let state = -1;
/** Each goal that lies on a wire, as [goal, scope, wire]. */
const board = new Map();
let chosenGoal = null;
let timer = null;
let frame = null;
const beneath = shape("g", {});
const above = shape("g", {});
const lastStep = () => run.steps[position - 1];

/** Climbs the search tree to the state that both have come from, then descends. */
function moveBoard(wanted) {
  const exchange = (taken, placed) => {
    for (const lying of taken) board.delete(lying.join());
    for (const lying of placed) board.set(lying.join(), lying);
  };
  const ahead = [];
  let there = wanted;
  while (state !== there) {
    const step = run.steps[Math.max(state, there)];
    if (state > there) {
      exchange(step.placed, step.taken);
      state = step.from ?? -1;
    } else {
      ahead.push(step);
      there = step.from ?? -1;
    }
  }
  for (const step of ahead.reverse()) exchange(step.taken, step.placed);
  state = wanted;
}

/** A scope and those around it, outermost first. */
function scopesTo(scope) {
  const chain = [run.scopes[scope]];
  while (chain.at(-1).outer) chain.push(run.scopes[chain.at(-1).outer[0]]);
  return chain.reverse();
}

/** Where a scope shows on this page: as a level, or inside a folded box. */
function locate(scope) {
  const chain = scopesTo(scope);
  const root = chain.findLastIndex(each => each.page === currentPage());
  if (root < 0) return {};
  const { levels } = pages[currentPage()];
  let level = levels[0];
  for (const { page, outer } of chain.slice(root + 1)) {
    const box = level.boxes[outer[1]];
    if (levels[box.level]?.page !== page) return { box };
    level = levels[box.level];
  }
  return { level };
}

/** The place of the n-th goal on a wire, when it has come a share of its way there or gone on from it. */
function wirePlace(level, wire, number) {
  const path = (level.paths ??= [])[wire] ??= shape("path", { d: level.wires[wire] });
  const length = path.getTotalLength();
  const first = Math.max(length - 2 * GOAL_RADIUS, length / 2);
  const room = Math.floor(Math.max(first - GOAL_RADIUS, 0) / PITCH) + 1;
  const rest = first - (number % room) * PITCH;
  return share => {
    const { x, y } = path.getPointAtLength(share <= 1 ? rest * share : rest + (length - rest) * (share - 1));
    return [x + Math.floor(number / room) * PITCH, y];
  };
}

function token(goal) {
  const { name } = run.goals[goal];
  const made = shape("g", { class: goal === chosenGoal ? "token chosen" : "token" });
  const label = shape("text", { "font-size": Math.min(12, 27 / name.length) });
  label.textContent = name;
  made.append(shape("circle", { r: GOAL_RADIUS }), label);
  made.onclick = () => choose(goal);
  return made;
}

/** With `glides`, the taken goals go into their box and then the new ones come out. */
function drawGoals(glides = false) {
  cancelAnimationFrame(frame);
  const step = lastStep();
  const isMove = glides && step && !step.fails;
  const [arriving, leaving] = isMove ? [new Set(step.placed), step.taken] : [new Set(), []];
  const counts = new Map();
  const movers = [];
  above.replaceChildren();
  for (const lying of [...leaving, ...goalsInOrder().slice(0, MAX_TOKENS)]) {
    const { level, box } = locate(lying[1]);
    if (!level && !box) continue;
    const isLeaving = leaving.includes(lying);
    const seat = box ?? `${pages[currentPage()].levels.indexOf(level)}/${lying[2]}`;
    const number = counts.get(seat) ?? 0;
    counts.set(seat, isLeaving ? number : number + 1);
    const place = box
      ? () => [box.rect[0] + box.rect[2] + number * PITCH, box.rect[1] + box.rect[3]]
      : wirePlace(level, lying[2], number);
    const made = above.appendChild(token(lying[0]));
    movers.push(time => {
      const [going, coming] = [time / 0.3, (time - 0.3) / 0.7];
      const share = isLeaving ? 1 + going : arriving.has(lying) && !box ? 1 - (1 - coming) ** 3 : 1;
      const isGone = isLeaving ? going >= 1 : arriving.has(lying) && coming < 0;
      made.setAttribute("transform", `translate(${place(Math.min(Math.max(share, 0), 2))})`);
      made.setAttribute("visibility", isGone ? "hidden" : "visible");
    });
  }
  const duration = matchMedia("(prefers-reduced-motion: reduce)").matches ? 0 : 0.7 * byId("speed").value;
  const started = performance.now();
  (function animate() {
    const time = isMove && duration ? Math.min((performance.now() - started) / duration, 1) : 1;
    for (const move of movers) move(time);
    if (time < 1) frame = requestAnimationFrame(animate);
  })();

  const seat = step?.box ? locate(step.box[0]) : {};
  const busy = seat.box ?? seat.level?.boxes[step.box[1]];
  beneath.replaceChildren(...(busy ? [around(busy.rect, 6, step.fails ? "halo fails" : "halo")] : []));
  drawing().prepend(beneath);
  drawing().append(above);
}

const goalsInOrder = () => [...board.values()].sort((a, b) => a[0] - b[0]);

/** What the step that put a goal where it lies says of its variables. */
function bindingsOf(goal) {
  let step = run.steps[state];
  while (step && !step.placed.some(lying => lying[0] === goal)) step = run.steps[step.from];
  return step?.bindings?.find(each => each.goal === goal);
}

function listGoals() {
  const goals = goalsInOrder();
  const cards = goals.slice(0, MAX_CARDS).map(([goal]) => {
    const { name, hypotheses, conclusion } = run.goals[goal];
    const bindings = bindingsOf(goal);
    const spans = pieces => pieces.map(([text, mark]) => element("span", mark, text));
    const assumed = hypotheses.map((text, number) =>
      element("div", "hypothesis", ...spans(bindings?.hypotheses[number] ?? [[text, ""]])));
    const below = (bindings?.values ?? []).map(([variable, value]) =>
      element("div", "binding", element("b", "", variable), ` = ${value}`));
    const sequent = element("div", "sequent", ...assumed, "⊢ ", ...spans(bindings?.conclusion ?? conclusion), ...below);
    const card = element("div", goal === chosenGoal ? "card chosen" : "card", element("span", "badge", name), sequent);
    card.onclick = () => choose(goal);
    return card;
  });
  if (goals.length > MAX_CARDS) cards.push(element("p", "", `and ${goals.length - MAX_CARDS} more`));
  if (!goals.length) cards.push(element("p", "", position ? "No goal is left." : "Press Play, or drag the slider."));
  byId("goals").replaceChildren(...cards);
}

function choose(goal) {
  chosenGoal = goal;
  drawGoals();
  listGoals();
  document.querySelector(".card.chosen")?.scrollIntoView({ block: "nearest" });
}

/** Turns to the graph in which the last step happened, unless it shows on the outermost page. */
function follow() {
  const step = lastStep();
  const scope = step?.placed[0]?.[1] ?? step?.box?.[0] ?? (run.scopes.length ? 0 : null);
  if (scope == null || (trail.length === 1 && locate(scope).level)) return;
  const path = scopesTo(scope).map(each => each.page).filter(page => page != null);
  if (path.length && path.join() !== trail.join()) show(path);
}

function seek(wanted, glides = false) {
  position = Math.min(Math.max(wanted, 0), run.steps.length);
  const step = lastStep();
  const isOver = position === run.steps.length;
  moveBoard(step?.fails ? step.from ?? -1 : position - 1);
  if (byId("follow").checked) follow();
  drawGoals(glides);
  listGoals();
  byId("scrub").value = position;
  byId("count").textContent = `${position} / ${run.steps.length}`;
  const says = step?.text ?? "Before the first step.";
  Object.assign(byId("says"), { textContent: says, title: says, className: step?.fails ? "fails" : "" });
  Object.assign(byId("outcome"), { textContent: run.outcome, className: run.status, hidden: !isOver });
  byId("back").disabled = position === 0;
  byId("forward").disabled = isOver;
  if (isOver) pause();
}

function pause() {
  clearTimeout(timer);
  timer = null;
  byId("play").textContent = "Play";
}

function play() {
  byId("play").textContent = "Pause";
  timer = setTimeout(play, Number(byId("speed").value));
  seek(position === run.steps.length ? 1 : position + 1, true);
}

function jump(wanted, glides) {
  pause();
  seek(wanted, glides);
}

function openRun(number) {
  run = runs[number];
  [state, chosenGoal] = [-1, null];
  board.clear();
  byId("scrub").max = run.steps.length;
  jump(0);
}

if (pages.length && runs.length) {
  runs.forEach(({ name }, number) => byId("run").add(new Option(name, number)));
  const toggle = () => (timer === null ? play() : pause());
  const keys = {
    " ": toggle,
    ArrowLeft: () => jump(position - 1),
    ArrowRight: () => jump(position + 1, true),
    Home: () => jump(0),
    End: () => jump(Infinity),
  };
  byId("run").onchange = event => openRun(event.target.value);
  byId("play").onclick = toggle;
  byId("back").onclick = keys.ArrowLeft;
  byId("forward").onclick = keys.ArrowRight;
  byId("scrub").oninput = event => jump(Number(event.target.value));
  document.onkeydown = event => {
    const isTaken = event.target.matches?.(event.key === " " ? "button, select, #follow" : "select");
    if (!Object.hasOwn(keys, event.key) || isTaken || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    keys[event.key]();
  };
  onPageShown = drawGoals;
  openRun(0);
}
