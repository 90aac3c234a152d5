/** Each loads on demand. */
export const suites = {
  speed: () => import("./speed.js"),
  startup: () => import("./startup.js"),
  tester: () => import("./tester.js"),
};
