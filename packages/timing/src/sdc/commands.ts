// The commands of SDC that bear on setup timing. What concerns only hold checks or shortest delays is passed over.
import { NONE } from "@atspeed/design";
import { nanoseconds, quote } from "@atspeed/text";
import type { Arguments } from "./arguments.js";
import type { Clock, Constraints, PortDelay, TimingException } from "./constraints.js";
import type { DesignObjects } from "./objects.js";
import { type DesignObject, itemsOf, NotUnderstood, numberOf, textOf, type Value } from "./tcl.js";

export interface Reading {
  readonly constraints: Constraints;
  readonly objects: DesignObjects;
  nanosecondsPerUnit: number;
  /** Says how the current command is taken, where that is not as written. */
  readonly remark: (message: string) => void;
}

type Handler = (reading: Reading, given: Arguments) => void;

const PATH_OPTIONS = ["from", "through", "to"]
  .flatMap((name) => [`${name}=`, `rise_${name}=`, `fall_${name}=`])
  .concat("rise fall setup hold reset_path comment=")
  .join(" ");
const PORT_DELAY_OPTIONS =
  "clock= clock_fall rise fall max min add_delay network_latency_included source_latency_included";

/** Each with its options, as `Arguments` takes them. */
export const COMMANDS = new Map<string, readonly [syntax: string, handler: Handler]>([
  ["create_clock", ["name= period= waveform= add comment=", createClock]],
  [
    "create_generated_clock",
    [
      "name= source= master_clock= divide_by= multiply_by= edges= duty_cycle= invert combinational add comment=",
      createGeneratedClock,
    ],
  ],
  ["set_propagated_clock", ["", setPropagatedClock]],
  ["set_clock_latency", ["source rise fall min max early late", setClockLatency]],
  [
    "set_clock_uncertainty",
    ["setup hold from= to= rise_from= fall_from= rise_to= fall_to=", setClockUncertainty],
  ],
  [
    "set_clock_groups",
    [
      "name= group= asynchronous logically_exclusive physically_exclusive allow_paths comment=",
      setClockGroups,
    ],
  ],
  ["set_input_delay", [PORT_DELAY_OPTIONS, portDelay("inputDelays")]],
  ["set_output_delay", [PORT_DELAY_OPTIONS, portDelay("outputDelays")]],
  ["set_timing_derate", ["early late clock data cell_delay net_delay", setTimingDerate]],
  ["set_case_analysis", ["", setCaseAnalysis]],
  ["set_false_path", [PATH_OPTIONS, exception("false")]],
  ["set_multicycle_path", [`start end ${PATH_OPTIONS}`, exception("multicycle")]],
  ["set_max_delay", [`ignore_clock_latency datapath_only ${PATH_OPTIONS}`, exception("max-delay")]],
  ["set_disable_timing", ["from= to=", setDisableTiming]],
  ["set_units", ["time= capacitance= resistance= voltage= current= power=", setUnits]],
]);

function timeOf({ nanosecondsPerUnit }: Reading, value: Value | undefined): number {
  return numberOf(value) * nanosecondsPerUnit;
}

function clocksOf({ objects }: Reading, value: Value = ""): DesignObject[] {
  const found = objects.resolve(value, ["clock"]);
  const other = found.find(({ kind }) => kind !== "clock");
  if (other) throw new NotUnderstood(`this is read for clocks, and ${quote(other.name)} is a ${other.kind}`);
  return found;
}

function netsOf({ objects }: Reading, value: Value = ""): number[] {
  const nets = objects.resolve(value, ["port", "pin", "net"]).map((object) => objects.netOf(object));
  return nets.filter((net) => net !== NONE);
}

function addClock(
  reading: Reading,
  given: Arguments,
  shape: Pick<Clock, "period" | "waveform" | "master">,
): void {
  const { clocks } = reading.constraints;
  const [sources = ""] = given.operands;
  const name = textOf(given.get("name") ?? itemsOf(sources)[0] ?? "");
  if (name === "") throw new NotUnderstood("the clock has no name and no source");
  if (!(shape.period > 0 && shape.period < Infinity)) throw new NotUnderstood("the period must be positive");

  const nets = netsOf(reading, sources);
  // Without -add, a clock displaces those that were on its sources.
  for (const [at, other] of given.has("add") ? [] : clocks.entries())
    clocks[at] = { ...other, nets: other.nets.filter((net) => !nets.includes(net)) };

  const earlier = clocks.findIndex((other) => other.name === name);
  clocks[earlier < 0 ? clocks.length : earlier] = { name, nets, ...shape };
}

