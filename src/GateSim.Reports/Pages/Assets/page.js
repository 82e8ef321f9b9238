// What every page does: values under the pointer, and saving a picture or its table. Text only ever enters the page as text nodes.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {...(string | Node)} children
 */
function make(tag, ...children) {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

/** @param {string} text @param {() => void} action */
function link(text, action) {
  const button = make("button", text);
  button.className = "link";
  button.addEventListener("click", action);
  return button;
}

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * The bytes of gzip in base 64.
 * @param {string} packed
 */
async function unpack(packed) {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
  const gunzip = new (Reflect.get(window, "DecompressionStream"))("gzip");
  return new Response(new Blob([bytes]).stream().pipeThrough(gunzip)).arrayBuffer();
}

const tip = Object.assign(make("div"), { id: "tip", hidden: true });
document.body.append(tip);

/**
 * Shows a text beside the pointer and within the window, or hides the tip.
 * @param {MouseEvent} event
 * @param {string} [text]
 */
function showTip(event, text) {
  tip.hidden = !text;
  tip.textContent = text ?? "";
  tip.style.left = "0";
  const gap = 14;
  const room = document.documentElement;
  const isLow = event.clientY + gap + tip.offsetHeight > room.clientHeight;
  tip.style.left = `${Math.max(0, Math.min(event.clientX + gap, room.clientWidth - tip.offsetWidth - 1))}px`;
  tip.style.top = `${Math.max(0, isLow ? event.clientY - gap - tip.offsetHeight : event.clientY + gap)}px`;
}

/** @param {string} name @param {BlobPart} content @param {string} type */
function save(name, content, type) {
  const href = URL.createObjectURL(new Blob([content], { type }));
  Object.assign(make("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

for (const figure of document.querySelectorAll("figure")) {
  const svg = /** @type {SVGSVGElement} */ (figure.querySelector("svg"));
  const file = new XMLSerializer().serializeToString(svg);
  const { name, csv = "" } = figure.dataset;
  figure.querySelector("figcaption")?.append(
    link("Save SVG", () => save(`${name}.svg`, file, "image/svg+xml")),
    link("Save CSV", async () => save(`${name}.csv`, await unpack(csv), "text/csv")),
  );

  // The browser would show a title too, and only after a pause.
  for (const title of svg.querySelectorAll("title")) {
    title.parentElement?.setAttribute("data-tip", title.textContent ?? "");
    title.remove();
  }

  svg.addEventListener("pointermove", (event) => showTip(event, /** @type {SVGElement} */ (event.target).dataset.tip));
  svg.addEventListener("pointerleave", (event) => showTip(event));
}

// A point of a chart leads into a folded part of the page.
addEventListener("hashchange", () => {
  const details = document.querySelector(":target")?.closest("details");
  details?.setAttribute("open", "");
  details?.scrollIntoView();
  tip.hidden = true;
});
