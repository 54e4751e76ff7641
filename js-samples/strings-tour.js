// Every kind of string, with overlaps.
function describe(dish) {
  return dish.name + ", " + dish.name.length;
}

var menu = { name: "splitpea", soup: "peasoup" };
menu.story = "once upon a time";
print(describe(menu), menu.soup);
print(menu.story.indexOf("upon"), "café".length);
