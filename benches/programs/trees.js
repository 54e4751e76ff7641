// A binary search tree and a heap, as classes with private fields.
(function () {
  "use strict";
  class Node {
    left = null;
    right = null;
    constructor(key) { this.key = key; }
  }
  function insert(node, key) {
    if (node === null) return new Node(key);
    if (key < node.key) node.left = insert(node.left, key);
    else node.right = insert(node.right, key);
    return node;
  }
  const height = (node) => (node ? 1 + Math.max(height(node.left), height(node.right)) : 0);
  class Heap {
    #items = [];
    get size() { return this.#items.length; }
    #swap(i, j) { [this.#items[i], this.#items[j]] = [this.#items[j], this.#items[i]]; }
    push(item) {
      let i = this.#items.push(item) - 1;
      for (let up; i > 0 && this.#items[(up = (i - 1) >> 1)] > item; i = up) this.#swap(i, up);
    }
  }
  let root = null, key = 1;
  const heap = new Heap();
  for (let i = 0; i < 20000; i++) {
    key = (key * 48271) % 2147483647;
    root = insert(root, key);
    heap.push(key);
  }
  print(height(root), heap.size);
})();
