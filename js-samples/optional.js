// Optional chains, `??` and logical assignment evaluate only what they must.
function settle(config) {
  print(config?.size?.toFixed(1), config?.missing?.(), config?.["size"] ?? "none");
  config ??= {};
  config.size ||= 5;
  config.size &&= config.size + 1;
  print(config.size);
}
settle(null);
settle({ size: 0 });
