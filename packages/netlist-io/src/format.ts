import { looksLikeIscas85 } from "./bench/iscas85.js";

export type NetlistFormat = "bench" | "verilog" | "blif" | "aiger" | "aiger-ascii";

const BY_EXTENSION = new Map<string, NetlistFormat>([
  ["bench", "bench"],
  ...["v", "vg", "gv", "vm", "sv", "verilog"].map((extension) => [extension, "verilog"] as const),
  ["blif", "blif"],
  ["eblif", "blif"],
  ["aig", "aiger"],
  ["aag", "aiger-ascii"],
]);

/** The format that a file's name promises, with or without `.gz`. */
export function formatOfFileName(file: string): NetlistFormat | undefined {
  return BY_EXTENSION.get(/\.(\w+?)(\.gz)?$/.exec(file.toLowerCase())?.[1] ?? "");
}

/** The format that the first line with any content shows. The original ISCAS'85 format counts as `bench`. */
export function formatOfText(text: string): NetlistFormat | undefined {
  if (looksLikeIscas85(text)) return "bench";

  const first = /^[ \t]*([^\s#].{0,200})/m.exec(text)?.[1] ?? "";
  if (/^aag\s+\d/.test(first)) return "aiger-ascii";
  if (/^\.[a-z]/.test(first)) return "blif";
  if (/^(\/[/*]|\(\*|`[a-z]|((macro)?module|primitive)(\s+[^\s=]|\s*$))/.test(first)) return "verilog";
  return /^((in|out)put\s*\(|[^\s=]+\s*=\s*\w+\s*\()/i.test(first) ? "bench" : undefined;
}
