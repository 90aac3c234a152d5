export { setNodeBudget } from "./diagram";
export { setMemoBudget } from "./memo";
export { allocate } from "./memory";
export * from "./trace";
