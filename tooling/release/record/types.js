// Does a program that compiled against released declarations still compile against today's?
//
// The compiler's assignability alone cannot say. It lets an optional field vanish, and it takes two copies of a class
// with private members for different types. So the two types are walked side by side, member by member, and the
// compiler judges the leaves. The walk knows which way a value flows, since that decides what may change:
//   "given" by the program: all that was accepted must still be, and nothing more may be demanded.
//   "taken" by the program: all that was there must still be. It may have more fields, and more named cases.
//   "named", an exported type by itself: it keeps its members and its cases.
import ts from "typescript";

const OPPOSITE = { given: "taken", taken: "given", named: "given" };
const NAMED_CASE = ts.TypeFlags.StringLiteral | ts.TypeFlags.NumberLiteral;
const STRUCTURED = ts.TypeFlags.Object | ts.TypeFlags.Intersection;

const isOptional = (symbol) => (symbol.flags & ts.SymbolFlags.Optional) !== 0;
const isClass = (type) => ((type.symbol?.flags ?? 0) & ts.SymbolFlags.Class) !== 0;
const casesOf = (type) => (type.isUnion() ? type.types : [type]);

function hasModifier(declaration, modifier) {
  return declaration !== undefined && (ts.getCombinedModifierFlags(declaration) & modifier) !== 0;
}

const isPublic = (declaration) => !hasModifier(declaration, ts.ModifierFlags.NonPublicAccessibilityModifier);

class Comparison {
  /** The problems of each pair of types, by flow. A pair that is being walked has none, which ends a recursion. */
  known = new Map();

  constructor(program) {
    this.program = program;
    this.checker = program.getTypeChecker();
  }

  /** What breaks, as lines that start with the way to the member. */
  types(then, now, flow) {
    if (then === now) return [];
    const key = `${then.id} ${now.id} ${flow}`;
    if (!this.known.has(key)) {
      this.known.set(key, []);
      this.known.set(key, this.walk(then, now, flow));
    }
    return this.known.get(key);
  }

  walk(then, now, flow) {
    if (then.isUnion() || now.isUnion()) return this.unions(then, now, flow);
    if (then.flags & now.flags & ts.TypeFlags.Instantiable) return [];

    if (then.flags & STRUCTURED && now.flags & STRUCTURED) {
      if (!this.isBuiltIn(then) && !this.isBuiltIn(now)) return this.objects(then, now, flow);
      if (this.areSameContainer(then, now, flow)) return this.contents(then, now, flow);
    }
    const fits = flow === "taken" ? [now, then] : [then, now];
    return this.checker.isTypeAssignableTo(...fits) ? [] : [this.changed(then, now)];
  }

  changed(then, now) {
    return `: was ${this.checker.typeToString(then)}, is ${this.checker.typeToString(now)}`;
  }

  unions(then, now, flow) {
    const [before, after] = [casesOf(then), casesOf(now)];
    const match = (old, current) => this.types(old, current, flow).length === 0;
    const isNewName = (type) => type.flags & NAMED_CASE && before.some((old) => old.flags === type.flags);

    const kept =
      flow === "taken"
        ? after.every((current) => isNewName(current) || before.some((old) => match(old, current)))
        : before.every((old) => after.some((current) => match(old, current)));
    if (kept) return [];

    // With one object on each side, as in an optional argument, the member at fault can be named.
    const [old, current] = [before, after].map((cases) => cases.filter(({ flags }) => flags & STRUCTURED));
    const inner = old.length === 1 && current.length === 1 ? this.types(old[0], current[0], flow) : [];
    return inner.length > 0 ? inner : [this.changed(then, now)];
  }

  isBuiltIn(type) {
    if (this.checker.isTupleType(type)) return true;
    const declarations = type.objectFlags & ts.ObjectFlags.Mapped ? [] : (type.symbol?.declarations ?? []);
    return declarations.some((each) => this.program.isSourceFileDefaultLibrary(each.getSourceFile()));
  }

  areSameContainer(then, now, flow) {
    if (then.target === undefined || now.target === undefined) return false;
    if (then.target === now.target) return true;
    if (this.checker.isTupleType(then) && this.checker.isTupleType(now)) {
      const [old, current] = [then.target, now.target];
      return String(old.elementFlags) === String(current.elementFlags) && old.readonly === current.readonly;
    }

    // An array will do wherever one of these is wanted.
    const [offered, wanted] = flow === "taken" ? [now, then] : [then, now];
    return (
      this.checker.isArrayType(offered) &&
      ["ReadonlyArray", "Iterable", "ArrayLike"].includes(wanted.symbol?.name)
    );
  }

  contents(then, now, flow) {
    const [before, after] = [then, now].map((type) => this.checker.getTypeArguments(type));
    const count = Math.min(...[then, now].map(({ target }) => target.typeParameters?.length ?? 0));
    return before.slice(0, count).flatMap((old, at) => under("[]", this.types(old, after[at], flow)));
  }

