// Components with hooks, rendered to a tree of elements again and again.
(function () {
  "use strict";
  let slots = [], cursor = 0;
  function useState(initial) {
    const index = cursor++;
    if (index >= slots.length) slots.push(initial);
    return [slots[index], (value) => { slots[index] = value; }];
  }
  function useMemo(compute, inputs) {
    const [memo, setMemo] = useState(null);
    if (memo && memo.inputs.every((input, i) => input === inputs[i])) return memo.value;
    const value = compute();
    setMemo({ inputs, value });
    return value;
  }
  const element = (type, props, ...children) => ({ type, props, children });
  function Row({ label, isChosen }) {
    const [clicks, setClicks] = useState(0);
    const style = useMemo(() => ({ bold: isChosen }), [isChosen]);
    if (isChosen) setClicks(clicks + 1);
    return element("row", { style, onPress: () => setClicks(0) }, label, clicks);
  }
  function List({ labels, chosen }) {
    return element("list", null, ...labels.map((label, i) => element(Row, { label, isChosen: i === chosen })));
  }
  function render(node) {
    if (typeof node !== "object") return 1;
    if (typeof node.type === "function") return render(node.type(node.props));
    return node.children.reduce((count, child) => count + render(child), 1);
  }
  const labels = ["a", "b", "c", "d", "e", "f", "g", "h"];
  let nodes = 0;
  for (let i = 0; i < 1500; i++) {
    cursor = 0;
    nodes += render(element(List, { labels, chosen: i & 7 }));
  }
  print(nodes, slots[0]);
})();
