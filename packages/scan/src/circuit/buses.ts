// A bus has the value that its enabled drivers agree on. It is unknown when none drives it or two disagree, so a
// fault that leaves it floating or in contention is never called detected. On a two-way pin the tester is one more
// driver, with a made-up input that releases it.
import { combine, constant, type Formula, input, not } from "@atspeed/design/logic";
import type { Expander } from "./expander.js";
import type { Bus } from "./net-model.js";

/** Nets are the builder's. */
export interface EmittedBus {
  /** 1 while two drivers fight. Absent where they cannot. */
  readonly contention?: number;
  /** The enables of its drivers. */
  readonly enables: readonly number[];
  /** For a two-way pin: what the tester reads, which is unknown while it drives. */
  readonly shown?: number;
}

/** The circuit's inputs for a two-way pin. */
export interface TesterDrive {
  readonly level: number;
  readonly released: number;
}

interface Drive {
  readonly data: Formula;
  readonly enable: Formula;
}

const and = (...operands: Formula[]): Formula => combine("and", operands);
const or = (...operands: Formula[]): Formula => combine("or", operands);

export function emitBus(expander: Expander, net: number, { drivers }: Bus, tester?: TesterDrive): EmittedBus {
  const { flat, nets } = expander;
  const target = nets.of(net);
  const owner = drivers.at(0)?.instance ?? flat.driver[net];
  const named = (formula: Formula): Formula => input(expander.glue(owner, nets.derived(target), formula));

  const enables: number[] = [];
  const drives = drivers.map(({ instance, output: { pin, formula = constant(0), floats } }): Drive => {
    const data = { net: nets.derived(target), formula, port: flat.cells[instance].pins[pin] };
    const enable = floats && { net: nets.derived(target), formula: not(floats) };
    expander.expand(instance, enable ? [data, enable] : [data]);
    if (enable) enables.push(enable.net);
    return { data: input(data.net), enable: enable ? input(enable.net) : constant(1) };
  });
  const chipDrives = or(...drives.map(({ enable }) => enable));
  const testerDrive = tester && { data: input(tester.level), enable: not(input(tester.released)) };

  const pulls = (all: readonly Drive[]): Formula[] => [
    named(or(...all.map(({ data, enable }) => and(enable, data)))),
    named(or(...all.map(({ data, enable }) => and(enable, not(data))))),
  ];
  const [high, low] = pulls(testerDrive ? [...drives, testerDrive] : drives);
  const unknown = input(expander.unknown(target));
  expander.glue(owner, target, or(and(high, not(low)), and(unknown, or(high, not(low)))));

  // One driver with unknown data pulls both ways for all we know, and yet fights nobody.
  const fights: Formula[] = testerDrive ? [and(testerDrive.enable, chipDrives)] : [];
  if (enables.length > 1)
    fights.push(
      and(
        high,
        low,
        twoOf(
          drives.map(({ enable }) => enable),
          named,
        ),
      ),
    );
  return {
    enables,
    contention: fights.length > 0 ? expander.glue(owner, nets.derived(target), or(...fights)) : undefined,
    shown:
      testerDrive &&
      expander.glue(
        owner,
        nets.derived(target),
        combine("xor", [input(target), and(unknown, testerDrive.enable)]),
      ),
  };
}

/** Whether at least two are 1, in a number of gates that grows with their number. */
function twoOf(enables: readonly Formula[], named: (formula: Formula) => Formula): Formula {
  const pairs: Formula[] = [];
  let anyBefore = enables[0];
  enables.slice(1).forEach((enable, at) => {
    if (at > 0) anyBefore = named(or(anyBefore, enables[at]));
    pairs.push(and(anyBefore, enable));
  });
  return or(...pairs);
}
