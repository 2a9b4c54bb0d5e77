"use strict";
const byId = (id) => document.getElementById(id);
const plain = (text) => text.normalize("NFC").toLowerCase();
const groups = [...document.querySelectorAll("details.lemma")].map((element) => ({
  element,
  reviewed: element.querySelector("summary input"),
  rows: [...element.querySelectorAll("tbody tr")].map((row) => ({
    row,
    text: plain([...row.cells].slice(1).map((cell) => cell.textContent).join("\n")),
  })),
}));

function update() {
  const words = plain(byId("filter").value).split(/\s+/).filter(Boolean);
  const kinds = [...document.querySelectorAll("[name=kind]:checked")].map((box) => box.value);
  let shown = 0, total = 0;
  for (const { element, reviewed, rows } of groups) {
    const done = byId("pending").checked && reviewed.checked;
    const before = shown;
    for (const { row, text } of rows) {
      row.hidden = done || !kinds.includes(row.className) || !words.every((word) => text.includes(word));
      if (!row.hidden) shown += 1;
    }
    element.hidden = shown === before;
    total += rows.length;
  }
  const reviewed = groups.filter((group) => group.reviewed.checked).length;
  byId("count").textContent = `${shown} of ${total} changes shown; ${reviewed} of ${groups.length} lemmas reviewed`;
  return shown;
}

function unfold(open) {
  for (const { element } of groups) element.open = open;
}

for (const { element, reviewed } of groups) {
  reviewed.addEventListener("change", () => { element.open = !reviewed.checked; });
}
byId("filter").addEventListener("input", () => { if (update() <= 2000) unfold(true); });
byId("fold").addEventListener("click", () => unfold(!groups.some(({ element }) => element.open)));
document.addEventListener("change", update);
addEventListener("pageshow", update);
