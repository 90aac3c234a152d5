import { type Circuit, inversion, isXor, NetKind, type PathFault } from "@atspeed/circuit";
import { CircuitNames } from "@atspeed/netlist-io";

const BARE = /^(?![$/])(?:[\w$.[\]<>:]|\/(?![/*]))+$/;

/** Path delay faults as a TetraMAX `$path` file, a path at a time. A name that could be syntax is a JSON string. */
export function* writePathList(circuit: Circuit, faults: Iterable<PathFault>): Generator<string, void> {
  // The syntax wants a direction at every point. Past an XOR, it is the one that side inputs at 0 give.
  const kind = circuit.kind.map((gate) => (isXor(gate) ? NetKind.Buf + inversion(gate) : gate));
  const names = new CircuitNames({ ...circuit, kind });
  yield "// atspeed paths 1\n";
  let ordinal = 0;
  for (const fault of faults) {
    const points = names
      .points(fault)
      .map(
        ({ name, rising }) => `    ${BARE.test(name) ? name : JSON.stringify(name)} ${rising ? "^" : "v"};\n`,
      );
    yield `$path {\n  $name p${++ordinal};\n  $transition {\n${points.join("")}  }\n}\n`;
  }
}
