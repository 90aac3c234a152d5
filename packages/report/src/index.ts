export { renderReport } from "./page.js";
export type { PathDrawing, Report, Section } from "./sections.js";
