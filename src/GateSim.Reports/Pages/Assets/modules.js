// Makes the table of modules sort and fold. Sorting keeps each module under its parent.

/** A module's rows start folded if it has more than this many. */
const MOST_UNFOLDED = 12;

/** @typedef {{element: HTMLTableRowElement, children: ModuleRow[], isOpen: boolean}} ModuleRow */

const moduleRows = (() => {
  const table = /** @type {HTMLTableElement} */ (byId("modules"));
  /** @type {ModuleRow[]} */
  const rows = Array.from(table.tBodies[0].rows, (element) => ({ element, children: [], isOpen: false }));
  /** @type {ModuleRow[]} */
  const roots = [];
  rows.forEach((row) => (rows[Number(row.element.dataset.parent)]?.children ?? roots).push(row));

  /** @type {(siblings: ModuleRow[], areShown: boolean) => void} */
  const lay = (siblings, areShown) => {
    for (const { element, children, isOpen } of siblings) {
      element.hidden = !areShown;
      table.tBodies[0].append(element);
      lay(children, areShown && isOpen);
    }
  };

  for (const row of rows) {
    row.isOpen = roots.includes(row) && row.children.length <= MOST_UNFOLDED;
    const fold = link("", () => {
      row.isOpen = !row.isOpen;
      fold.ariaExpanded = `${row.isOpen}`;
      lay(roots, true);
      fold.focus({ preventScroll: true });
    });
    fold.classList.add("fold");
    Object.assign(fold, row.children.length > 0 ? { ariaExpanded: `${row.isOpen}`, ariaLabel: "Fold" } : { disabled: true, ariaHidden: "true" });
    row.element.cells[0].prepend(fold);
  }

  const headers = [...table.rows[0].cells];
  const byName = new Intl.Collator("en", { numeric: true });
  headers.forEach((header, column) => {
    /** @type {(row: ModuleRow) => string} */
    const textOf = (row) => row.element.cells[column].textContent ?? "";
    /** @type {(row: ModuleRow) => number} */
    const numberOf = (row) => Number(textOf(row).replaceAll(",", ""));
    header.replaceChildren(
      link(header.textContent ?? "", () => {
        const rises = header.ariaSort ? header.ariaSort === "descending" : column === 0;
        headers.forEach((other) => other.removeAttribute("aria-sort"));
        header.ariaSort = rises ? "ascending" : "descending";
        for (const siblings of [roots, ...rows.map((row) => row.children)]) {
          siblings.sort((one, other) => (rises ? 1 : -1) * (column === 0 ? byName.compare(textOf(one), textOf(other)) : numberOf(one) - numberOf(other)));
        }

        lay(roots, true);
      }),
    );
  });
  lay(roots, true);
  return rows.map((row) => row.element);
})();
