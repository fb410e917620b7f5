// Sort the rivers by a column's data-value. Unknown values go last in either direction.
const table = document.getElementById("rivers");
for (const button of table.querySelectorAll("thead button")) {
  button.addEventListener("click", () => {
    const header = button.parentElement;
    const sign = header.ariaSort === "ascending" ? -1 : 1;
    for (const other of header.parentElement.cells) other.removeAttribute("aria-sort");
    header.ariaSort = sign > 0 ? "ascending" : "descending";
    const key = (row) => sign * (row.cells[header.cellIndex].dataset.value ?? sign * Infinity);
    const body = table.tBodies[0];
    body.append(...[...body.rows].sort((a, b) => key(a) - key(b) || 0));
  });
}
