import { pathFlags } from "./path.js";
import { reportFlags } from "./report.js";

export const flagGroups = [pathFlags, reportFlags];
