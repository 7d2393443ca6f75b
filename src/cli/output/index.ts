export { openFolder } from "./open.ts";
export { solveInto } from "./solve-into.ts";
