// Searches and sorts each table of orders, and shows it as cards where its columns do not fit.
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
    // The button lies over the title and does not hold it, since no button repeats on a printed page.
    const button = document.createElement("button");
    button.type = "button";
    button.ariaLabel = `Sort by ${header.textContent}`;
    header.append(button);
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

  // A column that is cut at the edge would show 170 as 17.
  const frame = section.querySelector(".scroll");
  let fitted = 0;
  const fit = () => {
    if (fitted === section.clientWidth) return;
    fitted = section.clientWidth;
    frame.classList.remove("cards");
    if (frame.scrollWidth <= frame.clientWidth) return;
    frame.classList.add("cards");
    for (const { row } of rows) {
      headers.forEach((header, column) => row.cells[column].setAttribute("data-title", header.textContent));
    }
  };
  fit();
  addEventListener("resize", fit);
}
