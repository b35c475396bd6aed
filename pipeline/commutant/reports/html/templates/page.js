"use strict";
const shapes = JSON.parse(document.getElementById("shapes").textContent);

// formulas.py describes the packing.
function mathml(packed) {
  const filled = (piece) => {
    const [index, ...numbers] = piece.split(",");
    return shapes[index].replace(/\{(\d+)\}/g, (_, slot) => numbers[slot]);
  };
  const runs = packed.split(" ").map((run) => run.split(";").map(filled).join(""));
  return runs.map((run) => `<math>${run}</math>`).join("<wbr>");
}

function typeset(section) {
  for (const formula of section.querySelectorAll("[data-math]:empty")) {
    if (formula.closest("details").open || formula.closest("summary")) {
      formula.innerHTML = mathml(formula.dataset.math);
    }
  }
}

function reveal(id) {
  const target = document.getElementById(id);
  let section = target?.closest("details");
  for (; section; section = section.parentElement.closest("details")) {
    section.open = true;
    typeset(section);
  }
  target?.scrollIntoView();
}

function highlight(family) {
  const plot = document.querySelector(".plot");
  if (!plot || plot.dataset.chosen === family) return;
  for (const dot of plot.querySelectorAll(".dot")) {
    dot.classList.toggle("faint", family !== "" && dot.dataset.family !== family);
  }
  plot.dataset.chosen = family;
}

document.addEventListener("toggle", ({ target }) => target.open && typeset(target), true);
document.addEventListener("mouseover", ({ target }) => {
  highlight(target.closest("tr[data-family]")?.dataset.family ?? "");
});
document.addEventListener("click", ({ target }) => {
  const link = target.closest("a[href]");
  if (link) reveal(link.hash.slice(1));
  // The address changes too, so that Back returns to the plot.
  if (target.matches(".dot")) {
    location.hash = `component-${target.dataset.component}`;
    reveal(location.hash.slice(1));
  }
});
document.querySelectorAll("details[open]").forEach(typeset);
reveal(location.hash.slice(1));
