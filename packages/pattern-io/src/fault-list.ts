import { type Circuit, InputError } from "@atspeed/circuit";
import { CircuitNames, decodeText, quote } from "@atspeed/netlist-io";

/** A fault on a net's stem, or on its branch to a pin or an endpoint. */
export interface ListedFault {
  readonly net: number;
  readonly pin?: number;
  readonly endpoint?: number;
  /** The value at which it is stuck, or that it is slow to leave. */
  readonly value: 0 | 1;
}

type Model = "transition" | "stuck-at";
type Site = Omit<ListedFault, "value">;

const HEADER = "# atspeed faults 1";
const WORDS = { transition: ["slow-to-rise", "slow-to-fall"], "stuck-at": ["stuck-at-0", "stuck-at-1"] };
const ROW = /^(\S+)\s+(stem|pin|endpoint)\s+("(?:[^"\\]|\\.)*"|[^\s"]\S*)(?:\s+\S+)?$/i;

/** A fault's type, the kind of its site, and the site's name. */
export function describeFault(
  names: CircuitNames,
  model: Model,
  fault: ListedFault,
): [string, string, string] {
  const { net, pin, endpoint, value } = fault;
  if (pin !== undefined) return [WORDS[model][value], "pin", names.pin(pin)];
  if (endpoint !== undefined) return [WORDS[model][value], "endpoint", names.endpoint(endpoint)];
  return [WORDS[model][value], "stem", names.net(net)];
}

/** A fault list, a line at a time. A status is for the reader's information. */
export function* writeFaultList(
  circuit: Circuit,
  model: Model,
  faults: Iterable<ListedFault & { readonly status?: string }>,
): Generator<string, void> {
  const names = new CircuitNames(circuit);
  yield `${HEADER}\n`;
  for (const fault of faults) {
    const [type, kind, name] = describeFault(names, model, fault);
    const written = /^$|^"|[\s\p{Cc}]/u.test(name) ? JSON.stringify(name) : name;
    yield `${type} ${kind} ${written}${fault.status ? ` ${fault.status}` : ""}\n`;
  }
}

/** Every site by its kind and name. Outputs that are declared twice share a name. */
function sitesByName(circuit: Circuit, model: Model): Map<string, Site[]> {
  const names = new CircuitNames(circuit);
  const sites = new Map<string, Site[]>();
  const add = (site: Site): void => {
    const key = describeFault(names, model, { ...site, value: 0 })
      .slice(1)
      .join(" ");
    sites.set(key, [...(sites.get(key) ?? []), site]);
  };
  for (let net = 0; net < circuit.netCount; net++) add({ net });
  circuit.fanin.forEach((net, pin) => add({ net, pin }));
  circuit.endpoints.forEach((net, endpoint) => add({ net, endpoint }));
  return sites;
}

function unquoted(name: string): string | undefined {
  try {
    return name.startsWith('"') ? (JSON.parse(name) as string) : name;
  } catch {
    return undefined;
  }
}

/** The faults of a list, each once. */
export function parseFaultList(
  source: string | Uint8Array,
  circuit: Circuit,
  { model, file }: { readonly model: Model; readonly file?: string },
): ListedFault[] {
  const sites = sitesByName(circuit, model);
  const faults = new Map<string, ListedFault[]>();
  decodeText(source, { file })
    .split("\n")
    .forEach((text, at) => {
      const place = { file, line: at + 1 };
      const version = /^#\s*atspeed faults (\S+)/.exec(text.trim())?.[1] ?? "1";
      if (version !== "1")
        throw new InputError(`this fault list has version ${quote(version)}`, "Use a later atspeed", place);
      if (/^\s*(#|$)/.test(text)) return;
      const [, type = "", kind, written] = ROW.exec(text.trim()) ?? [];
      const value = WORDS[model].indexOf(type.toLowerCase());
      const name = value < 0 ? undefined : unquoted(written);
      if (name === undefined) {
        const remedy = `Write ${WORDS[model].join(" or ")}, then stem, pin or endpoint, then its name`;
        throw new InputError(`${quote(text.trim())} is not a ${model} fault`, remedy, place);
      }
      const key = `${kind.toLowerCase()} ${name}`;
      const found = sites.get(key);
      if (!found)
        throw new InputError(
          `the circuit has no ${kind} ${quote(name)}`,
          "Check that the list belongs to this netlist",
          place,
        );
      faults.set(
        `${value} ${key}`,
        found.map((site) => ({ ...site, value: value ? 1 : 0 })),
      );
    });
  if (faults.size === 0)
    throw new InputError("the list has no fault", "Check that it is the right file", { file, line: 1 });
  return [...faults.values()].flat();
}
