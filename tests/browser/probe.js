// Uses the page as a reader would, and tells the frame around it what it found.
const errors = [];
addEventListener("error", (event) => errors.push(event.message ?? "a resource failed"), true);
addEventListener("securitypolicyviolation", (event) => errors.push(event.violatedDirective));

addEventListener("load", () => {
  const isDrawn = (element) => element.getBoundingClientRect().width > 0;
  const drawn = (selector) => Array.from(document.querySelectorAll(selector)).filter(isDrawn);
  const kinds = (selector, kind) => new Set(drawn(selector).map(kind)).size;
  const table = document.querySelector("#accepted");

  const isClipped = (cell) =>
    cell.getBoundingClientRect().right > cell.closest(".scroll").getBoundingClientRect().right;
  // The load by weeks is no table of orders: it scrolls sideways, in a box of its own.
  const clipped = drawn(".scroll td").filter(isClipped);

  const bar = document.querySelector(".bar");
  const hasDetails = () => getComputedStyle(bar, "::after").content.includes("due");
  const details = [hasDetails()];
  bar.focus();
  details.push(hasDetails());

  const quantity = table.querySelectorAll("th button")[3];
  quantity.click();
  quantity.click();
  const largest = table.querySelector("tbody tr").cells[3].textContent;

  const search = table.querySelector("input");
  search.value = SEARCH;
  search.dispatchEvent(new Event("input"));

  const found = {
    errors,
    orders: kinds(".bar", (bar) => bar.textContent),
    days: drawn(".day").length,
    colours: kinds(".bar", (bar) => getComputedStyle(bar).backgroundColor),
    curves: drawn("polyline").length,
    images: document.images.length,
    overflows: document.documentElement.scrollWidth > innerWidth,
    clipped: clipped.map((cell) => cell.textContent),
    cards: drawn(".cards").length,
    details,
    found: drawn("#accepted tbody tr").map((row) => row.cells[0].textContent),
    largest,
  };
  parent.postMessage(JSON.stringify(found), "*");
});
