// The JSON that treemap.rs wrote in; a tree of packages, files and functions out.

/**
 * @typedef {[group: number, name: string, id: number | null, bytes: number, oldBytes: number]} Leaf
 *   A function with its ID, or a part of the file that belongs to none.
 * @typedef {object} TreemapData
 * @property {string} title
 * @property {number} version
 * @property {number | null} old_version Of the file that this one is compared with, if there is one.
 * @property {boolean} has_sources
 * @property {string[][]} groups The names on the way down to a leaf.
 * @property {Leaf[]} leaves
 */

/**
 * @typedef {object} TreeNode
 * @property {string} name
 * @property {number | null} id Of a function.
 * @property {number} bytes
 * @property {number} oldBytes
 * @property {TreeNode | null} parent
 * @property {TreeNode[]} children
 */

/** @param {TreemapData} data */
export function growTree({ title, groups, leaves }) {
  /** @param {string} name @param {TreeNode | null} parent @param {number | null} id */
  const add = (name, parent, id) => {
    /** @type {TreeNode} */
    const node = { name, id, bytes: 0, oldBytes: 0, parent, children: [] };
    parent?.children.push(node);
    return node;
  };
  const root = add(title, null, null);
  /** @type {Map<string, TreeNode>} By path. */
  const known = new Map();
  const parents = groups.map((names) => {
    let node = root;
    for (const [depth, name] of names.entries()) {
      const path = names.slice(0, depth + 1).join("\n");
      node = known.get(path) ?? add(name, node, null);
      known.set(path, node);
    }
    return node;
  });
  for (const [group, name, id, bytes, oldBytes] of leaves) {
    if (!bytes && !oldBytes) continue;
    for (const node of lineage(add(name || `anonymous f${id}`, parents[group], id))) {
      node.bytes += bytes;
      node.oldBytes += oldBytes;
    }
  }
  return root;
}

/** From the root down to this node. @param {TreeNode} node @returns {TreeNode[]} */
export const lineage = (node) => (node.parent ? [...lineage(node.parent), node] : [node]);

/** @param {TreeNode} node */
export const growth = (node) => node.bytes - node.oldBytes;

/** The nodes with the text in their names, without those inside another. @param {TreeNode} node @param {string} text @returns {TreeNode[]} */
export function matching(node, text) {
  return node.children.flatMap((child) => (child.name.toLowerCase().includes(text) ? [child] : matching(child, text)));
}
