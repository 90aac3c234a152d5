// What follows forwards from each literal of the circuit, laid out so that a value is simulated with few loads.
import { circuitEnd, indexOf, Kind, NODE, nodeOf, not, TRUE } from "./graph";
import { Ints, ints } from "./memory";

/**
 * Per literal, from `ruleStart` on, the rules that may fire when it becomes true. A rule is two literals: if the
 * first holds too, so does the second.
 */
export let ruleStart = changetype<Ints>(0);
export let rules = changetype<Ints>(0);

export function prepareRules(): void {
  const literals = indexOf(circuitEnd);

  // The rules are counted first, and then filled in from the end of each list.
  ruleStart = ints(literals + 1);
  listRules();
  for (let at = 0; at < literals; at++) ruleStart[at + 1] += ruleStart[at];
  rules = ints(2 * ruleStart[literals]);
  listRules();
}

function listRules(): void {
  for (let gate = TRUE + NODE; gate < circuitEnd; gate += NODE) {
    const node = nodeOf(gate);
    if (node.kind == Kind.Input) continue;
    listForOperand(gate, node.a, node.b);
    listForOperand(gate, node.b, node.a);
  }
}

function listForOperand(gate: i32, operand: i32, other: i32): void {
  if (nodeOf(gate).kind == Kind.And) {
    listRule(operand, other, gate);
    listRule(not(operand), TRUE, not(gate));
    return;
  }
  listRule(operand, other, not(gate));
  listRule(operand, not(other), gate);
  listRule(not(operand), other, gate);
  listRule(not(operand), not(other), not(gate));
}

function listRule(trigger: i32, condition: i32, result: i32): void {
  if (changetype<i32>(rules) == 0) {
    ruleStart[indexOf(trigger)]++;
    return;
  }
  const at = --ruleStart[indexOf(trigger)];
  rules[2 * at] = condition;
  rules[2 * at + 1] = result;
}
