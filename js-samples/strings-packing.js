// Strings share characters: one inside another, or end to start.
print("once upon a time", "upon");
print("splitpea", "peasoup", "lit");
