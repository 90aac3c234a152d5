// A STIL protocol file: how a chip is set up, shifts and captures, with no patterns.
import type { DesignPort, ScanDesign } from "@atspeed/netlist-io";
import { quoted } from "./names.js";

function block(head: string, lines: readonly string[]): string[] {
  return [`${head} {`, ...lines.map((line) => `  ${line}`), "}"];
}

/** In the form that test generators take: the procedures `load_unload` and `multiclock_capture`, and `test_setup`. */
export function writeProtocol({ top, ports: all, chains, setup = [] }: ScanDesign): string {
  const ports = all.filter(({ role }) => role !== "power");
  const byName = new Map(ports.map((port) => [port.name, port]));
  const having = (...roles: DesignPort["role"][]): DesignPort[] =>
    ports.filter(({ role }) => roles.includes(role));
  const [scanIns, scanOuts] = (["scanIn", "scanOut"] as const).map((end) =>
    chains.map((chain) => byName.get(chain[end])!),
  );
  const clocks = having("clock", "idle-clock");
  const pulsed = [...clocks, ...having("reset")];
  const inputs = ports.filter(({ direction }) => direction !== "output");
  const outputs = ports.filter(({ direction }) => direction !== "input");

  const set = (
    some: readonly DesignPort[],
    level: (port: DesignPort) => string | number = ({ value = 0 }) => value,
  ): string => some.map((port) => `${quoted(port)} = ${level(port)}; `).join("");
  const resting = set([...pulsed, ...having("held")]);
  const groups = Object.entries({ _pi: inputs, _po: outputs, _si: scanIns, _so: scanOuts }).filter(
    ([, members]) => members.length > 0,
  );
  const take = (...names: string[]): string =>
    groups
      .flatMap(([name, members]) => (names.includes(name) ? `"${name}" = \\r${members.length} #; ` : []))
      .join("");

  const [scanInSet, scanOutSet] = [new Set(scanIns), new Set(scanOuts)];
  const declare = (port: DesignPort): string => {
    const role = scanInSet.has(port) ? " { ScanIn; }" : scanOutSet.has(port) ? " { ScanOut; }" : ";";
    return `${quoted(port)} ${{ input: "In", output: "Out", inout: "InOut" }[port.direction]}${role}`;
  };
  const waveforms = [
    `"_pi" { 01NZ { '0ns' D/U/N/Z; } }`,
    `"_po" { LHTX { '0ns' X; '40ns' L/H/T/X; } }`,
    ...pulsed.map((port) => {
      const [rest, active] = port.value ? "UD" : "DU";
      return `${quoted(port)} { P { '0ns' ${rest}; '45ns' ${active}; '55ns' ${rest}; } }`;
    }),
  ];
  const scanChains = chains.flatMap(({ cells }, at) =>
    block(`ScanChain "chain${at + 1}"`, [
      `ScanLength ${cells.length};`,
      `ScanIn ${quoted(scanIns[at])};`,
      `ScanOut ${quoted(scanOuts[at])};`,
      `ScanMasterClock ${clocks.map(quoted).join(" ")};`,
    ]),
  );

  const table = 'W "_default_WFT_";';
  const shifting = set(having("scan-enable"), ({ value = 0 }) => 1 - value);
  const held = having("held").length > 0 ? [`F { ${set(having("held"))}}`] : [];
  const setupCycles = setup.map((cycle) => {
    const named = [...cycle.keys()].map((name) => byName.get(name)!);
    const level = ({ name }: DesignPort): string | number =>
      cycle.get(name) === "pulse" ? "P" : cycle.get(name)!;
    const others = [...pulsed, ...having("held")].filter((port) => !named.includes(port));
    return `V { ${set(others)}${set(named, level)}}`;
  });

  return [
    "STIL 1.0;",
    ...block("Header", [`Title ${quoted({ name: top })};`, 'Source "atspeed protocol 1";']),
    ...block("Signals", ports.map(declare)),
    ...block(
      "SignalGroups",
      groups.map(([name, members]) => `"${name}" = '${members.map(quoted).join("\n    + ")}';`),
    ),
    ...block(
      "Timing",
      block('WaveformTable "_default_WFT_"', ["Period '100ns';", ...block("Waveforms", waveforms)]),
    ),
    ...block("ScanStructures", scanChains),
    ...block("Procedures", [
      ...block('"multiclock_capture"', [table, `C { ${resting}}`, ...held, `V { ${take("_pi", "_po")}}`]),
      ...block('"load_unload"', [
        table,
        `V { ${resting}${shifting}}`,
        ...block("Shift", [`V { ${set(clocks, () => "P")}${take("_si", "_so")}}`]),
      ]),
    ]),
    ...block(
      "MacroDefs",
      block('"test_setup"', [table, `V { ${resting}${setup.length > 0 ? shifting : ""}}`, ...setupCycles]),
    ),
    "",
  ].join("\n");
}
