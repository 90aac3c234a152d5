import shared from "../../tooling/vitest/config.js";

export default { ...shared, test: { ...shared.test, globalSetup: "test/build.ts" } };
