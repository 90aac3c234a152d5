import { fileURLToPath } from "node:url";

// Workspace packages resolve to their sources, so a test needs no build of its dependencies.
const conditions = ["@atspeed/source", "node", "import", "default"];

export default {
  resolve: { conditions },
  ssr: { resolve: { conditions } },
  test: {
    include: ["test/**/*.test.ts"],
    // Generous, because no test measures time and a loaded machine must not fail one.
    // A long fuzzing run has no limit.
    testTimeout: process.env.ATSPEED_FUZZ ? 0 : 115_000,
    hookTimeout: 115_000,
    setupFiles: [fileURLToPath(new URL("watchdog.js", import.meta.url))],
    isolate: false,
  },
};
