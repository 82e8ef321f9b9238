// Draws the die on a canvas, and moves and zooms it. The tiles are one small image, so a frame costs little at any size of design.

/** @typedef {{cells: number[], nets: number[], driver?: number, path?: Step[]}} Highlight */

const INK = "#222222";

/** In pixels a tile: the largest zoom, and that from which borders and single cells are drawn. */
const MOST_SCALE = 160, GRID_SCALE = 10, CELL_SCALE = 30;

/** A pointer that moves fewer pixels than this while it is down has clicked. */
const CLICK_SLOP = 5;

class Die {
  /** @param {HTMLCanvasElement} canvas @param {Design} design */
  constructor(canvas, design) {
    this.canvas = canvas;
    this.design = design;
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.coloring = design.header.colorings[0];
    this.tiles = Object.assign(make("canvas"), { width: design.header.grid.width, height: design.header.grid.height });

    /** The point of the die in the middle of the canvas, and the pixels in a tile. */
    this.view = { x: 0, y: 0, scale: 1 };
    /** @type {Highlight | null} */
    this.highlight = null;
    this.chosen = new Set(/** @type {number[]} */ ([]));
    this.wires = new Path2D();
    this.guesses = new Path2D();
    this.isPending = false;
    new ResizeObserver(() => this.redraw()).observe(canvas);
  }

  /** @param {Coloring} coloring */
  colorBy(coloring) {
    this.coloring = coloring;
    this.paintTiles();
  }

  /**
   * Brings some cells and their routes, or a path, to the fore and into view.
   * @param {Highlight | null} highlight
   * @param {boolean} [moves]
   */
  show(highlight, moves = true) {
    const { design } = this;
    this.highlight = highlight;
    this.chosen = new Set(highlight?.cells);
    [this.wires, this.guesses] = [new Path2D(), new Path2D()];
    const points = (highlight?.cells ?? []).map((cell) => design.placeOf(cell));
    /** @type {(shape: Path2D, line: Point[]) => void} */
    const trace = (shape, line) => {
      line.forEach(([x, y], index) => (index === 0 ? shape.moveTo(x + 0.5, y + 0.5) : shape.lineTo(x + 0.5, y + 0.5)));
      line.forEach((point) => points.push(point));
    };
    trace(this.wires, highlight?.path?.flatMap((step) => step.line) ?? []);
    for (const net of highlight?.nets ?? []) {
      const route = design.routeOf(net);
      const straight = () => design.sinksOf(net).map((sink) => [design.placeOf(design.columns.netDriver[net]), design.placeOf(sink)]);
      (route ?? straight()).forEach((line) => trace(route ? this.wires : this.guesses, line));
    }

    if (moves && points.length > 0) {
      const [[x, right], [y, top]] = [0, 1].map((axis) => {
        const sorted = Int32Array.from(points, (point) => point[axis]).sort();
        return [sorted[0], sorted[sorted.length - 1] + 1];
      });
      this.fit({ x, y, width: right - x, height: top - y });
    }

    this.paintTiles();
  }

  /** @param {Region} region */
  fit({ x, y, width, height }) {
    const margin = 3;
    const scale = Math.min(this.canvas.clientWidth / (width + margin), this.canvas.clientHeight / (height + margin), 2 * CELL_SCALE);
    this.view = { x: x + width / 2, y: y + height / 2, scale };
    this.redraw();
  }

  /**
   * Zooms about a point of the die, which stays where it is.
   * @param {number} factor
   * @param {Point} about
   */
  zoom(factor, [x, y] = [this.view.x, this.view.y]) {
    const { view, canvas } = this;
    const { width, height } = this.design.header.grid;
    const least = Math.min(canvas.clientWidth / width, canvas.clientHeight / height, MOST_SCALE) / 2;
    const scale = Math.min(MOST_SCALE, Math.max(least, view.scale * factor));
    this.view = { x: x + ((view.x - x) * view.scale) / scale, y: y + ((view.y - y) * view.scale) / scale, scale };
    this.redraw();
  }

  /**
   * Moves the die by some pixels, but never out of sight.
   * @param {number} right
   * @param {number} down
   */
  pan(right, down) {
    const { view } = this;
    view.x = Math.min(this.design.header.grid.width, Math.max(0, view.x - right / view.scale));
    view.y = Math.min(this.design.header.grid.height, Math.max(0, view.y + down / view.scale));
    this.redraw();
  }

  /**
   * The point of the die under the pointer. Rows count upward.
   * @param {MouseEvent} event
   * @returns {Point}
   */
  pointOf(event) {
    const box = this.canvas.getBoundingClientRect();
    const { x, y, scale } = this.view;
    return [x + (event.clientX - box.left - box.width / 2) / scale, y - (event.clientY - box.top - box.height / 2) / scale];
  }

