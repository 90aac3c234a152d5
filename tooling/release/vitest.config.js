import shared from "../vitest/config.js";

// The installs need a registry and take minutes, so they run only with `--mode install`.
const INSTALLS = "test/install.test.ts";

export default ({ mode }) => ({
  ...shared,
  test: {
    ...shared.test,
    ...(mode === "install" ? { include: [INSTALLS], testTimeout: 600_000 } : { exclude: [INSTALLS] }),
  },
});
