// Reads the routed design that ExplorerData.cs packed, and answers questions about it. Cells, nets and tiles are numbers.

/** @typedef {{x: number, y: number, width: number, height: number}} Region */
/** @typedef {{color: string, label: string}} Swatch */
/** @typedef {{name: string, title: string, key: Swatch[]}} Coloring */
/** @typedef {[number, number]} Point */
/** @typedef {{line: Point[], ps: number}} Step */
/** @typedef {{kind: "module" | "net", name: string, row?: number, net?: number}} Match */
/**
 * @typedef {object} Header
 * @property {Region} grid
 * @property {Region} footprint
 * @property {Coloring[]} colorings
 * @property {Swatch[]} tileKinds
 * @property {string[]} cellKinds
 * @property {{name: string, parent: number}[]} rows The rows of the table of modules.
 * @property {string[]} scopes
 * @property {string[]} cells A cell without a name is called by its scope and the next of cellNumber.
 * @property {string[]} nets A net without a name has its driver's.
 * @property {Step[][]} paths
 * @property {[string, number][]} columns
 */

/**
 * Where each of some lists starts when they stand end to end, and where the last ends.
 * @param {Int32Array} lengths
 */
function startsOf(lengths) {
  const starts = new Int32Array(lengths.length + 1);
  lengths.forEach((length, index) => (starts[index + 1] = starts[index] + Math.max(0, length)));
  return starts;
}

/** @param {Int32Array} differences @param {number} [sum] */
function summed(differences, sum = 0) {
  return differences.map((difference) => (sum += difference));
}

/**
 * The numbers below a count that pass a test.
 * @param {number} count
 * @param {(index: number) => boolean} test
 */
function indexesWhere(count, test) {
  return Array.from({ length: count }, (_, index) => index).filter(test);
}

class Design {
  /** @param {ArrayBuffer} buffer */
  constructor(buffer) {
    const bytes = new Uint8Array(buffer);
    let at = 4 + new DataView(buffer).getInt32(0, true);
    /** @type {Header} */
    this.header = JSON.parse(new TextDecoder().decode(bytes.subarray(4, at)));
    const next = () => {
      let value = 0;
      for (let shift = 0, more = true; more; shift += 7) {
        value |= (bytes[at] & 0x7f) << shift;
        more = bytes[at++] > 0x7f;
      }
      return (value >>> 1) ^ -(value & 1);
    };
    const columns = Object.fromEntries(this.header.columns.map(([name, count]) => [name, new Int32Array(count).map(next)]));
    for (const name of ["cellColumn", "cellRow", "cellScope", "cellNumber", "netDriver"]) {
      columns[name] = summed(columns[name]);
    }

    let numbered = 0;
    this.header.cells = this.header.cells.map((name, cell) => {
      const scope = this.header.scopes[columns.cellScope[cell]];
      return name ?? `${scope}${scope && "/"}n${columns.cellNumber[numbered++]}`;
    });
    this.columns = columns;
    this.sinkStarts = startsOf(columns.netSinkCount);
    this.lineStarts = startsOf(columns.netLineCount);
    this.stepStarts = startsOf(columns.lineLength);
    this.netNames = this.header.nets.map((name, net) => name || this.header.cells[columns.netDriver[net]]);

    /** @type {number[][]} */
    this.cellsOfTile = Array.from(columns.tileKind, () => []);
    this.header.cells.forEach((_, cell) => {
      const [x, y] = this.placeOf(cell);
      for (let row = 0; row < columns.cellHeight[cell]; row++) {
        this.cellsOfTile[this.tileAt(x, y + row)]?.push(cell);
      }
    });

    const instances = new Set(this.header.scopes.flatMap((scope) => scope.split("/").map((_, depth, parts) => parts.slice(0, depth + 1).join("/"))));
    const rows = new Map(this.header.rows.map(({ name }, row) => /** @type {[string, number]} */ ([name, row])).reverse());
    /** @type {Match[]} */
    this.named = [
      ...[...new Set([...rows.keys(), ...instances])].map((name) => /** @type {Match} */ ({ kind: "module", name, row: rows.get(name) })),
      ...this.netNames.map((name, net) => /** @type {Match} */ ({ kind: "net", name, net })),
    ];
    this.lowerNames = this.named.map(({ name }) => name.toLowerCase());
  }

  /**
   * The tile at a column and row, or -1.
   * @param {number} x
   * @param {number} y
   */
  tileAt(x, y) {
    const { width, height } = this.header.grid;
    return x >= 0 && x < width && y >= 0 && y < height ? y * width + x : -1;
  }

  /** @param {number} cell @returns {Point} */
  placeOf(cell) {
    return [this.columns.cellColumn[cell], this.columns.cellRow[cell]];
  }

  /** @param {number} cell */
  kindOf(cell) {
    return this.header.cellKinds[this.columns.cellKind[cell]];
  }

  /** @param {number} cell */
  scopeOf(cell) {
    return this.header.scopes[this.columns.cellScope[cell]] || "(top)";
  }

  /**
   * The least slack of some cells in nanoseconds, or Infinity if none is timed.
   * @param {number[]} cells
   */
  slackOf(cells) {
    const slacks = this.columns.cellSlack;
    return cells.reduce((least, cell) => (slacks[cell] < 0 ? least : Math.min(least, slacks[cell] / 100)), Infinity);
  }

  /** @param {number} net */
  sinksOf(net) {
    return [...summed(this.columns.sink.subarray(this.sinkStarts[net], this.sinkStarts[net + 1]), this.columns.netDriver[net])];
  }

  /**
   * The lines of a net's route, or null if the page was made without them.
   * @param {number} net
   * @returns {Point[][] | null}
   */
  routeOf(net) {
    const { netLineCount, netDriver, step } = this.columns;
    if (netLineCount[net] < 0) {
      return null;
    }

    return Array.from({ length: netLineCount[net] }, (_, index) => {
      const line = this.lineStarts[net] + index;
      let [x, y] = this.placeOf(netDriver[net]);
      return Array.from({ length: this.columns.lineLength[line] }, (_, point) => {
        const at = 2 * (this.stepStarts[line] + point);
        return [(x += step[at]), (y += step[at + 1])];
      });
    });
  }

  /**
   * The nets that some cells drive.
   * @param {number[]} cells
   */
  netsFrom(cells) {
    const drivers = new Set(cells);
    return indexesWhere(this.netNames.length, (net) => drivers.has(this.columns.netDriver[net]));
  }

  /**
   * The cells of a row of the table of modules, or else of an instance by its path.
   * @param {Match} module
   */
  cellsOf({ name, row }) {
    /** @type {(inner: number) => boolean} */
    const liesInRow = (inner) => inner === row || (inner >= 0 && liesInRow(this.header.rows[inner].parent));
    const isWithin = this.header.scopes.map((path, scope) =>
      row === undefined ? path === name || path.startsWith(`${name}/`) : liesInRow(this.columns.scopeRow[scope]),
    );
    return indexesWhere(this.header.cells.length, (cell) => isWithin[this.columns.cellScope[cell]] && this.kindOf(cell) !== "pad");
  }

  /**
   * What has a text in its name: the very name first, then modules, then nets.
   * @param {string} text
   */
  find(text) {
    const wanted = text.toLowerCase();
    const found = this.named.filter((_, index) => this.lowerNames[index].includes(wanted));
    return [...found.filter(({ name }) => name.length === text.length), ...found.filter(({ name }) => name.length !== text.length)];
  }
}
