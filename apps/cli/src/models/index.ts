/** Each loads on demand. */
export const models = {
  "iddt-gate": () => import("./iddt-gate.js"),
  "iddt-open": () => import("./iddt-open.js"),
  "iddt-path": () => import("./iddt-path.js"),
  path: () => import("./path.js"),
  "stuck-at": () => import("./stuck-at.js"),
  transition: () => import("./transition.js"),
};
