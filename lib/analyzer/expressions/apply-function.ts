import { List } from "immutable";
import { type Origin } from "../../common/errors.js";
import { checkLimit } from "../../common/limits.js";
import type { Settings } from "../../common/settings.js";
import type { Argument } from "../../functions/definition.js";
import { foldConstant } from "../../functions/evaluation/constant.js";
import { canonicalName, functionNamed } from "../../functions/registry.js";
import { withFields } from "../../plan/tree.js";
import { typed, type Apply, type TypedExpression } from "../../plan/typed-expression.js";
import type { SqlType } from "../../types/sql-type.js";
import type { Value } from "../../types/value.js";
import { implicitCast } from "./casts.js";

/** Builds a scalar function call, coercing the arguments to its signature. */
export function applyFunction(
  name: string,
  values: readonly TypedExpression[],
  settings: Settings,
  origin: Origin | null = null,
): Apply {
  const definition = functionNamed("scalar", name);
  const presented = values.map((value) => new LazyArgument(value, settings));
  const { inputs, result, nullable } = definition.signature({ name, args: presented, settings });
  checkLimit("typeDepth", nestingOf(result));
  const args = presented.map((argument, i) => argument.castTo(inputs[i], origin));
  const mayBeNull = nullable ?? args.some((arg) => arg.nullable);
  return typed({
    kind: "apply",
    name: canonicalName(name),
    args: List(args),
    type: result,
    nullable: mayBeNull,
    evaluationMode: null,
    origin,
  });
}

/** An argument that is constant-folded only if the signature asks for its value. */
export class LazyArgument implements Argument {
  readonly type: SqlType;
  readonly nullable: boolean;
  readonly computed: boolean;
  #folded: TypedExpression | undefined;
  readonly #value: TypedExpression;
  readonly #settings: Settings;

  constructor(value: TypedExpression, settings: Settings) {
    this.type = value.type;
    this.nullable = value.nullable;
    this.computed = value.kind === "apply";
    this.#value = value;
    this.#settings = settings;
  }

  get constant(): Value | undefined {
    this.#folded ??= foldConstant(this.#value, this.#settings);
    return this.#folded.kind === "constant" ? this.#folded.value : undefined;
  }

  /** Folds the cast too if the signature read the value, which must still be a constant at compile time. */
  castTo(type: SqlType, origin: Origin | null): TypedExpression {
    if (this.#value.kind === "lambda") {
      const body = implicitCast(this.#value.body, type, this.#settings, origin);
      return withFields(this.#value, { body, type: body.type, nullable: body.nullable });
    }
    const cast = implicitCast(this.#folded ?? this.#value, type, this.#settings, origin);
    return this.#folded?.kind === "constant" ? foldConstant(cast, this.#settings) : cast;
  }
}

function nestingOf(type: SqlType): number {
  if (type.kind === "array") return 1 + nestingOf(type.element);
  if (type.kind === "map") return 1 + Math.max(nestingOf(type.key), nestingOf(type.value));
  return type.kind === "struct" ? 1 + type.fields.reduce((most, field) => Math.max(most, nestingOf(field.type)), 0) : 0;
}
