import { quote, someOf } from "@atspeed/text";
import { Module } from "./module.js";
import { NetlistScope } from "./scope.js";

/** The modules of a design as they were written. It needs no library, and may hold loops and undefined cells. */
export class Netlist extends NetlistScope {
  readonly #modules = new Map<string, Module>();

  /** In the order of the file. */
  get modules(): ReadonlyMap<string, Module> {
    return this.#modules;
  }

  /** Throws if there is no such module, or if it is not made of gates. */
  module(name: string): Module {
    const module = this.#modules.get(name);
    if (!module)
      throw this.error(
        `there is no module ${quote(name)}`,
        `Choose one of ${someOf([...this.#modules.keys()])}`,
      );
    if (module.failure) throw module.failure;
    return module;
  }

  addModule(name: string, line = 0): Module {
    return this.adopt(this.newModule(name, line));
  }

  /** @internal A module that is not one of `modules` until it is adopted. */
  newModule(name: string, line: number): Module {
    return new Module(this, name, line);
  }

  /** @internal */
  adopt(module: Module): Module {
    const earlier = this.#modules.get(module.name);
    if (earlier) {
      const problem = `module ${quote(module.name)} is defined twice; the first is on line ${earlier.line}`;
      throw this.error(problem, "Remove or rename one", module.line);
    }

    this.#modules.set(module.name, module);
    return module;
  }

  /** Adds a copy with the same bits, so that one instance of a module can be edited apart from the others. */
  copyModule(name: string, copyName: string): Module {
    const original = this.module(name);
    const copy = this.addModule(this.admit(copyName), original.line);
    copy.copyFrom(original);
    return copy;
  }
}
