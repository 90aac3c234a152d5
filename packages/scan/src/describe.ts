// The plan and the circuit as plain data, for those who write tester files.
import type { Circuit } from "@atspeed/circuit";
import { type FlatNetlist, indexInBus, NONE } from "@atspeed/design";
import { type Emitted, flipFlopNets } from "./circuit/emit.js";
import type { Liveness } from "./circuit/liveness.js";
import { findClockControllers } from "./protocol/clock-controllers.js";
import type { ScanPlan } from "./protocol/plan.js";
import { type Position, positionsOf } from "./protocol/positions.js";
import type { Bit } from "./protocol/structure.js";
import type { DesignChain, DesignFlipFlop, DesignScanCell, ScanDesign, SetupCycle } from "./scan-design.js";

export function describeChains(live: Liveness): DesignChain[] {
  const { access, trails } = live.plan;
  if (access.chains.length === 0) return [];

  const netOf = flipFlopNets(live);
  return access.chains.map((chain) => {
    const positions = positionsOf(chain, ({ clocking }) => trails(clocking));
    const cells = describeCells(live.plan, positions, (bit) => netOf.get(bit));
    const upToLastCell = cells.reduce((parity, { inverted }) => parity !== inverted, false);
    const overall = chain.stages.reduce((parity, { feed }) => parity !== feed.inverted, chain.invertedOut);
    return {
      scanIn: live.plan.access.structure.portName(chain.scanIn),
      scanOut: chain.scanOut.name,
      invertedOut: overall !== upToLastCell,
      cells,
    };
  });
}

/** Each position goes by its last stage that has a net, or else by its first flip-flop. */
export function describeCells(
  { access }: ScanPlan,
  positions: readonly Position[],
  netOf: (bit: Bit) => number | undefined,
): DesignScanCell[] {
  let before = false;
  return positions.map(({ stages }) => {
    const chosen =
      stages.findLast(({ stage }) => netOf(stage.bit) !== undefined) ??
      stages.find(({ stage }) => stage.bit.state.kind === "flip-flop") ??
      stages.at(0);
    if (!chosen) return { name: "", flipFlop: undefined, inverted: false };

    const inverted = chosen.inverted !== before;
    before = chosen.inverted;
    return { name: access.structure.bitName(chosen.stage.bit), flipFlop: netOf(chosen.stage.bit), inverted };
  });
}

export function describeScan(
  live: Liveness,
  { circuit, releases }: Emitted,
  chains: readonly DesignChain[],
): ScanDesign {
  const { flat, plan, roles } = live;
  const setup = describeSetup(plan);
  const clockControllers = findClockControllers(plan);
  return {
    top: flat.top.name,
    status: plan.access.status,
    ports: [...roles].map(([bit, role]) => {
      const { name, port, index, direction } = bit;
      return {
        name,
        port,
        index,
        direction,
        ...role,
        ...(releases.has(bit) && { enable: releases.get(bit) }),
      };
    }),
    chains,
    flipFlops: Array.from(plan.scanned, ([bit, clocking], index) => {
      const { instance, outputs, inputs } =
        registerOf(flat, bit.instance) ?? cellOf(flat, bit, dataPins(circuit, index));
      const clock =
        clocking &&
        ({
          port: plan.access.structure.portName(clocking.port),
          edge: clocking.falling ? "fall" : "rise",
        } as const);
      // Spreading and growing leave spare room, several times what a flip-flop needs.
      return { instance: instance.slice(), outputs: outputs.slice(), inputs: inputs.slice(), clock };
    }),
    ...(setup.length > 0 && { setup }),
    ...(clockControllers.length > 0 && { clockControllers }),
  };
}

/** The user's cycles, then the pulses that settle flip-flops and open the clock gates whose latches are shut at rest. */
function describeSetup(plan: ScanPlan): SetupCycle[] {
  const { chains, settled, options } = plan.access;
  if (chains.length === 0) return [];

  const needsPriming = chains.some(({ stages }) =>
    stages.some(({ clocking }) =>
      clocking.primedBy.some((level) => level !== plan.controls.get(clocking.port)?.value),
    ),
  );
  const clocks = [...plan.controls].filter(([, { role }]) => role === "clock" || role === "idle-clock");
  const pulse: SetupCycle = new Map(clocks.map(([net]) => [plan.access.structure.portName(net), "pulse"]));
  return [
    ...(options.setup ?? []),
    ...Array.from({ length: settled.pulses + Number(needsPriming) }, () => pulse),
  ];
}

type Placed = Omit<DesignFlipFlop, "clock">;

function registerOf(flat: FlatNetlist, instance: number): Placed | undefined {
  const { module, path } = flat.scopes[flat.scopeOf.items[instance]];
  const bit = flat.registerBits.get(instance);
  if (bit === undefined) return undefined;
  const wire = module.bits[bit];
  const place =
    typeof wire === "string" ? { pin: wire } : { pin: wire.name, index: indexInBus(wire, bit - wire.first) };
  return { instance: path, outputs: [{ ...place, inverted: false }], inputs: [] };
}

function cellOf(flat: FlatNetlist, { instance, index }: Bit, inputs: Placed["inputs"]): Placed {
  const { pins, outputs } = flat.cells[instance];
  return {
    instance: [...flat.scopes[flat.scopeOf.items[instance]].path, flat.localNames[instance]],
    outputs: outputs.flatMap(({ pin, formula, floats }) => {
      const shown = formula?.op === "not" ? formula.operand : formula;
      const showsState = shown?.op === "input" && shown.index === pins.length + index;
      return showsState && !floats && flat.netOn(instance, pin) !== NONE
        ? [{ pin: pins[pin], inverted: shown !== formula }]
        : [];
    }),
    inputs,
  };
}

function dataPins(
  { cells, endpoints, outputCount, inputCount, fanin, faninStart }: Circuit,
  flipFlop: number,
): Placed["inputs"] {
  const endpoint = outputCount + flipFlop;
  // Without a cell map, this is the `dff` of the ISCAS netlists.
  if (!cells) return [{ pin: "D", net: endpoints[endpoint] }];
  if (cells.endpointPort[endpoint] >= 0)
    return [{ pin: cells.portNames[cells.endpointPort[endpoint]], net: endpoints[endpoint] }];
  const found = [];
  const inside = new Set([endpoints[endpoint]]);
  for (const gate of inside) {
    if (cells.netInstance[gate] !== cells.netInstance[inputCount + flipFlop]) continue;
    for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) {
      if (cells.pinPort[pin] < 0) inside.add(fanin[pin]);
      else found.push({ pin: cells.portNames[cells.pinPort[pin]], net: fanin[pin] });
    }
  }
  return found;
}
