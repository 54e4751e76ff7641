// The handle between the editor and the stages.

const [MIN_PERCENT, MAX_PERCENT] = [15, 70];

/** It sets `--split` on its parent. @param {HTMLElement} handle */
export function makeSplitter(handle) {
  /** @param {number} wanted */
  const moveTo = (wanted) => {
    const percent = Math.min(Math.max(wanted, MIN_PERCENT), MAX_PERCENT);
    handle.ariaValueNow = percent.toFixed();
    handle.parentElement?.style.setProperty("--split", `${percent}vw`);
  };
  handle.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    handle.setPointerCapture(event.pointerId);
  });
  handle.addEventListener("pointermove", ({ pointerId, clientX }) => {
    const left = handle.previousElementSibling?.getBoundingClientRect().left ?? 0;
    if (handle.hasPointerCapture(pointerId)) moveTo((100 * (clientX - left - handle.offsetWidth / 2)) / innerWidth);
  });
  handle.addEventListener("keydown", ({ key }) => {
    const step = { ArrowLeft: -2, ArrowRight: 2 }[key];
    if (step) moveTo(Number(handle.ariaValueNow) + step);
  });
}
