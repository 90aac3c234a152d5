/** Each loads on demand. */
export const models = {
  path: () => import("./path.js"),
  "stuck-at": () => import("./stuck-at.js"),
  transition: () => import("./transition.js"),
};
