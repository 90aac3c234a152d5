// The text of OpenSTA's `report_checks`, in its full format, with or without input pins, nets and clock paths.
import { InputError } from "@atspeed/circuit";
import { quote } from "@atspeed/netlist-io";
import type { Entry, Point } from "./entry.js";

const START = /^\s*Startpoint:\s+(\S+)/;
const POINT = /\d\s+([\^v])\s+(\S+)\s+\(/;
const OTHER_CHECK = /\((?:\w+ )?(clock gating|recovery|removal)/;

export function isTimingReport(text: string): boolean {
  return /^[ \t]*Startpoint:/m.test(text);
}

/** Drops the clock's way to the launching flip-flop, its clock pin included. */
function dataPart(points: readonly Point[], start: string): readonly Point[] | undefined {
  const isAtStart = (point?: Point): boolean =>
    point?.name === start || !!point?.name.startsWith(`${start}/`);
  const first = points.findIndex(isAtStart);
  if (first < 0) return undefined;
  return points.slice(points[first].name !== start && isAtStart(points[first + 1]) ? first + 1 : first);
}

export function* readTimingReport(text: string, file?: string): Generator<Entry, void> {
  let open: { start: string; line: number; points: Point[]; otherCheck?: string } | undefined;
  const unfinished = (line: number): InputError => {
    const remedy = "Check that the report is whole, and in the full format of report_checks";
    return new InputError(`the path that starts on line ${open?.line} has no data arrival time`, remedy, {
      file,
      line,
    });
  };
  const rows = text.split("\n");
  for (const [index, row] of rows.entries()) {
    const line = index + 1;
    const start = START.exec(row)?.[1];
    if (start && open) throw unfinished(line);
    if (start) open = { start, line, points: [] };
    if (!open) continue;
    open.otherCheck ??= OTHER_CHECK.exec(row)?.[1];
    const [, edge, name] = POINT.exec(row) ?? [];
    if (name) open.points.push({ name, line, rising: edge === "^" });
    if (!row.includes("data arrival time")) continue;
    const points = dataPart(open.points, open.start);
    if (!points) {
      const problem = `the path does not pass its startpoint ${quote(open.start)}`;
      throw new InputError(problem, "Write the report again", { file, line: open.line });
    }
    yield {
      name: `${open.start} to ${points.at(-1)?.name}`,
      line: open.line,
      points,
      otherCheck: open.otherCheck,
    };
    open = undefined;
  }
  if (open) throw unfinished(rows.length);
}
