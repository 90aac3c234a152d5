import { estimatorFlags } from "./estimator.js";
import { pathFlags } from "./path.js";
import { reportFlags } from "./report.js";

export const flagGroups = [estimatorFlags, pathFlags, reportFlags];
