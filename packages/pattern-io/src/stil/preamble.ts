// The blocks of a STIL file that come before its patterns.
import { awayFromRest, type ClockLevels, isFreeRunning } from "../tester/pins.js";
import type { Procedure, Step } from "../tester/procedures.js";
import type { ScanProgram } from "../tester/scan-program.js";
import { fastEdges, formatTime, type Speed } from "../tester/timing.js";
import { ASSUMED_CHAIN, type Chain, isChainAssumed } from "../tester/wiring.js";
import type { Group, Groups } from "./groups.js";
import { quoted } from "./names.js";

function block(head: string, lines: readonly string[]): string[] {
  return [`${head} {`, ...lines.map((line) => `  ${line}`), "}"];
}

function header({ set }: ScanProgram): string[] {
  const [{ capture }] = set.groups;
  const caveat = isChainAssumed(capture) ? [`History { Ann {* ${ASSUMED_CHAIN} *} }`] : [];
  return block("Header", [`Title ${quoted(capture.circuit)};`, 'Source "atspeed STIL 2";', ...caveat]);
}

function signals({ pins }: ScanProgram, { clocks, inputs, outputs, twoWay }: Groups): string[] {
  const scanRoles = new Map([
    ...pins.scanIns.map((pin) => [pin, "ScanIn"] as const),
    ...pins.scanOuts.map((pin) => [pin, "ScanOut"] as const),
  ]);
  const declarations = pins.channels.map((channel, pin) => {
    const direction = { input: "In", output: "Out", inout: "InOut" }[channel.direction];
    return `${quoted(channel)} ${direction}${scanRoles.has(pin) ? ` { ${scanRoles.get(pin)}; }` : ";"}`;
  });

  const define = (group: Group): string[] =>
    group.members.length > 0 ? [`${quoted(group)} = '${group.members.join("\n    + ")}';`] : [];
  return [
    ...block("Signals", declarations),
    ...block("SignalGroups", [clocks, inputs, outputs, twoWay].flatMap(define)),
  ];
}

function waveformTable({ timing, pins, procedures }: ScanProgram, groups: Groups, speed: Speed): string[] {
  const time = (nanoseconds: number): string => `'${formatTime(nanoseconds)}ns'`;
  const { period, inputs, strobe, edges } = timing[speed];
  const [first, second] = edges.map(time);
  const isUsed = (character: string): boolean =>
    procedures.some(({ steps }) =>
      steps.some((step) => step.speed === speed && groups.spellClocks(step.clocks).includes(character)),
    );

  const clocks = groups.clocks.members.map((name, at) => {
    const [rest, away] = pins.rests[at] ? "UD" : "DU";
    const pulse = `P { ${edges[0] > 0 ? `'0ns' ${rest}; ` : ""}${first} ${away}; ${second} ${rest}; }`;
    const trailing = isUsed("Q") ? ` Q { ${first} ${rest}; ${second} ${away}; }` : "";
    const initial = speed === "slow" ? ` R { '0ns' ${rest}; }` : "";
    const edgesOfFast = fastEdges(timing).map(
      (moment, edge) => `${time(moment)} ${edge % 2 ? rest : away}; `,
    );
    const fast =
      speed === "slow" && isFreeRunning(pins, pins.clocks[at])
        ? ` F { '0ns' ${rest}; ${edgesOfFast.join("")}}`
        : "";
    return `${name} { 01 { ${first} D/U; } ${pulse}${trailing}${initial}${fast} }`;
  });
  const of = (group: Group, waveforms: string): string[] =>
    group.members.length > 0 ? [`${quoted(group)} { ${waveforms} }`] : [];
  const compare = `${time(strobe)} L/H/X;`;
  const waveforms = [
    ...clocks,
    ...of(groups.inputs, `01NZ { ${time(inputs)} D/U/N/Z; }`),
    ...of(groups.outputs, `LHX { '0ns' X; ${compare} }`),
    ...of(groups.twoWay, `01N { ${time(inputs)} D/U/N; } LHX { ${time(inputs)} Z; ${compare} }`),
  ];
  return block(`WaveformTable "${speed}"`, [`Period ${time(period)};`, ...block("Waveforms", waveforms)]);
}

