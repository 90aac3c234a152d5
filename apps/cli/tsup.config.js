export default {
  // The thread pool looks for worker.js beside its own chunk.
  entry: ["src/bin.ts", "src/worker.ts"],
  format: "esm",
  target: "node20",
  splitting: true,
  clean: true,
  silent: true,
  removeNodeProtocol: false,
  // Workspace packages are bundled from their sources, so none has to be built first.
  esbuildOptions(options) {
    options.conditions = ["@atspeed/source"];
  },
};
