/** Each loads on demand. */
export const models = {
  path: () => import("./path.js"),
};
