// Weights and a box in; a nearly square tile for each weight out, by the method of Bruls, Huizing
// and van Wijk: fill a row along the short side for as long as that improves its worst tile.

/** @typedef {{x: number, y: number, width: number, height: number}} Box */

/** @param {number[]} weights Positive, and largest first. @param {Box} box @returns {Box[]} */
export function squarify(weights, { x, y, width, height }) {
  const scale = (width * height) / weights.reduce((sum, weight) => sum + weight, 0);
  const areas = weights.map((weight) => weight * scale);
  const tiles = [];
  for (let first = 0; first < areas.length;) {
    const side = Math.min(width, height);
    /** The worst ratio of two sides in a row. @param {number} total @param {number} smallest */
    const worst = (total, smallest) => {
      const squared = (total / side) ** 2;
      return Math.max(areas[first] / squared, squared / smallest);
    };
    let [end, total] = [first + 1, areas[first]];
    while (end < areas.length && worst(total + areas[end], areas[end]) <= worst(total, areas[end - 1])) {
      total += areas[end++];
    }
    const [thickness, isColumn] = [total / side, width >= height];
    let offset = 0;
    for (const area of areas.slice(first, end)) {
      const length = area / thickness;
      if (isColumn) tiles.push({ x, y: y + offset, width: thickness, height: length });
      else tiles.push({ x: x + offset, y, width: length, height: thickness });
      offset += length;
    }
    if (isColumn) [x, width] = [x + thickness, width - thickness];
    else [y, height] = [y + thickness, height - thickness];
    first = end;
  }
  return tiles;
}
