import { estimatorFlags } from "./estimator.js";
import { lineFlags } from "./line.js";
import { pathFlags } from "./path.js";
import { reportFlags } from "./report.js";

export const flagGroups = [estimatorFlags, lineFlags, pathFlags, reportFlags];
