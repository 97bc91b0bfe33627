// Searches and sorts each table of orders, and shows it as cards where its columns do not fit.

/** @typedef {{ row: HTMLTableRowElement, cells: string[], text: string }} Row */

const collator = new Intl.Collator("en", { numeric: true });

for (const section of document.querySelectorAll("section.orders")) {
  const rows = Array.from(section.querySelector("tbody")?.rows ?? [], (row) => {
    const cells = Array.from(row.cells, (cell) => cell.textContent);
    const text = cells.join("\n").toLowerCase();
    // "1250" finds "1,250" too.
    return { row, cells, text: `${text}\n${text.replaceAll(",", "")}` };
  });
  addSearch(section, rows);
  addSorting(section, rows);
  addCards(section, rows);
}

/** @type {(section: Element, rows: Row[]) => void} */
function addSearch(section, rows) {
  const [search, output] = [section.querySelector("input"), section.querySelector("output")];
  if (!search || !output) return;
  search.hidden = false;
  search.addEventListener("input", () => {
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    let found = 0;
    for (const { row, text } of rows) {
      row.hidden = !words.every((word) => text.includes(word));
      found += row.hidden ? 0 : 1;
    }
    output.textContent = words.length ? `${found.toLocaleString("en")} found` : "";
  });
}

/** @type {(section: Element, rows: Row[]) => void} */
function addSorting(section, rows) {
  const headers = Array.from(section.querySelectorAll("th"));
  for (const [column, header] of headers.entries()) {
    // The button lies over the title and does not hold it, since no button repeats on a printed page.
    const button = document.createElement("button");
    button.type = "button";
    button.ariaLabel = `Sort by ${header.textContent}`;
    header.append(button);

    const text = (/** @type {Row} */ row) => row.cells[column] ?? "";
    const number = (/** @type {Row} */ row) => Number(text(row).replaceAll(",", ""));
    const isNumber = header.classList.contains("n");
    header.addEventListener("click", () => {
      const sign = header.ariaSort === "ascending" ? -1 : 1;
      for (const other of headers) other.ariaSort = null;
      header.ariaSort = sign > 0 ? "ascending" : "descending";
      const sorted = rows
        .slice()
        .sort((a, b) => sign * (isNumber ? number(a) - number(b) : collator.compare(text(a), text(b))));
      const body = section.querySelector("tbody");
      body?.replaceChildren();
      body?.append(...sorted.map(({ row }) => row));
    });
  }
}

/** A column that is cut at the edge would show 170 as 17. @type {(section: Element, rows: Row[]) => void} */
function addCards(section, rows) {
  const frame = section.querySelector(".scroll");
  const titles = Array.from(section.querySelectorAll("th"), (header) => header.textContent);
  let fitted = 0;
  const fit = () => {
    if (!frame || fitted === section.clientWidth) return;
    fitted = section.clientWidth;
    frame.classList.remove("cards");
    if (frame.scrollWidth <= frame.clientWidth) return;
    frame.classList.add("cards");
    for (const { row } of rows) {
      for (const [column, title] of titles.entries()) row.cells[column]?.setAttribute("data-title", title);
    }
  };
  fit();
  addEventListener("resize", fit);
}
