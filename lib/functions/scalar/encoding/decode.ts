import { BOOLEAN, STRING } from "../../../types/sql-type.js";
import { converter, nullableAs } from "../../cast/compile.js";
import type { FunctionDefinition, Signature, TypedArgument, TypedCall, UntypedCall } from "../../definition.js";
import { string } from "../../kit/parameters.js";
import { scalar } from "../../kit/scalar.js";
import { comparedAs, unify } from "../../kit/unify.js";
import { branch } from "../predicates/branches.js";
import { nullSafeEquality } from "../predicates/comparisons.js";
import { decodeText } from "./charsets.js";
import { binary } from "./encodings.js";

const decodeBytes = scalar({
  names: ["decode"],
  takes: [binary, string],
  returns: STRING,
  nullable: true,
  row: decodeText,
});

/** In `decode(value, search, result, ..., default)`, the searches are the odd arguments followed by a result. */
const isSearch = (position: number, { args }: UntypedCall) => position % 2 === 1 && position + 1 < args.length;

function lookupSignature(call: UntypedCall): Signature {
  const [subject] = call.args;
  const results = call.args.filter((_, position) => position > 0 && !isSearch(position, call));
  const result = unify(call, results);
  const inputs = call.args.map((arg, position) =>
    position === 0 ? arg.type : isSearch(position, call) ? comparedAs(call, subject, arg) : result,
  );
  return {
    inputs,
    result,
    nullable: call.args.length % 2 === 1 || results.some((arg) => nullableAs(arg, result, call.settings)),
  };
}

/** A lookup is a CASE whose conditions are null-safe comparisons. */
function compileLookup(call: TypedCall) {
  const [subject] = call.args;
  const branches = call.args.slice(1).map((arg, i): TypedArgument => {
    if (!isSearch(i + 1, call)) return arg;
    const convert = converter(subject.type, arg.type, call.settings);
    const converted: TypedArgument = {
      ...arg,
      nullable: true,
      constant: undefined,
      evaluate: (rows) => convert(subject.evaluate(rows)),
    };
    const evaluate = nullSafeEquality.compile({ ...call, args: [converted, arg], type: BOOLEAN });
    return { type: BOOLEAN, nullable: false, constant: undefined, evaluate };
  });
  return branch({ ...call, args: branches });
}

/** With two arguments, decodes bytes to text. With more, looks up a value. */
export const decodeFunction: FunctionDefinition = {
  names: ["decode"],
  arity: [2, Infinity],
  signature: (call) => (call.args.length === 2 ? decodeBytes.signature(call) : lookupSignature(call)),
  compile: (call) => (call.args.length === 2 ? decodeBytes.compile(call) : compileLookup(call)),
};
