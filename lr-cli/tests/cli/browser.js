// Uses the page as a reader would, and leaves the verdict in its title.
const all = (selector) => [...document.querySelectorAll(selector)];
const one = (selector) => document.querySelector(selector);
const shown = () => all(".state").filter((state) => state.checkVisibility());

function assert(holds, what) {
  if (!holds) throw new Error(what);
}

function type(text) {
  one("#filter").value = text;
  one("#filter").dispatchEvent(new Event("input"));
}

async function follow(link) {
  const arrived = new Promise((resolve) => addEventListener("hashchange", resolve, { once: true }));
  link.dispatchEvent(new MouseEvent("click", { bubbles: true }));
  await arrived;
  const target = one(":target");
  const { top } = target.getBoundingClientRect();
  const isInView = top >= one("header").offsetHeight - 1 && top < innerHeight;
  assert(target.checkVisibility() && isInView, `${location.hash} is in view`);
  return target;
}

try {
  for (const link of all("main a")) {
    assert(one(link.getAttribute("href")), `${link.getAttribute("href")} exists`);
  }
  const total = all(".state").length;
  type("else");
  assert(shown().length > 0 && shown().length < total, "a word hides some states");
  assert(shown().every((state) => state.textContent.includes("else")), "the rest have the word");
  type("3");
  assert(shown().map((state) => state.id).join() === "state-3", "a number is one state");
  assert(one("#count").value === `1 of ${total} states`, "they are counted");

  const state = await follow(all(".explanation summary a").at(-1));
  assert(state.classList.contains("conflict"), "a conflict links to its state, though filtered out");
  const why = await follow([...state.querySelectorAll("a")].findLast((it) => it.text === "why"));
  assert(why.open && why.textContent.includes("help:"), "the state links back, and unfolds it");
  assert((await follow(all(".drawing .linked")[2])).id === "state-2", "the drawing links to states");

  type("");
  one("#conflicts").click();
  assert(shown().length === 3, "three states have conflicts");

  const frame = one(".drawing svg").getBoundingClientRect();
  const parts = all(".drawing :is(rect, g > path, text)").map((it) => it.getBoundingClientRect());
  for (const side of ["bottom", "right"]) {
    const blank = frame[side] - Math.max(...parts.map((part) => part[side]));
    assert(blank >= 0 && blank < 80, `the blank at the ${side} is ${blank}`);
  }
  document.title = "passed";
} catch (error) {
  document.title = `failed: ${error.message}`;
}
