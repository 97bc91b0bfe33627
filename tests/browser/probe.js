// Uses the page as a reader would, and leaves what it found in the document.
const errors = [];
addEventListener("error", (event) => errors.push(event.message ?? "a resource failed"), true);
addEventListener("securitypolicyviolation", (event) => errors.push(event.violatedDirective));

addEventListener("load", () => {
  const isDrawn = (element) => element.getBoundingClientRect().width > 0;
  const drawn = (selector) => Array.from(document.querySelectorAll(selector)).filter(isDrawn);
  const table = document.querySelector("#accepted");

  const lane = document.querySelector(".lane");
  const details = [isDrawn(lane.querySelector(".details"))];
  lane.focus();
  details.push(isDrawn(lane.querySelector(".details")));

  const quantity = table.querySelectorAll("th button")[2];
  quantity.click();
  quantity.click();
  const largest = table.querySelector("tbody tr").cells[2].textContent;

  const search = table.querySelector("input");
  search.value = SEARCH;
  search.dispatchEvent(new Event("input"));

  const result = document.createElement("pre");
  result.id = "probe";
  result.textContent = JSON.stringify({
    errors,
    bars: drawn(".track .bar").length,
    crosses: drawn(".track .cross").length,
    curves: drawn("polyline").length,
    images: document.images.length,
    overflows: document.documentElement.scrollWidth > innerWidth,
    details,
    found: drawn("#accepted tbody tr").map((row) => row.cells[0].textContent),
    largest,
  });
  document.body.append(result);
});
