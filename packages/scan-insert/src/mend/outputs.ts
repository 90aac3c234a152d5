import type { View } from "../view.js";
import type { Work } from "../work.js";

/** Holds the outputs that the tester cannot see at 0 in test mode. What drove them then gets an observation point. */
export function quietenOutputs({ editor, pins, mends }: Work, { flat, mode }: View): void {
  const { top } = editor.hierarchy;

  for (const { name, net } of flat.ports) {
    if (!pins.shared?.hiddenOutputs?.includes(name) || mode.levelOf(net) === 0) continue;
    const port = pins.port(name);
    const inner = editor.detach(port.bit, "scan_hidden_net");
    editor.gate(top, "scan_hidden", "and", [inner, editor.complement(top, pins.testMode)], port);
    mends.push({ kind: "output-quietened", at: name });
  }
}