  /**
   * Follows the mouse, fingers and keys.
   * @param {(event: MouseEvent) => void} onPoint
   * @param {(event: MouseEvent) => void} onClick
   */
  listen(onPoint, onClick) {
    const { canvas } = this;
    /** @type {Map<number, PointerEvent>} */
    const down = new Map();
    let travel = 0;
    /** @type {(one: MouseEvent, other: MouseEvent) => number} */
    const distance = (one, other) => Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY);
    canvas.addEventListener("pointerdown", (event) => {
      canvas.setPointerCapture(event.pointerId);
      travel = down.size === 0 ? 0 : Infinity;
      down.set(event.pointerId, event);
    });
    canvas.addEventListener("pointermove", (event) => {
      const last = down.get(event.pointerId);
      if (!last) {
        return onPoint(event);
      }

      const other = [...down.values()].find((pointer) => pointer !== last);
      if (other) {
        this.zoom(distance(event, other) / Math.max(1, distance(last, other)), this.pointOf(other));
      } else {
        this.pan(event.clientX - last.clientX, event.clientY - last.clientY);
      }

      travel += distance(event, last);
      down.set(event.pointerId, event);
      showTip(event);
    });
    canvas.addEventListener("pointerup", (event) => down.delete(event.pointerId) && travel < CLICK_SLOP && onClick(event));
    canvas.addEventListener("pointercancel", (event) => down.delete(event.pointerId));
    canvas.addEventListener("pointerleave", (event) => showTip(event));
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(2 ** (-event.deltaY / (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 300 : 9)), this.pointOf(event));
    }, { passive: false });

    const stride = 60;
    /** @type {Record<string, (() => void) | undefined>} */
    const keys = {
      "+": () => this.zoom(1.5),
      "=": () => this.zoom(1.5),
      "-": () => this.zoom(1 / 1.5),
      ArrowLeft: () => this.pan(stride, 0),
      ArrowRight: () => this.pan(-stride, 0),
      ArrowUp: () => this.pan(0, stride),
      ArrowDown: () => this.pan(0, -stride),
    };
    canvas.addEventListener("keydown", (event) => {
      const action = event.ctrlKey || event.metaKey ? undefined : keys[event.key];
      if (action) {
        event.preventDefault();
        action();
      }
    });
  }

  /**
   * A cell's own colour. Congestion belongs to the tile.
   * @param {number} cell
   */
  colorOf(cell) {
    const { cellScope, scopeSwatch, cellSlackSwatch } = this.design.columns;
    const swatch = { module: scopeSwatch[cellScope[cell]], slack: cellSlackSwatch[cell] }[this.coloring.name];
    return swatch === undefined ? undefined : this.coloring.key[swatch]?.color ?? INK;
  }

  /** Paints a pixel for each tile. Beside a highlight, the rest is faint. */
  paintTiles() {
    const { design, coloring, highlight } = this;
    const { width, height } = this.tiles;
    const image = new ImageData(width, height);
    const pixels = new DataView(image.data.buffer);
    design.cellsOfTile.forEach((cells, tile) => {
      const chosen = highlight ? cells.find((cell) => this.chosen.has(cell)) : undefined;
      const own = (coloring.key[design.columns[coloring.name][tile] - 1] ?? design.header.tileKinds[design.columns.tileKind[tile]]).color;
      const color = (chosen !== undefined && coloring.name === "module" && this.colorOf(chosen)) || own;
      const opacity = highlight && chosen === undefined ? "48" : "ff";
      pixels.setUint32(4 * tile, parseInt(color.slice(1) + opacity, 16));
    });
    this.tiles.getContext("2d")?.putImageData(image, 0, 0);
    this.redraw();
  }

  redraw() {
    if (!this.isPending) {
      this.isPending = true;
      requestAnimationFrame(() => this.draw());
    }
  }

  draw() {
    this.isPending = false;
    const { canvas, pen, highlight } = this;
    const { x, y, scale } = this.view;
    const [width, height, density] = [canvas.clientWidth, canvas.clientHeight, devicePixelRatio];
    [canvas.width, canvas.height] = [width * density, height * density];
    canvas.dataset.view = JSON.stringify(this.view);
    pen.setTransform(density * scale, 0, 0, -density * scale, density * (width / 2 - x * scale), density * (height / 2 + y * scale));
    pen.imageSmoothingEnabled = false;
    pen.drawImage(this.tiles, 0, 0);
    if (scale >= GRID_SCALE) {
      this.drawCloseUp(width / scale / 2, height / scale / 2);
    }

    const isLone = (highlight?.nets.length ?? 0) <= 1;
    pen.lineJoin = pen.lineCap = "round";
    if (isLone) {
      Object.assign(pen, { strokeStyle: "white", lineWidth: 5 / scale }).stroke(this.wires);
    }

    // A line of at most one pixel is drawn many times as fast as a wider one.
    Object.assign(pen, { strokeStyle: isLone ? INK : "#222a", lineWidth: (isLone ? 2 : 0.9 / density) / scale }).stroke(this.wires);
    pen.setLineDash([5 / scale, 5 / scale]);
    pen.stroke(this.guesses);
    pen.setLineDash([]);
    pen.setTransform(density, 0, 0, density, 0, 0);
    this.drawMarks(([column, row]) => [width / 2 + (column + 0.5 - x) * scale, height / 2 - (row + 0.5 - y) * scale]);
  }

  /**
   * Draws the borders, and from closer the cells, of the tiles in sight.
   * @param {number} halfWidth
   * @param {number} halfHeight
   */
  drawCloseUp(halfWidth, halfHeight) {
    const { design, pen } = this;
    const { x, y, scale } = this.view;
    const [left, right] = [Math.max(0, Math.floor(x - halfWidth)), Math.min(this.tiles.width, Math.ceil(x + halfWidth))];
    const [bottom, top] = [Math.max(0, Math.floor(y - halfHeight)), Math.min(this.tiles.height, Math.ceil(y + halfHeight))];
    for (let row = bottom; row < top && scale >= CELL_SCALE; row++) {
      for (let column = left; column < right; column++) {
        const cells = design.cellsOfTile[design.tileAt(column, row)];
        if (cells.length > 0 && this.colorOf(cells[0]) && design.columns.cellHeight[cells[0]] === 1) {
          this.drawCells(cells, column, row);
        }
      }
    }

    pen.fillStyle = "#fff9";
    for (let column = left; column <= right; column++) {
      pen.fillRect(column - 0.5 / scale, bottom, 1 / scale, top - bottom);
    }

    for (let row = bottom; row <= top; row++) {
      pen.fillRect(left, row - 0.5 / scale, right - left, 1 / scale);
    }
  }

  /** @param {number[]} cells @param {number} column @param {number} row */
  drawCells(cells, column, row) {
    const { pen } = this;
    const across = Math.max(4, Math.ceil(Math.sqrt(cells.length)));
    const [rim, pitch] = [0.07, 0.86 / across];
    Object.assign(pen, { fillStyle: "#ffffffc4" }).fillRect(column, row, 1, 1);
    cells.forEach((cell, index) => {
      pen.globalAlpha = this.highlight && !this.chosen.has(cell) ? 0.22 : 1;
      pen.fillStyle = this.colorOf(cell) ?? INK;
      pen.fillRect(column + rim + (index % across) * pitch, row + 1 - rim - (Math.floor(index / across) + 1) * pitch, 0.88 * pitch, 0.88 * pitch);
    });
    pen.globalAlpha = 1;
  }

  /**
   * Marks a net's ends, or numbers a path's steps with their delays.
   * @param {(tile: Point) => Point} pixelOf
   */
  drawMarks(pixelOf) {
    const { pen, highlight, design } = this;
    Object.assign(pen, { font: "12px Helvetica, Arial, sans-serif", textBaseline: "middle", lineWidth: 1.5, strokeStyle: INK });
    if (highlight?.driver !== undefined) {
      for (const cell of [...highlight.cells].reverse()) {
        pen.beginPath();
        pen.arc(...pixelOf(design.placeOf(cell)), cell === highlight.driver ? 6 : 3.5, 0, 2 * Math.PI);
        Object.assign(pen, { fillStyle: cell === highlight.driver ? INK : "white" }).fill();
        pen.stroke();
      }
    }

    // Steps in one tile share a label, and one that would cover another waits for a closer look.
    /** @type {Region[]} */
    const taken = [];
    const stops = (highlight?.path ?? []).map(({ line, ps }) => ({ place: pixelOf(line[line.length - 1]), ps }));
    for (let first = 0, last = 0; first < stops.length; first = ++last) {
      while (`${stops[last + 1]?.place}` === `${stops[first].place}`) {
        last++;
      }

      const delay = stops.slice(first, last + 1).reduce((sum, stop) => sum + stop.ps, 0);
      const text = `${first}${last > first ? `–${last}` : ""}: ${(delay / 1000).toFixed(2)} ns`;
      const [x, y] = stops[first].place;
      const box = { x: x + 6, y: y - 22, width: pen.measureText(text).width + 8, height: 17 };
      Object.assign(pen, { fillStyle: INK }).fillRect(x - 4, y - 4, 8, 8);
      if (!taken.some((other) => box.x < other.x + other.width && other.x < box.x + box.width && Math.abs(box.y - other.y) < box.height)) {
        taken.push(box);
        Object.assign(pen, { fillStyle: "white", lineWidth: 1 }).fillRect(box.x, box.y, box.width, box.height);
        pen.strokeRect(box.x, box.y, box.width, box.height);
        Object.assign(pen, { fillStyle: INK }).fillText(text, box.x + 4, box.y + 9);
      }
    }
  }
}