function scanChain(
  { scanIn, scanOut, cells, inversionIn, inversionOut }: Chain,
  index: number,
  clocks: Group,
): string[] {
  const marked = cells.map((cell) => `${cell.inverted ? "! " : ""}${quoted(cell)}`);
  if (inversionOut.at(-1)) marked.push("!");
  return block(`ScanChain "chain${index + 1}"`, [
    `ScanLength ${cells.length};`,
    `ScanIn ${quoted(scanIn)};`,
    `ScanOut ${quoted(scanOut)};`,
    `ScanInversion ${inversionIn[0] ^ inversionOut[0]};`,
    `ScanCells ${marked.join("\n      ")};`,
    `ScanMasterClock ${clocks.members.join(" ")};`,
  ]);
}

export function loadName(isHalf = false): string {
  return isHalf ? '"load_unload_half"' : '"load_unload"';
}

function loadUnload({ pins, chains }: ScanProgram, groups: Groups, isHalf: boolean): string[] {
  const { channels, inputs, shifting, rests } = pins;
  const away = awayFromRest(pins);
  const enables = inputs.map((pin, at) =>
    channels[pin].role === "scan-enable" ? `${quoted(channels[pin])}=${shifting[at]}; ` : "",
  );
  const scanPorts = new Set(chains.flatMap(({ scanIn, scanOut }) => [scanIn, scanOut]));
  const data = Array.from(scanPorts, (port) => `${quoted(port)}=#; `).join("");
  const shift = (clocks: ClockLevels): string =>
    `V { ${groups.clocks.assign(groups.spellClocks(clocks))}${data}}`;

  return block(loadName(isHalf), [
    'W "slow";',
    `C { ${groups.assignCycle(shifting, [rests, rests])}${groups.outputs.assignAll("X")}}`,
    `V { ${enables.join("")}}`,
    ...block("Shift", [shift([away, rests])]),
    ...(isHalf ? [shift([away, away])] : []),
  ]);
}

/** The steps at which the inputs take new values, and so the call's next ones. */
export function changesInputs(step: Step, index: number, steps: readonly Step[]): boolean {
  return step.vector !== steps[index - 1]?.vector;
}

function maskOutputs({ outputs }: Groups): string[] {
  return outputs.members.length > 0 ? [`C { ${outputs.assignAll("X")}}`] : [];
}

function captureProcedure({ name, steps }: Procedure, groups: Groups): string[] {
  const cycles = steps.flatMap((step, index) => {
    const assignments = [
      groups.clocks.assign(groups.spellClocks(step.clocks, step.runsFast)),
      changesInputs(step, index, steps) ? groups.inputs.assignAll("#") : "",
      groups.twoWay.assignAll("#"),
      step.measures ? groups.outputs.assignAll("#") : "",
    ];
    const table = step.speed === steps[index - 1]?.speed ? [] : [`W "${step.speed}";`];
    const masking = index === 0 || steps[index - 1].measures ? maskOutputs(groups) : [];
    return [...table, ...masking, `"${step.label}": V { ${assignments.join("")}}`];
  });
  return block(`"${name}"`, cycles);
}

export function preamble(program: ScanProgram, groups: Groups): string[] {
  const { chains, procedures, setup } = program;
  const speeds = new Set<Speed>([
    "slow",
    ...procedures.flatMap(({ steps }) => steps.map(({ speed }) => speed)),
  ]);
  const loads =
    chains.length > 0 ? new Set([false, ...procedures.map(({ halfShifted }) => halfShifted)]) : [];
  const structures = chains.flatMap((chain, index) => scanChain(chain, index, groups.clocks));
  const setupCycles = setup.map(
    ({ inputs, clocks }, cycle) => `V { ${groups.assignCycle(inputs, cycle > 0 ? clocks : undefined)}}`,
  );

  return [
    "STIL 1.0;",
    ...header(program),
    ...signals(program, groups),
    ...block(
      "Timing",
      [...speeds].flatMap((speed) => waveformTable(program, groups, speed)),
    ),
    ...(chains.length > 0 ? block("ScanStructures", structures) : []),
    ...block('PatternBurst "burst"', ['PatList { "tests"; }']),
    ...block("PatternExec", ['PatternBurst "burst";']),
    ...block("Procedures", [
      ...[...loads].flatMap((isHalf) => loadUnload(program, groups, isHalf)),
      ...procedures.flatMap((procedure) => captureProcedure(procedure, groups)),
    ]),
    ...block("MacroDefs", block('"test_setup"', ['W "slow";', ...maskOutputs(groups), ...setupCycles])),
  ];
}
