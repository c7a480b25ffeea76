import { SparkError } from "../common/errors.js";
import { plan, type JoinType, type Plan, type SetOperation } from "../plan/plan.js";
import { namesOf, planOf, strictColumnOf } from "./arguments.js";
import { checkBoolean, checkString } from "./checks.js";

// The transformations that combine two DataFrames.

const JOIN_TYPES = new Map<string, JoinType>([
  ["inner", "inner"],
  ["cross", "cross"],
  ["outer", "full"],
  ["full", "full"],
  ["fullouter", "full"],
  ["left", "left"],
  ["leftouter", "left"],
  ["right", "right"],
  ["rightouter", "right"],
  ["semi", "semi"],
  ["leftsemi", "semi"],
  ["anti", "anti"],
  ["leftanti", "anti"],
]);

export function join(left: Plan, other: unknown, on: unknown, type: unknown = "inner"): Plan {
  const using = typeof on === "string" || Array.isArray(on) ? namesOf([on]) : null;
  const condition = using ? null : optionalCondition(on);
  return plan({ kind: "join", type: joinTypeOf(type), left, right: planOf(other), condition, using, lateral: false });
}

export function lateralJoin(left: Plan, other: unknown, args: readonly unknown[]): Plan {
  const [on, spelling = "inner"] = args.length === 1 && typeof args[0] === "string" ? [undefined, args[0]] : args;
  const type = joinTypeOf(spelling);
  if (type !== "inner" && type !== "cross" && type !== "left")
    throw new SparkError("UNSUPPORTED_JOIN_TYPE", `A lateral join is inner, cross or left, not ${type}.`);
  const condition = optionalCondition(on);
  return plan({ kind: "join", type, left, right: planOf(other), condition, using: null, lateral: true });
}

export function setOperation(left: Plan, other: unknown, operator: SetOperation["operator"], all: boolean): Plan {
  return plan({ kind: "setOperation", operator, all, matching: "byPosition", left, right: planOf(other) });
}

export function unionByName(left: Plan, other: unknown, allowMissingColumns: unknown): Plan {
  const matching = checkBoolean("allowMissingColumns", allowMissingColumns) ? "byNameAllowingMissing" : "byName";
  return plan({ kind: "setOperation", operator: "union", all: true, matching, left, right: planOf(other) });
}

function optionalCondition(on: unknown) {
  return on === undefined ? null : strictColumnOf("A join's condition", on);
}

function joinTypeOf(spelling: unknown): JoinType {
  const name = checkString("A join's type", spelling);
  const type = JOIN_TYPES.get(name.toLowerCase().replaceAll("_", ""));
  if (type) return type;
  const known = [...new Set(JOIN_TYPES.values())].join(", ");
  throw new SparkError("UNSUPPORTED_JOIN_TYPE", `There is no join type "${name}". The types are ${known}.`);
}
