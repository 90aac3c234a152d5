import { reportFlags } from "./report.js";

export const flagGroups = [reportFlags];
