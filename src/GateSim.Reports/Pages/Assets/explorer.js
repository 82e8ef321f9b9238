// Joins the die to the search box, the table of modules and the worst paths, and describes what is chosen.

/** The most names in a list, and in a tip. */
const MOST_LISTED = 200, MOST_IN_TIP = 6;

/** With more routes than this the die would be black, and slow to move. */
const MOST_ROUTES = 1000;

/** @param {number} count @param {string} noun */
function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * How often each word occurs, commonest first.
 * @param {string[]} words
 */
function tally(words) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  words.forEach((word) => counts.set(word, (counts.get(word) ?? 0) + 1));
  return [...counts].sort((one, other) => other[1] - one[1]);
}

/** @param {string[]} names */
function abridged(names) {
  return names.slice(0, MOST_IN_TIP).join(", ") + (names.length > MOST_IN_TIP ? ` and ${names.length - MOST_IN_TIP} more` : "");
}

class Explorer {
  /** @param {Design} design */
  constructor(design) {
    byId("viewer").hidden = false;
    this.design = design;
    this.die = new Die(/** @type {HTMLCanvasElement} */ (byId("die")), design);
    this.paths = [...document.querySelectorAll("details")].filter((details) => details.classList.contains("path"));
  }

  start() {
    const { die, design } = this;
    const { colorings, footprint, grid, rows, paths } = design.header;
    const choice = /** @type {HTMLSelectElement} */ (byId("coloring"));
    choice.append(...colorings.map(({ name }) => new Option(name)));
    choice.addEventListener("change", () => this.colorBy(colorings[choice.selectedIndex]));
    byId("zoom-in").addEventListener("click", () => die.zoom(2));
    byId("zoom-out").addEventListener("click", () => die.zoom(1 / 2));
    byId("fit").addEventListener("click", () => die.fit(footprint));
    byId("whole").addEventListener("click", () => die.fit(grid));
    addEventListener("keydown", (event) => event.key === "Escape" && this.choose(null));
    die.listen(
      (event) => showTip(event, this.tileUnder(event)?.lines.join("\n")),
      (event) => {
        const tile = this.tileUnder(event);
        this.choose(tile?.cells.length ? { cells: tile.cells, nets: [] } : null, tile?.lines.slice(0, -1), tile?.cells, false);
      },
    );
    moduleRows.forEach((element, row) => {
      const label = element.querySelector("span");
      label?.replaceWith(link(label.textContent ?? "", () => this.open({ kind: "module", name: rows[row].name, row })));
    });
    this.paths.forEach((details, index) =>
      details.querySelector("summary")?.addEventListener("click", () => {
        this.choose(null, [], [], true, details);
        die.show(details.open ? null : { cells: [], nets: [], path: paths[index] });
      }),
    );
    this.startSearch();
    this.colorBy(colorings[0]);
    die.fit(footprint);
  }

  startSearch() {
    const [box, found] = [/** @type {HTMLInputElement} */ (byId("search")), byId("found")];
    const search = () => {
      const text = box.value.trim();
      const matches = text ? this.design.find(text) : [];
      found.hidden = !text;
      found.replaceChildren(
        ...matches.slice(0, MOST_LISTED).map((match) => link(`${match.name} (${match.kind})`, () => this.open(match))),
        matches.length === 0 ? "No net or module has that in its name. Mapping keeps the names of registers and ports, but merges most other nets away."
          : matches.length > MOST_LISTED ? `There are ${counted(matches.length - MOST_LISTED, "more name")}.` : "",
      );
    };
    box.addEventListener("input", search);
    box.addEventListener("focus", search);
    box.addEventListener("keydown", (event) => event.key === "Enter" && found.querySelector("button")?.click());
    addEventListener("pointerdown", ({ target }) => (found.hidden ||= target !== box && !found.contains(/** @type {Node} */ (target))));
  }

  /** @param {Coloring} coloring */
  colorBy(coloring) {
    const swatches = coloring.key.map(({ color, label }) => {
      const square = make("i");
      square.style.background = color;
      return make("span", square, label);
    });
    byId("key").replaceChildren(make("b", coloring.title), ...swatches);
    this.die.colorBy(coloring);
  }

