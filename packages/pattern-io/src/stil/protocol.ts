// The blocks of a STIL file that come before its patterns.
import { formatTime, STROBE_AT, type TesterOptions, timingOf } from "../tester/program.js";
import { type Chain, type Channel, isClock, type Wiring } from "../tester/wiring.js";
import { stilName } from "./names.js";

export const quoted = ({ name }: { name: string }): string => `"${stilName(name)}"`;

function block(head: string, lines: readonly string[]): string[] {
  return [`${head} {`, ...lines.map((line) => `  ${line}`), "}"];
}

/** A group with no signal cannot be declared, and is left out wherever it would be used. */
interface Group {
  readonly name: string;
  readonly members: readonly Channel[];
}

type Groups = Record<"inputs" | "outputs" | "levels", Group>;

export function groupsOf({ channels }: Wiring): Groups {
  const taken = new Set(channels.map(({ name }) => name));
  const group = (wanted: string, belongs: (channel: Channel) => boolean): Group => {
    let name = wanted;
    while (taken.has(name)) name = `_${name}`;
    return { name, members: channels.filter(belongs) };
  };
  return {
    inputs: group("_pi", ({ driven }) => driven),
    outputs: group("_po", ({ driven }) => !driven),
    levels: group("_levels", (channel) => channel.driven && !isClock(channel)),
  };
}

/** `"group"=data; `, or nothing for an empty group. */
export function assign(group: Group, data: string): string {
  return group.members.length > 0 ? `${quoted(group)}=${data}; ` : "";
}

const repeat = (group: Group, character: string): string =>
  assign(group, `\\r${group.members.length} ${character}`);
const each = (channels: readonly Channel[], data: (channel: Channel) => string | number): string =>
  channels.map((channel) => `${quoted(channel)}=${data(channel)}; `).join("");

function signals({ channels, chains }: Wiring, groups: Groups): string[] {
  const scanRoles = new Map(
    chains.flatMap(({ scanIn, scanOut }) => [
      [scanIn, "ScanIn"],
      [scanOut, "ScanOut"],
    ]),
  );
  const declare = (channel: Channel): string => {
    const direction = { input: "In", output: "Out", inout: "InOut" }[channel.direction];
    return `${quoted(channel)} ${direction}${scanRoles.has(channel) ? ` { ${scanRoles.get(channel)}; }` : ";"}`;
  };
  const define = (group: Group): string[] =>
    group.members.length > 0 ? [`${quoted(group)} = '${group.members.map(quoted).join("\n    + ")}';`] : [];
  return [
    ...block("Signals", channels.map(declare)),
    ...block("SignalGroups", Object.values(groups).flatMap(define)),
  ];
}

/** The launch and capture edges each open a cycle, so they are one period apart, and the inputs follow the first. */
function timing({ channels }: Wiring, groups: Groups, options: TesterOptions): string[] {
  const { period, inputDelay, slowPeriod } = timingOf(options);
  const table = (
    name: string,
    cycle: number,
    at: Record<"inputs" | "strobe" | "edge" | "back", number>,
  ): string[] => {
    const time = (nanoseconds: number): string => `'${formatTime(nanoseconds)}ns'`;
    const clock = (channel: Channel): string => {
      const [rest, active] = channel.value ? "UD" : "DU";
      const pulse = `${at.edge > 0 ? `'0ns' ${rest}; ` : ""}${time(at.edge)} ${active}; ${time(at.back)} ${rest};`;
      return `${quoted(channel)} { 01 { '0ns' D/U; } P { ${pulse} } }`;
    };
    const of = (group: Group, waveforms: string): string[] =>
      group.members.length > 0 ? [`${quoted(group)} { ${waveforms} }`] : [];
    const waveforms = [
      ...of(groups.levels, `01N { ${time(at.inputs)} D/U/N; }`),
      ...channels.filter(isClock).map(clock),
      ...of(groups.outputs, `LHX { '0ns' X; ${time(at.strobe)} L/H/X; }`),
    ];
    return block(`WaveformTable "${name}"`, [`Period ${time(cycle)};`, ...block("Waveforms", waveforms)]);
  };
  return block("Timing", [
    ...table("slow", slowPeriod, {
      inputs: 0,
      strobe: 0.4 * slowPeriod,
      edge: 0.45 * slowPeriod,
      back: 0.55 * slowPeriod,
    }),
    ...(options.static
      ? []
      : table("at_speed", period, {
          inputs: inputDelay,
          strobe: STROBE_AT * period,
          edge: 0,
          back: period / 2,
        })),
  ]);
}

function scanChain(
  { scanIn, scanOut, cells, inversionIn, inversionOut }: Chain,
  index: number,
  clocks: Channel[],
): string[] {
  const marked = cells.map((cell) => `${cell.inverted ? "! " : ""}${quoted(cell)}`);
  if (inversionOut.at(-1)) marked.push("!");
  return block(`ScanChain "chain${index + 1}"`, [
    `ScanLength ${cells.length};`,
    `ScanIn ${quoted(scanIn)};`,
    `ScanOut ${quoted(scanOut)};`,
    `ScanInversion ${inversionIn[0] ^ inversionOut[0]};`,
    `ScanCells ${marked.join("\n      ")};`,
    `ScanMasterClock ${clocks.map(quoted).join(" ")};`,
  ]);
}

function procedures(
  { channels, chains }: Wiring,
  { inputs, outputs }: Groups,
  options: TesterOptions,
): string[] {
  const withRole = (role: Channel["role"]): Channel[] => channels.filter((channel) => channel.role === role);
  const start = [
    'W "slow";',
    `C { ${assign(inputs, inputs.members.map(({ value = 0 }) => value).join(""))}${repeat(outputs, "X")}}`,
  ];
  const pulse = each(withRole("clock"), () => "P");
  const scanPorts = [...new Set(chains.flatMap(({ scanIn, scanOut }) => [scanIn, scanOut]))];
  const loadUnload = block('"load_unload"', [
    ...start,
    `V { ${each(withRole("scan-enable"), ({ value = 0 }) => 1 - value)}}`,
    ...block("Shift", [`V { ${each(channels.filter(isClock), () => "P")}${each(scanPorts, () => "#")}}`]),
  ]);
  const [force, measure] = [repeat(inputs, "#"), repeat(outputs, "#")];
  const capture = chains.length > 0 ? [`"capture": V { ${repeat(outputs, "X")}${pulse}}`] : [];
  const cycles = options.static
    ? [`"measure": V { ${force}${measure}}`, ...capture]
    : [`"settle": V { ${force}}`, 'W "at_speed";', `"launch": V { ${force}${measure}}`, ...capture];
  return block("Procedures", [
    ...(chains.length > 0 ? loadUnload : []),
    ...block('"test"', [...start, ...cycles]),
  ]);
}

export function protocol(name: string, wiring: Wiring, groups: Groups, options: TesterOptions): string[] {
  const clocks = wiring.channels.filter(isClock);
  const chains = wiring.chains.flatMap((chain, index) => scanChain(chain, index, clocks));
  return [
    "STIL 1.0;",
    ...block("Header", [`Title ${quoted({ name })};`, 'Source "atspeed STIL 1";']),
    ...signals(wiring, groups),
    ...timing(wiring, groups, options),
    ...(chains.length > 0 ? block("ScanStructures", chains) : []),
    ...block('PatternBurst "burst"', ['PatList { "tests"; }']),
    ...block("PatternExec", ['PatternBurst "burst";']),
    ...procedures(wiring, groups, options),
  ];
}