  objects(then, now, flow) {
    // An instance comes from today's constructor, so it has whatever today's class has.
    if (flow === "given" && isClass(then) && isClass(now) && then.symbol.name === now.symbol.name) return [];

    const [before, after] = [then, now].map((type) => this.membersOf(type));
    const problems = [...before].flatMap(([name, old]) =>
      under(`.${name}`, this.member(old, after.get(name), flow)),
    );

    if (flow === "given") {
      const demanded = [...after].filter(([name, member]) => !before.has(name) && !isOptional(member));
      problems.push(...demanded.map(([name]) => `.${name}: is demanded, and was not`));
    }

    for (const { keyType, type } of this.checker.getIndexInfosOfType(then)) {
      const current = this.checker.getIndexInfoOfType(now, keyType.flags & ts.TypeFlags.Number ? 1 : 0);
      problems.push(...under("[]", current ? this.types(type, current.type, flow) : [": is gone"]));
    }

    for (const kind of [ts.SignatureKind.Call, ts.SignatureKind.Construct]) {
      const current = this.signaturesOf(now, kind);
      for (const old of this.signaturesOf(then, kind)) {
        const tries = current.map((each) => this.signatures(old, each, flow));
        if (!tries.some((each) => each.length === 0)) problems.push(...(tries[0] ?? [": cannot be called"]));
      }
    }
    return problems;
  }

  membersOf(type) {
    const members = this.checker
      .getPropertiesOfType(type)
      .filter(({ name, valueDeclaration }) => isPublic(valueDeclaration) && !/^(#|prototype$)/.test(name));
    return new Map(members.map((member) => [member.name, member]));
  }

  signaturesOf(type, kind) {
    return this.checker.getSignaturesOfType(type, kind).filter(({ declaration }) => isPublic(declaration));
  }

  member(then, now, flow) {
    if (now === undefined) return [": is gone"];
    if (flow === "taken" && !isOptional(then) && isOptional(now)) return [": may be absent"];
    if (flow === "given" && isOptional(then) && !isOptional(now)) return [": is demanded, and was not"];

    const [old, current] = [then, now].map((member) => this.checker.getTypeOfSymbol(member));
    // A named type's field may lose `undefined`: where the program gives that type, its function is checked.
    const [before, after] =
      flow === "named" ? [old, current].map((type) => type.getNonNullableType()) : [old, current];
    return this.types(before, after, flow);
  }

  signatures(then, now, flow) {
    // The program calls what it takes. What it gives is a callback, which the library calls.
    const [caller, callee] = flow === "given" ? [now, then] : [then, now];
    if (flow !== "named" && callee.minArgumentCount > caller.minArgumentCount)
      return ["(): the arguments have changed in number"];

    const problems = then.parameters.flatMap((parameter, at) => {
      const current = now.parameters[at];
      const types = [parameter, current].map((each) => each && this.checker.getTypeOfSymbol(each));
      return under(`(${parameter.name})`, current ? this.types(...types, OPPOSITE[flow]) : [": is gone"]);
    });

    const [old, current] = [then.getReturnType(), now.getReturnType()];
    if ((flow === "given" ? current : old).flags & ts.TypeFlags.Void) return problems;
    return [...problems, ...under("()", this.types(old, current, flow === "given" ? "given" : "taken"))];
  }

  exportsOf(file) {
    const source = this.program.getSourceFile(file);
    const module = source && this.checker.getSymbolAtLocation(source);
    const resolved = (symbol) =>
      symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
    const symbols = module ? this.checker.getExportsOfModule(module) : [];
    return new Map(symbols.map((symbol) => [symbol.name, resolved(symbol)]));
  }

  exported(then, now) {
    const meanings = [
      [ts.SymbolFlags.Value, "taken", (symbol) => this.checker.getTypeOfSymbol(symbol)],
      [ts.SymbolFlags.Type, "named", (symbol) => this.checker.getDeclaredTypeOfSymbol(symbol)],
    ];
    return meanings.flatMap(([meaning, flow, typeOf]) => {
      if (!(then.flags & meaning)) return [];
      if (!now || !(now.flags & meaning) || this.checker.isUnknownSymbol(now)) return [": is gone"];
      return this.types(typeOf(then), typeOf(now), then.flags & ts.SymbolFlags.Class ? "taken" : flow);
    });
  }
}

function under(step, problems) {
  return problems.map((problem) => step + problem);
}

/** For entries `{ name, then, now }` with the two declaration files: every export that is gone or narrowed. */
export function brokenExports(entries) {
  const program = ts.createProgram(
    entries.flatMap(({ then, now }) => [then, now]),
    {
      strict: true,
      target: ts.ScriptTarget.ES2023,
      module: ts.ModuleKind.ESNext,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      lib: ["lib.es2023.d.ts", "lib.dom.d.ts"],
      types: [],
    },
  );
  const comparison = new Comparison(program);

  return entries.flatMap(({ name, then, now }) => {
    if (!program.getSourceFile(now)) return [`${name}: is gone`];
    const current = comparison.exportsOf(now);
    const problems = [...comparison.exportsOf(then)].flatMap(([exported, symbol]) =>
      under(`${name} ${exported}`, comparison.exported(symbol, current.get(exported))),
    );
    return [...new Set(problems)];
  });
}
