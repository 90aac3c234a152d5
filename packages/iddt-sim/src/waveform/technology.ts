import { InputError, type Place } from "@atspeed/circuit";

/** The electrical parameters of every gate. In V, mA, ns and pF, so charges come out in pC. */
export interface Technology {
  readonly supplyVoltage: number;
  readonly thresholdN: number;
  /** As a magnitude. */
  readonly thresholdP: number;
  /** The input voltage at which the short-circuit current peaks. */
  readonly switchingVoltage: number;
  readonly peakShortCircuitCurrent: number;
  /** Of a fault-free signal. */
  readonly transitionTime: number;
  /** Of one gate pin or endpoint. */
  readonly inputCapacitance: number;
  /** Of a gate's own drains and its wire. */
  readonly outputCapacitance: number;
  /** Of a gate for which nothing else gives a delay. */
  readonly gateDelay: number;
  /** Added delay per added input transition time. Default: from the voltages, 0.4 with those above. */
  readonly delayPerTransitionTime?: number;
}

/** Round figures of the order of a 180 nm process. */
export const defaultTechnology: Technology = Object.freeze({
  supplyVoltage: 1.8,
  thresholdN: 0.45,
  thresholdP: 0.45,
  switchingVoltage: 0.9,
  peakShortCircuitCurrent: 0.05,
  transitionTime: 0.1,
  inputCapacitance: 0.004,
  outputCapacitance: 0.004,
  gateDelay: 0.05,
});

/** Wide enough for any CMOS process, and narrow enough to catch a value in seconds or farads. */
const RANGES: Record<keyof Technology, readonly [least: number, most: number, unit: string]> = {
  supplyVoltage: [0.1, 20, "V"],
  thresholdN: [0.01, 10, "V"],
  thresholdP: [0.01, 10, "V, as a magnitude"],
  switchingVoltage: [0.01, 20, "V"],
  peakShortCircuitCurrent: [1e-6, 1e3, "mA"],
  transitionTime: [1e-4, 1e4, "ns"],
  inputCapacitance: [1e-6, 1e3, "pF"],
  outputCapacitance: [1e-6, 1e3, "pF"],
  gateDelay: [1e-4, 1e4, "ns"],
  delayPerTransitionTime: [1e-3, 10, "ns per ns"],
};

/** Checks the parameters and fills in the rest. The voltages that are left out scale with the supply. */
export function technologyOf(given: Partial<Technology> = {}, place: Place = {}): Technology {
  return complete(given, () => place);
}

function complete(given: Partial<Technology>, placeOf: (key: string) => Place): Technology {
  const entries = Object.entries<unknown>(given).filter(([, value]) => value !== undefined);
  for (const [key, value] of entries) {
    if (!Object.hasOwn(RANGES, key)) {
      const remedy = `Use ${Object.keys(RANGES).join(", ")}`;
      throw new InputError(`${JSON.stringify(key)} is not a technology parameter`, remedy, placeOf(key));
    }
    const [least, most, unit] = RANGES[key as keyof Technology];
    if (typeof value === "number" && value >= least && value <= most) continue;
    const problem =
      typeof value === "number"
        ? `${key} is ${value}, outside its physical range`
        : `${key} is ${JSON.stringify(value)}, not a number`;
    throw new InputError(problem, `Give a number from ${least} to ${most}, in ${unit}`, placeOf(key));
  }
  const supply = given.supplyVoltage ?? defaultTechnology.supplyVoltage;
  const technology: Technology = {
    ...defaultTechnology,
    ...{ thresholdN: supply / 4, thresholdP: supply / 4, switchingVoltage: supply / 2 },
    ...Object.fromEntries(entries),
  };
  const { thresholdN, thresholdP, switchingVoltage, delayPerTransitionTime } = technology;
  if (thresholdN + thresholdP >= supply) {
    throw new InputError(
      `thresholdN and thresholdP add up to the supply of ${supply} V or more, so no short-circuit current flows`,
      "Lower the thresholds or raise supplyVoltage",
      placeOf("thresholdN"),
    );
  }
  if (switchingVoltage <= thresholdN || switchingVoltage >= supply - thresholdP) {
    throw new InputError(
      `switchingVoltage is ${switchingVoltage} V, where one of the transistors is off`,
      `Give a value between ${thresholdN} and ${Number((supply - thresholdP).toPrecision(6))} V`,
      placeOf("switchingVoltage"),
    );
  }
  if (delayPerTransitionTime === undefined && 2 * Math.max(thresholdN, thresholdP) >= supply) {
    throw new InputError(
      "a threshold is half the supply or more, where the formula for an open's delay does not hold",
      "Give delayPerTransitionTime",
      placeOf(thresholdN > thresholdP ? "thresholdN" : "thresholdP"),
    );
  }
  return technology;
}

/** How much of a text could still become JSON. Engines give the position of only some errors. */
function validLength(text: string): number {
  const isPrefix = (length: number): boolean => {
    try {
      JSON.parse(text.slice(0, length));
      return true;
    } catch (error) {
      return new RegExp(`^SyntaxError: (Unexpected end|[^"]* position ${length}\\b)`).test(String(error));
    }
  };
  let [low, high] = [0, text.length];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (isPrefix(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Reads a JSON object of parameters, with an optional `"version": 1`. */
export function parseTechnology(source: string, { file }: { file?: string } = {}): Technology {
  const text = source.replace(/^\uFEFF/, "");
  const at = (offset: number): Place => ({
    file,
    line: text.slice(0, Math.max(0, offset)).split("\n").length,
  });
  const remedy = 'Write one JSON object, such as {"version": 1, "supplyVoltage": 1.2}';
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw new InputError("the technology file is not valid JSON", remedy, at(validLength(text)));
  }
  if (typeof json !== "object" || json === null || Array.isArray(json)) {
    throw new InputError("the technology file holds no object", remedy, at(0));
  }
  const placeOf = (key: string): Place => at(text.indexOf(JSON.stringify(key)));
  const { version = 1, ...given } = json as Record<string, unknown>;
  if (typeof version !== "number") {
    const problem = `the version is ${JSON.stringify(version)}, not a number`;
    throw new InputError(problem, 'Write "version": 1, with no quotes around the 1', placeOf("version"));
  }
  if (version !== 1) {
    const problem = `the technology file has version ${JSON.stringify(version)}, and this release reads version 1`;
    throw new InputError(problem, "Upgrade atspeed, or correct the version", placeOf("version"));
  }
  return complete(given, placeOf);
}
