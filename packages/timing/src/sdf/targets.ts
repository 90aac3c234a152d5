import type { FlatNetlist } from "@atspeed/design";

/** What SDF names stand for in a netlist. Each look-up gives undefined for something that the netlist lacks. */
export class Targets {
  divider = ".";
  readonly #instances = new Map<string, number>();
  readonly #byType = new Map<string, number[]>();
  readonly #scopes: Set<string>;
  readonly #ports: Map<string, boolean>;

  constructor(readonly flat: FlatNetlist) {
    flat.cells.forEach(({ name }, instance) => {
      if (flat.localNames[instance]) this.#instances.set(flat.instanceName(instance), instance);
      if (!this.#byType.get(name)?.push(instance)) this.#byType.set(name, [instance]);
    });
    this.#scopes = new Set(flat.scopes.map(({ path }) => path.join("/")));
    this.#ports = new Map(flat.ports.map((port) => [port.name, !flat.isInput(port)]));
  }

  /** A path in our spelling: `/` between levels, and no escapes. */
  path(written: string, scope = ""): string {
    const path = written.replace(
      /\\(.)|[./]/g,
      (found, escaped?: string) => escaped ?? (found === this.divider ? "/" : found),
    );
    return scope && path ? `${scope}/${path}` : scope || path;
  }

  instance(path: string): number | undefined {
    // Some tools leave the dots of a flattened name unescaped.
    return (
      this.#instances.get(path) ??
      (this.divider === "." ? this.#instances.get(path.replaceAll("/", ".")) : undefined)
    );
  }

  instancesOfType(type: string): number[] {
    return this.#byType.get(type) ?? [];
  }

  pin(path: string): { instance: number; pin: number } | undefined {
    const split = path.lastIndexOf("/");
    const instance = this.instance(path.slice(0, Math.max(split, 0)));
    const pin = instance === undefined ? -1 : this.flat.cells[instance].pins.indexOf(path.slice(split + 1));
    return instance === undefined || pin < 0 ? undefined : { instance, pin };
  }

  isPort(path: string): boolean {
    return this.#ports.has(path);
  }

  isOutput(path: string): boolean {
    return this.#ports.get(path) === true;
  }

  isModule(path: string): boolean {
    return this.#scopes.has(path);
  }

  /** An instance that is in the netlist but has no delay that a path could take, or a pin of one. */
  isInert(path: string): boolean {
    const owner = path.slice(0, Math.max(path.lastIndexOf("/"), 0));
    return [path, owner].some((name) => {
      const instance = this.instance(name);
      return instance === undefined
        ? this.flat.skippedNames.has(name)
        : this.flat.cells[instance].origin === "box";
    });
  }
}