function createClock(reading: Reading, given: Arguments): void {
  const period = timeOf(reading, given.get("period"));
  const edges = itemsOf(given.get("waveform") ?? "").map((edge) => timeOf(reading, textOf(edge)));
  if (edges.length !== 0 && edges.length !== 2) throw new NotUnderstood("a waveform must have two edges");

  const [rise = 0, fall = period / 2] = edges;
  addClock(reading, given, { period, waveform: [rise, fall] });
}

function createGeneratedClock(reading: Reading, given: Arguments): void {
  const { clocks } = reading.constraints;
  const named = clocksOf(reading, given.get("master_clock")).at(0)?.id;
  const master = named ?? reading.objects.clockBefore(netsOf(reading, given.get("source"))[0] ?? NONE);
  if (master === undefined) throw new NotUnderstood("no clock reaches its -source");

  const { period: whole, waveform } = clocks[master];
  const divisor = numberOf(given.get("divide_by") ?? "1");
  const scale = divisor / numberOf(given.get("multiply_by") ?? "1");
  const ownWidth = divisor > 1 && divisor % 2 === 0 ? whole / 2 : waveform[1] - waveform[0];
  const width = given.has("duty_cycle") ? (whole * numberOf(given.get("duty_cycle"))) / 100 : ownWidth;

  // The master's edges count from 1, and rise and fall in turn.
  const timeOfEdge = (edge: number): number => waveform[(edge - 1) % 2] + whole * Math.floor((edge - 1) / 2);
  const listed = itemsOf(given.get("edges") ?? "").map((edge) => timeOfEdge(numberOf(textOf(edge))));
  const [rise, fall, next] =
    listed.length > 0 ? listed : [0, width, whole].map((time) => waveform[0] + time * scale);
  addClock(reading, given, {
    period: next - rise,
    waveform: given.has("invert") ? [fall, next] : [rise, fall],
    master,
  });
}

function setPropagatedClock({ constraints: { clocks }, objects }: Reading, given: Arguments): void {
  for (const object of objects.resolve(given.operands[0] ?? "", ["clock", "port", "pin"])) {
    const named =
      object.kind === "clock"
        ? [clocks[object.id]]
        : clocks.filter(({ nets }) => nets.includes(objects.netOf(object)));
    for (const clock of named) clock.isPropagated = true;
  }
}

function setClockLatency(reading: Reading, given: Arguments): void {
  if (given.hasOnly("min", "max") || given.hasOnly("early", "late"))
    return reading.remark("only the late latency is read");
  const latency = timeOf(reading, given.operands[0]);
  for (const { id } of clocksOf(reading, given.operands[1]))
    reading.constraints.clocks[id][given.has("source") ? "sourceLatency" : "latency"] = latency;
}

function setClockUncertainty(reading: Reading, given: Arguments): void {
  if (given.hasOnly("hold", "setup")) return;
  const { clocks, uncertaintyBetween } = reading.constraints;
  const uncertainty = timeOf(reading, given.operands[0]);
  const after = (name: string): DesignObject[] =>
    given.options.flatMap(([option, value]) => (option.endsWith(name) ? clocksOf(reading, value) : []));

  for (const { id } of clocksOf(reading, given.operands[1])) clocks[id].uncertainty = uncertainty;
  for (const launch of after("from"))
    for (const capture of after("to")) uncertaintyBetween.set(`${launch.id},${capture.id}`, uncertainty);
}

function setClockGroups(reading: Reading, given: Arguments): void {
  if (given.has("allow_paths")) return;
  const groups = given.options
    .filter(([name]) => name === "group")
    .map(([, value]) => clocksOf(reading, value));
  // A single group stands against all other clocks.
  if (groups.length === 1)
    groups.push(clocksOf(reading, "*").filter(({ id }) => !groups[0].some((own) => own.id === id)));

  for (const from of groups) {
    const to = groups.filter((other) => other !== from).flat();
    reading.constraints.exceptions.push({
      kind: "false",
      value: 0,
      setup: true,
      hold: true,
      from,
      through: [],
      to,
    });
  }
}

