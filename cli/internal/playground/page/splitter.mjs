// The dividers between panes, after the ARIA pattern for a window splitter.

/**
 * Lets a divider be dragged, or moved with the arrow keys. Its place, as a
 * percentage of its parent, goes into a CSS property of that parent.
 * @param {HTMLElement} divider
 * @param {string} property
 */
export function makeSplitter(divider, property) {
  const parent = /** @type {HTMLElement} */ (divider.parentElement);
  const isUpright = divider.ariaOrientation === "vertical";
  const moveTo = (/** @type {number} */ percent) => {
    const bounded = Math.max(Number(divider.ariaValueMin), Math.min(percent, Number(divider.ariaValueMax)));
    divider.ariaValueNow = bounded.toFixed(1);
    parent.style.setProperty(property, `${bounded}%`);
  };

  divider.addEventListener("pointerdown", (event) => {
    event.preventDefault(); // which would start a selection
    divider.setPointerCapture(event.pointerId);
  });
  divider.addEventListener("pointermove", ({ pointerId, clientX, clientY }) => {
    if (!divider.hasPointerCapture(pointerId)) return;
    const { left, top, width, height } = parent.getBoundingClientRect();
    moveTo(100 * (isUpright ? (clientX - left) / width : (clientY - top) / height));
  });
  divider.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: -5, ArrowUp: -5, ArrowRight: 5, ArrowDown: 5 }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    moveTo(Number(divider.ariaValueNow) + step);
  });
}
