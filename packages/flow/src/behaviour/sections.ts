import type { Analysis } from "@atspeed/cdfg-infeasible";
import { decodeText } from "@atspeed/netlist-io";
import type { Section } from "@atspeed/report";
import { sharesOf } from "../report/sections.js";

/** The verdicts, and each file with its dead code marked. */
export function behaviourSections(
  { feasible, infeasible, unknown, deadCode }: Analysis,
  sources: readonly { readonly file?: string; readonly text: string | Uint8Array }[],
): Section[] {
  const listings = sources.map(({ file, text }): Section => {
    const marks = deadCode
      .filter((span) => span.file === file)
      .map(({ line, endLine }) => ({ from: line, to: endLine, label: "never runs" }));
    const note = marks.length === 0 ? "No dead code was found." : undefined;
    return { kind: "source", title: file ?? "Source", note, text: decodeText(text, { file }), marks };
  });
  return [sharesOf("Paths", { feasible, infeasible, unknown }), ...listings];
}