function portDelay(table: "inputDelays" | "outputDelays"): Handler {
  return (reading, given) => {
    if (given.hasOnly("min", "max")) return;
    const delays = reading.constraints[table];
    const clock = clocksOf(reading, given.get("clock")).at(0)?.id;
    if (given.has("clock") && clock === undefined) throw new NotUnderstood("its clock does not exist");

    const entry: PortDelay = {
      clock,
      edge: Number(given.has("clock_fall")),
      delay: timeOf(reading, given.operands[0]),
    };
    // A delay for one direction of the data serves both, beside that for the other.
    const adds = given.has("add_delay") || given.has("rise") !== given.has("fall");
    for (const { kind, id, name } of reading.objects.resolve(given.operands[1] ?? "", ["port"])) {
      if (kind !== "port") throw new NotUnderstood(`this is read for ports, and ${quote(name)} is a ${kind}`);
      delays.set(id, [...((adds && delays.get(id)) || []), entry]);
    }
  };
}

function setTimingDerate({ constraints: { derates } }: Reading, given: Arguments): void {
  if (given.operands.length > 1) throw new NotUnderstood("derating is read only for the whole design");
  const factor = numberOf(given.operands[0]);
  const [early, late] = [!given.hasOnly("late", "early"), !given.hasOnly("early", "late")];
  const [clock, data] = [!given.hasOnly("data", "clock"), !given.hasOnly("clock", "data")];

  for (const derate of [
    early && clock && derates.earlyClock,
    late && clock && derates.lateClock,
    late && data && derates.data,
  ]) {
    if (derate && !given.hasOnly("net_delay", "cell_delay")) derate.cell = factor;
    if (derate && !given.hasOnly("cell_delay", "net_delay")) derate.wire = factor;
  }
}

function setCaseAnalysis(reading: Reading, { operands: [value = "", where] }: Arguments): void {
  const level = ["0", "1", "zero", "one"].indexOf(textOf(value));
  if (level < 0) throw new NotUnderstood(`${quote(textOf(value))} is not 0 or 1`);
  for (const net of netsOf(reading, where)) reading.constraints.cases.set(net, level % 2 ? 1 : 0);
}

function exception(kind: TimingException["kind"]): Handler {
  return (reading, given) => {
    const { objects, constraints } = reading;
    const lists = (name: string, kinds: readonly DesignObject["kind"][]): DesignObject[][] =>
      given.options
        .filter(([option]) => option.endsWith(name))
        .map(([, value]) => objects.resolve(value, kinds));
    const [from, to] = ["from", "to"].map((name) => lists(name, ["clock", "port", "pin", "cell"]));
    const through = lists("through", ["pin", "port", "net", "cell"]);

    if (given.operands.length > Number(kind !== "false")) throw new NotUnderstood("it has a word too many");
    if (from.length + through.length + to.length === 0) throw new NotUnderstood("it names no path");
    if (given.options.some(([option]) => /^(rise|fall)/.test(option)))
      reading.remark("this is applied to both directions");

    const [amount] = given.operands;
    constraints.exceptions.push({
      kind,
      value: kind === "false" ? 0 : kind === "multicycle" ? numberOf(amount) : timeOf(reading, amount),
      countsLaunchCycles: given.has("start"),
      setup: !given.hasOnly("hold", "setup"),
      hold: kind === "false" && !given.hasOnly("setup", "hold"),
      from: from.length > 0 ? from.flat() : undefined,
      through,
      to: to.length > 0 ? to.flat() : undefined,
    });
  };
}

/** As a false path through the pins, or through those of the arcs. */
function setDisableTiming({ objects, constraints }: Reading, given: Arguments): void {
  const named = objects.resolve(given.operands[0] ?? "", ["pin", "cell", "port"]);
  const add = (through: DesignObject[][]): void =>
    void constraints.exceptions.push({ kind: "false", value: 0, setup: true, hold: true, through });
  if (given.options.length === 0) return add([named]);

  const ends = ["from", "to"].flatMap((option) => given.get(option) ?? []);
  for (const { name } of named) add(ends.map((pin) => objects.resolve([`${name}/${textOf(pin)}`], ["pin"])));
}

function setUnits(reading: Reading, given: Arguments): void {
  if (!given.has("time")) return;
  const unit = textOf(given.get("time") ?? "");
  const scale = nanoseconds(/^\d/.test(unit) ? unit : `1${unit}`);
  if (!scale) throw new NotUnderstood(`${quote(unit)} is not a unit of time`);
  reading.nanosecondsPerUnit = scale;
}