  /** @param {number[]} cells */
  describe(cells) {
    const slack = this.design.slackOf(cells);
    return [
      `It has ${tally(cells.map((cell) => this.design.kindOf(cell))).map(([kind, count]) => counted(count, kind === "LUT" ? "LUT function" : kind)).join(", ") || "no cells"}.`,
      slack < Infinity ? `The least slack is ${slack.toFixed(2)} ns.` : "",
    ].filter(Boolean);
  }

  /**
   * The cells of the tile under the pointer, and its description, which ends with their names.
   * @param {MouseEvent} event
   */
  tileUnder(event) {
    const { design } = this;
    const [x, y] = this.die.pointOf(event).map(Math.floor);
    const tile = design.tileAt(x, y);
    if (tile < 0) {
      return undefined;
    }

    const cells = design.cellsOfTile[tile];
    const { tileKind, tileAcross, tileUp } = design.columns;
    const lines = [
      `Tile (${x}, ${y}): ${design.header.tileKinds[tileKind[tile]].label}`,
      ...this.describe(cells),
      `Routes take ${tileAcross[tile]}% of the usable horizontal tracks, and ${tileUp[tile]}% of the vertical ones.`,
    ];
    if (cells.length > 0) {
      lines.push(`Modules: ${abridged(tally(cells.map((cell) => design.scopeOf(cell))).map(([scope]) => scope))}`);
      lines.push(`Cells: ${abridged(cells.map((cell) => design.header.cells[cell]))}`);
    }

    return { cells, lines };
  }

  /** @param {Match} match */
  open(match) {
    const { design } = this;
    if (match.net === undefined) {
      const cells = design.cellsOf(match);
      const nets = design.netsFrom(cells).filter((net) => design.columns.netLineCount[net] !== 0);
      const routes = nets.length > MOST_ROUTES
        ? `It drives ${counted(nets.length, "route")}, which are too many to draw. Choose a part of it to see them.`
        : `It drives the ${counted(nets.length, "route")} shown.`;
      return this.choose({ cells, nets: nets.length > MOST_ROUTES ? [] : nets }, [`Module ${match.name}`, ...this.describe(cells), routes], cells);
    }

    const [driver, sinks, route] = [design.columns.netDriver[match.net], design.sinksOf(match.net), design.routeOf(match.net)];
    const cells = driver < 0 ? sinks : [driver, ...sinks.filter((sink) => sink !== driver)];
    this.choose(
      { cells, nets: [match.net], driver },
      [
        `Net ${match.name}`,
        `It runs from ${driver < 0 ? "outside the design" : `the ${design.kindOf(driver)} at the black dot`} to ${counted(sinks.length, "cell")}.`,
        route === null ? "Its route is not in this page, so the lines are straight."
          : route.length === 0 ? "It takes none of the routed wires." : `Its wires reach ${counted(route.length, "other tile")}.`,
      ],
      cells,
    );
  }

  /**
   * Shows something on the die and describes it, in place of what was chosen before.
   * @param {Highlight | null} highlight
   * @param {string[]} [description] A title and sentences.
   * @param {number[]} [cells] Each leads to the net that it drives.
   * @param {boolean} [moves]
   * @param {HTMLDetailsElement} [path] One to leave open.
   */
  choose(highlight, description = [], cells = [], moves = true, path = undefined) {
    const [title, ...sentences] = description;
    const { design } = this;
    const items = cells.slice(0, MOST_LISTED).map((cell) =>
      make("li", link(`${design.header.cells[cell]} (${design.kindOf(cell)} at ${design.placeOf(cell).join(", ")})`, () => {
        const [net] = design.netsFrom([cell]);
        return net !== undefined && this.open({ kind: "net", name: design.netNames[net], net });
      })),
    );
    const rest = cells.length > MOST_LISTED ? [make("li", `There are ${counted(cells.length - MOST_LISTED, "more cell")}.`)] : [];
    byId("selection").replaceChildren(
      make("h3", link("Clear", () => this.choose(null)), title ?? ""),
      make("p", sentences.join(" ")),
      make("ul", ...items, ...rest),
    );
    byId("selection").hidden = !highlight;
    byId("found").hidden = true;
    this.paths.forEach((details) => (details.open &&= details === path));
    this.die.show(highlight, moves);
    if (moves && (highlight || path)) {
      this.die.canvas.scrollIntoView({ block: "nearest" });
    }
  }
}

unpack(byId("design").textContent ?? "").then((buffer) => new Explorer(new Design(buffer)).start());
