// Shows one attack at a time, and steps through it. Step 0 is the whole attack.
"use strict";

const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const one = (selector) => document.querySelector(selector);
const numbers = (list) => (list ?? "").split(" ").filter(Boolean).map(Number);

const stories = all(".story");
const attacks = all(".trace").map((trace, index) => ({
  trace,
  story: stories[index],
  arrows: all(".arrow", trace),
  steps: all(".steps > li", stories[index]),
}));
let attack = 0;
let step = 0;

function highlight(item) {
  const [first, last] = numbers(item.dataset.lines);
  const place = Number(item.dataset.place);
  const lines = first ? all("#source > li").slice(first - 1, last) : [];
  const intended = all("#intended .arrow").filter((arrow) =>
    numbers(arrow.dataset.places).includes(place),
  );
  for (const element of [item, ...lines, ...intended, attacks[attack].arrows[step - 1]]) {
    element?.classList.add("current");
  }
  if (lines.length) {
    one("#source").scrollTop = lines[0].offsetTop - one("#source").clientHeight / 4;
  }
}

// Whichever of the chart and the list of steps the reader is looking at follows the step.
function follow(item) {
  const { trace, story, arrows } = attacks[attack];
  const footer = one("footer").offsetHeight;
  const reading = story.getBoundingClientRect().top < (innerHeight - footer) / 2;
  const chartInSight = trace.getBoundingClientRect().bottom > innerHeight / 4;
  document.documentElement.style.scrollPaddingBottom = `${footer + 24}px`;
  const target = reading && !chartInSight ? item : arrows[Math.min(step, arrows.length) - 1];
  target?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function show(nextAttack, nextStep) {
  attack = nextAttack % attacks.length;
  const { arrows, steps } = attacks[attack];
  step = Math.max(0, Math.min(nextStep, steps.length));
  attacks.forEach(({ trace, story }, index) => {
    trace.hidden = story.hidden = index !== attack;
  });
  all(".current").forEach((element) => element.classList.remove("current"));
  arrows.forEach((arrow, index) => arrow.classList.toggle("later", step > 0 && index >= step));
  const item = steps[step - 1];
  one("#now").replaceChildren(...(item ? [item.cloneNode(true)] : []));
  one("#position").textContent = item ? `Step ${step} of ${steps.length}` : `${steps.length} steps`;
  one("#back").disabled = step === 0;
  one("#forward").disabled = step === steps.length;
  if (item) {
    highlight(item);
    follow(item);
  }
}

const keys = new Map([
  ["ArrowRight", () => show(attack, step + 1)],
  ["ArrowLeft", () => show(attack, step - 1)],
  ["Home", () => show(attack, 1)],
  ["End", () => show(attack, Infinity)],
  ["Escape", () => show(attack, 0)],
  ["n", () => show(attack + 1, 0)],
]);

function showLinked(link) {
  show(Math.max(0, attacks.findIndex(({ trace }) => `#${trace.id}` === link)), 0);
}

if (attacks.length) {
  one("footer").hidden = false;
  one("#back").onclick = keys.get("ArrowLeft");
  one("#forward").onclick = keys.get("ArrowRight");
  all("#goals a").forEach((link) => (link.onclick = () => showLinked(link.hash)));
  attacks.forEach(({ arrows }, index) =>
    arrows.forEach((arrow, at) => (arrow.onclick = () => show(index, at + 1))),
  );
  addEventListener("hashchange", () => showLinked(location.hash));
  addEventListener("keydown", (event) => {
    if (keys.has(event.key) && !event.altKey && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      keys.get(event.key)();
    }
  });
  showLinked(location.hash);
}
