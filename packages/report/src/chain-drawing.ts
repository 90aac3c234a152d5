// Each chain is a row of boxes on a wire. Neighbours that are alike share a box, so a chain of any length is short.
import { clockColour } from "./colours.js";
import { formatCell, type Markup, markup, shortened } from "./markup.js";
import type { ChainsSection, DrawnCell, DrawnChain } from "./sections.js";

const BOXES_SHOWN = 24;
const NAME_ROOM = 22;
const EDGE_MARKS = { rise: "↑", fall: "↓" } as const;

/** Cells in a row. A mixed run stands for those that there is no room to tell apart. */
interface Run {
  readonly first: DrawnCell;
  last: DrawnCell;
  count: number;
  isMixed?: boolean;
}

export function drawChains({ chains }: ChainsSection): Markup {
  const ports = new Set<string>();
  for (const { cells } of chains) for (const { clock } of cells) if (clock) ports.add(clock.port);
  const colours = new Map([...ports].map((port, at) => [port, clockColour(at)]));

  const clocks = [...colours].map(
    ([port, colour]) => markup`<li><i style="background:${colour}"></i>${port}</li>`,
  );
  const rows = chains.map((chain) => drawChain(chain, colours));
  return markup`<ul class="key">${clocks}<li>↑ ↓ the edge that clocks a cell or opens a latch</li></ul>${rows}`;
}

function drawChain({ scanIn, scanOut, cells }: DrawnChain, colours: ReadonlyMap<string, string>): Markup {
  const end = (port: string | undefined, missing: string): Markup =>
    port === undefined
      ? markup`<li class="port open">${missing}</li>`
      : markup`<li class="port">${port}</li>`;
  const boxes = withinRoom(runsOf(cells)).map((run) => box(run, colours));
  return markup`<ol class="chain">${end(scanIn, "no input")}${boxes}${end(scanOut, "no output")}</ol>`;
}

function runsOf(cells: readonly DrawnCell[]): Run[] {
  const isAlike = (a: DrawnCell, b: DrawnCell): boolean =>
    a.kind === b.kind &&
    a.clock?.port === b.clock?.port &&
    a.clock?.edge === b.clock?.edge &&
    a.problem?.rule === b.problem?.rule;

  const runs: Run[] = [];
  for (const cell of cells) {
    const run = runs.at(-1);
    if (run && isAlike(run.first, cell)) {
      run.last = cell;
      run.count++;
    } else runs.push({ first: cell, last: cell, count: 1 });
  }
  return runs;
}

/** Keeps the breaks, and then the runs nearest to the scan input. */
function withinRoom(runs: readonly Run[]): readonly Run[] {
  if (runs.length <= BOXES_SHOWN) return runs;
  const breaks = runs.filter(({ first }) => first.problem?.severity === "error");
  const kept = new Set([...new Set([runs[runs.length - 1], ...breaks, ...runs])].slice(0, BOXES_SHOWN));

  const shown: Run[] = [];
  for (const run of runs) {
    const before = shown.at(-1);
    if (kept.has(run)) shown.push(run);
    else if (!before?.isMixed) shown.push({ ...run, isMixed: true });
    else {
      before.last = run.last;
      before.count += run.count;
    }
  }
  return shown;
}

function box({ first, last, count, isMixed }: Run, colours: ReadonlyMap<string, string>): Markup {
  const { kind, clock, problem } = first;
  const names = count === 1 ? first.name : `${first.name} to ${last.name}`;
  if (isMixed) return markup`<li class="cell mixed" title="${names}"><b>${formatCell(count)} more</b></li>`;

  const label =
    count === 1
      ? shortened(first.name, NAME_ROOM)
      : `${formatCell(count)} ${kind === "latch" ? "latches" : "cells"}`;
  const clocking = clock ? `${shortened(clock.port, NAME_ROOM)} ${EDGE_MARKS[clock.edge]}` : "no clock";
  const colour = (clock && colours.get(clock.port)) ?? "transparent";
  const flag = problem ? markup`<em>${problem.severity === "error" ? "✕" : "!"} ${problem.rule}</em>` : "";

  return markup`<li class="cell ${kind} ${problem?.severity}" style="--clock:${colour}" title="${names}${problem && `: ${problem.message}`}"><b>${label}</b><span>${kind === "latch" ? "lock-up, " : ""}${clocking}</span>${flag}</li>`;
}
