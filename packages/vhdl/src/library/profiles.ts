// Which operators a type brings with it (IEEE 1076-2008, 9.2). Those of std_ulogic are in its package.
import {
  BIT,
  BOOLEAN,
  INTEGER,
  isTwoValued,
  isVector,
  REAL,
  type Type,
  UNIVERSAL_INTEGER,
  UNIVERSAL_REAL,
  wholeType,
} from "../elaborate/types.js";

/** The result, and then the operands. */
export type Profile = readonly Type[];

export const GATES = "and or xor nand nor xnor";
export const RELATIONS = "= /= < <= > >=";
const MATCHING = "?= ?/= ?< ?<= ?> ?>=";
export const SHIFTS = "sll srl sla sra rol ror";

const known = new WeakMap<Type, Map<string, Profile[]>>();

export function predefinedProfiles(operator: string, type: Type): readonly Profile[] {
  const whole = wholeType(type);
  if (!known.has(whole)) known.set(whole, listProfiles(whole));
  return known.get(whole)!.get(operator) ?? [];
}

function listProfiles(type: Type): Map<string, Profile[]> {
  const profiles = new Map<string, Profile[]>();
  const add = (operators: string, ...profile: Profile): void => {
    for (const operator of operators.split(" "))
      profiles.set(operator, [...(profiles.get(operator) ?? []), profile]);
  };

  const isOrdered = type.kind === "scalar" || (isVector(type) && type.element.kind === "scalar");
  add(isOrdered ? RELATIONS : "= /=", BOOLEAN, type, type);
  if (type.kind === "scalar") add("minimum maximum", type, type, type);

  if (isTwoValued(type) || (isVector(type) && isTwoValued(type.element))) {
    add("not", type, type);
    add(GATES, type, type, type);
  }
  if (type.base === BIT.base) {
    add("??", BOOLEAN, type);
    add(MATCHING, type, type, type);
  }
  if (isVector(type) && isTwoValued(type.element)) {
    add(GATES, type, type, type.element);
    add(GATES, type, type.element, type);
    add(GATES, type.element, type);
    add(SHIFTS, type, type, INTEGER);
    if (type.element.base === BIT.base) add("?= ?/=", BIT, type, type);
  }

  const { number, isUniversal } = type.base;
  if (!number) return profiles;
  add("+ - abs", type, type);
  add(number === "real" ? "+ -" : "+ - mod rem", type, type, type);
  if (number === "physical") {
    for (const factor of [INTEGER, REAL]) {
      add("* /", type, type, factor);
      add("*", type, factor, type);
    }
    add("/", UNIVERSAL_INTEGER, type, type);
    return profiles;
  }
  add("* /", type, type, type);
  add("**", type, type, INTEGER);
  if (isUniversal && number === "real") {
    add("* /", type, UNIVERSAL_REAL, UNIVERSAL_INTEGER);
    add("*", type, UNIVERSAL_INTEGER, UNIVERSAL_REAL);
  }
  return profiles;
}
