/** Each loads on demand. */
export const suites = {
  speed: () => import("./speed.js"),
};
