// @ts-check
const filter = /** @type {HTMLInputElement} */ (document.getElementById("filter"));
const onlyConflicts = /** @type {HTMLInputElement} */ (document.getElementById("conflicts"));
const count = /** @type {HTMLOutputElement} */ (document.getElementById("count"));
const states = /** @type {HTMLElement[]} */ ([...document.querySelectorAll(".state")]);

/** Hides the states that do not match. A number matches its state alone. @returns {void} */
function applyFilter() {
  const wanted = filter.value.trim().toLowerCase();
  for (const state of states) {
    const matches = /^\d+$/.test(wanted)
      ? state.id.endsWith("state-" + wanted)
      : wanted === "" || (state.textContent ?? "").toLowerCase().includes(wanted);
    state.hidden = !matches || (onlyConflicts.checked && !state.classList.contains("conflict"));
  }
  count.value = `${states.filter((state) => !state.hidden).length} of ${states.length} states`;
}

/** Shows what a link points at, even if it is filtered out or folded. @returns {void} */
function reveal() {
  const target = document.getElementById(location.hash.slice(1));
  if (!target) return;
  target.hidden = false;
  for (let fold = target.closest("details"); fold; fold = fold.parentElement?.closest("details") ?? null) {
    fold.open = true;
  }
  target.scrollIntoView();
}

for (const control of [filter, onlyConflicts]) {
  control.addEventListener("input", () => {
    applyFilter();
    document.querySelector(".states")?.scrollIntoView();
  });
}
for (const line of document.querySelectorAll(".drawing tspan")) {
  const number = /^State (\d+)$/.exec(line.textContent ?? "")?.[1];
  if (number === undefined) continue;
  line.classList.add("linked");
  line.addEventListener("click", () => {
    location.hash = `${line.closest(".drawing")?.getAttribute("data-prefix")}state-${number}`;
  });
}
addEventListener("hashchange", reveal);
applyFilter();
reveal();
