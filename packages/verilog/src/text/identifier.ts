import type { Range } from "@atspeed/design";

/** Preprocessors act on macros, strings and comments even inside an escaped name. */
export const FORBIDDEN_IN_NAMES = /[\s\p{Cc}`"]|\/(?=[/*])/gu;

/** Of Verilog, SystemVerilog and Icarus. */
const KEYWORDS = new Set(
  `accept_on alias always always_comb always_ff always_latch and assert assign assume automatic before begin bind bins
  binsof bit bool break buf byte case casex casez cell chandle checker class clocking cmos config const constraint context
  continue cover covergroup coverpoint cross deassign default defparam design disable dist do edge else enum event
  eventually expect export extends extern final first_match for force foreach forever fork forkjoin function generate
  genvar global if iff ifnone ignore_bins illegal_bins implements implies import incdir include initial inout input inside
  instance int integer interconnect interface intersect join join_any join_none large let liblist library local localparam
  logic longint macromodule matches medium modport module nand negedge nettype new nexttime nmos nor noshowcancelled not
  null or output package packed parameter pmos posedge primitive priority program property protected pulldown pullup
  pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase randsequence rcmos real realtime ref reg reject_on
  release repeat restrict return rnmos rpmos rtran s_always s_eventually s_nexttime s_until s_until_with scalared sequence
  shortint shortreal showcancelled signed small soft solve specify specparam static string strong struct super
  sync_accept_on sync_reject_on table tagged task this throughout time timeprecision timeunit tran tri triand trior trireg
  type typedef union unique unsigned until until_with untyped use uwire var vectored virtual void wait wait_order wand weak
  while wildcard wire with within wone wor wreal xnor xor`.split(/\s+/),
);

export function isKeyword(name: string): boolean {
  return (
    KEYWORDS.has(name) ||
    /^(end[a-z]*|(bufif|notif|r?tranif|highz|pull|strong|supply|tri|weak|unique)[01])$/.test(name)
  );
}

/** A name as Verilog text, escaped where it must be. It must hold no white space. */
export function verilogIdentifier(name: string): string {
  return /^[a-z_][\w$]*$/i.test(name) && !isKeyword(name) ? name : `\\${name} `;
}

/** What stands before the name in the declaration of a bus. */
export function rangeText(range?: Range): string {
  return range ? `[${range.left}:${range.right}] ` : "";
}
