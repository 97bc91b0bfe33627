// Searches and sorts each table of orders.
"use strict";
const collator = new Intl.Collator("en", { numeric: true });

for (const section of document.querySelectorAll("section.orders")) {
  const body = section.querySelector("tbody");
  const rows = Array.from(body.rows, (row) => {
    const cells = Array.from(row.cells, (cell) => cell.textContent);
    const text = cells.join("\n").toLowerCase();
    // "1250" finds "1,250" too.
    return { row, cells, text: `${text}\n${text.replaceAll(",", "")}` };
  });

  const search = section.querySelector("input");
  search.hidden = false;
  search.addEventListener("input", () => {
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    let found = 0;
    for (const { row, text } of rows) {
      row.hidden = !words.every((word) => text.includes(word));
      found += row.hidden ? 0 : 1;
    }
    section.querySelector("output").textContent = words.length ? `${found.toLocaleString("en")} found` : "";
  });

  const headers = Array.from(section.querySelectorAll("th"));
  headers.forEach((header, column) => {
    const number = (text) => Number(text.replaceAll(",", ""));
    const compare = header.classList.contains("n") ? (a, b) => number(a) - number(b) : collator.compare;
    header.addEventListener("click", () => {
      const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      headers.forEach((other) => other.removeAttribute("aria-sort"));
      header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      const sorted = rows.slice().sort((a, b) => sign * compare(a.cells[column], b.cells[column]));
      body.replaceChildren();
      body.append(...sorted.map(({ row }) => row));
    });
  });
}
