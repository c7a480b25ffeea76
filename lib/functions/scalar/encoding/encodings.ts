import { bytesToHex, hexToBytes } from "@noble/hashes/utils";
import { encodeUtf8, isValidUtf8 } from "../../../columnar/utf8.js";
import { fixedVector, type BytesVector } from "../../../columnar/vector.js";
import { SparkError } from "../../../common/errors.js";
import { BIGINT, BINARY, BOOLEAN, INT, STRING } from "../../../types/sql-type.js";
import type { Value } from "../../../types/value.js";
import type { FunctionDefinition, TypedCall } from "../../definition.js";
import { mismatch } from "../../kit/mismatch.js";
import { oneOf, optional, string, stringOrBinary } from "../../kit/parameters.js";
import { rowWise } from "../../kit/row-wise.js";
import { likeFirst, scalar } from "../../kit/scalar.js";
import type { Kernel } from "../../kit/strict.js";
import { makeValid, onValidText } from "../../kit/valid-text.js";
import { latin1Bytes, latin1Text } from "../strings/bytes.js";
import { encodeText } from "./charsets.js";

export const binary = oneOf<Uint8Array>(BINARY);

/** Passes a string's raw bytes to `body`. They need not be valid UTF-8. */
function onBytes(body: (bytes: Uint8Array) => Value): (call: TypedCall) => Kernel {
  return (call) => {
    const kernel = rowWise({ ...call, args: [{ ...call.args[0], constant: undefined }] }, (bytes) =>
      body(bytes as Uint8Array),
    );
    return ([vector]) => kernel([{ ...vector, type: BINARY }]);
  };
}

function byteLength(name: string, unit: number): FunctionDefinition {
  const kernel: Kernel = ([vector]) => {
    const { offsets, length, valid } = vector as BytesVector;
    const counts = new Int32Array(length);
    for (let row = 0; row < length; row++) counts[row] = (offsets[row + 1] - offsets[row]) * unit;
    return fixedVector(INT, counts, valid);
  };
  return scalar({ names: [name], takes: [stringOrBinary], returns: INT, honoursCollation: true, kernel: () => kernel });
}

function fromHex(text: string): Uint8Array | null {
  if (/[^\da-f]/i.test(text)) return null;
  return hexToBytes(text.length % 2 ? `0${text}` : text);
}

/** As in MIME, a line has 76 characters. */
function toBase64(bytes: Uint8Array): string {
  return btoa(latin1Text(bytes)).replace(/.{76}(?!$)/g, "$&\r\n");
}

/** Characters outside the alphabet are skipped. */
function fromBase64(text: string): Uint8Array | null {
  const [, digits, padding] = /^([^=]*)([^]*)$/.exec(text.replace(/[^A-Za-z\d+/=]/g, "")) as RegExpExecArray;
  const spare = digits.length % 4;
  const wellPadded = padding === "" || (spare > 0 && /^=+$/.test(padding) && padding.length >= 4 - spare);
  return spare !== 1 && wellPadded ? latin1Bytes(atob(digits)) : null;
}

function invalidInput(text: string, format: string): never {
  throw new SparkError("CONVERSION_INVALID_INPUT", `'${text}' is not valid ${format}.`);
}

const BINARY_FORMATS = new Map<string, (text: string) => Uint8Array | null>([
  ["hex", fromHex],
  ["utf-8", encodeUtf8],
  ["utf8", encodeUtf8],
  ["base64", (text) => (/[^A-Za-z\d+/=\s]/.test(text) ? null : fromBase64(text))],
]);

function toBinary(name: string, isLenient: boolean): FunctionDefinition {
  const definition = scalar({
    names: [name],
    takes: [string, optional(string)],
    returns: BINARY,
    nullable: true,
    honoursCollation: true,
    row: (text, format = "hex") =>
      BINARY_FORMATS.get(format.toLowerCase())?.(text) ?? (isLenient ? null : invalidInput(text, format)),
  });
  return {
    ...definition,
    signature(call) {
      const format = call.args.length > 1 ? call.args[1].constant : null;
      if (format === undefined) throw mismatch("NON_FOLDABLE_INPUT", call, "the format must be a constant");
      if (!isLenient && format !== null && !(typeof format === "string" && BINARY_FORMATS.has(format.toLowerCase()))) {
        throw mismatch("INVALID_ARG_VALUE", call, "the format must be 'hex', 'utf-8' or 'base64'");
      }
      return definition.signature(call);
    },
  };
}

const ofText = { takes: [string], honoursCollation: true, nullable: true } as const;
const upperHex = (bytes: Uint8Array) => bytesToHex(bytes).toUpperCase();

export const encodingFunctions: readonly FunctionDefinition[] = [
  byteLength("octet_length", 1),
  byteLength("bit_length", 8),
  toBinary("to_binary", false),
  toBinary("try_to_binary", true),
  onValidText(
    scalar({
      names: ["ascii"],
      takes: [string],
      returns: INT,
      honoursCollation: true,
      row: (text) => text.codePointAt(0) ?? 0,
    }),
  ),
  scalar({
    names: ["chr", "char"],
    takes: [oneOf<bigint>(BIGINT)],
    returns: STRING,
    row: (code) => (code < 0n ? "" : String.fromCharCode(Number(code & 0xffn))),
  }),
  scalar({
    names: ["hex"],
    takes: [oneOf(BIGINT, BINARY, STRING)],
    returns: ([input]) => (input.kind === "string" ? input : STRING),
    honoursCollation: true,
    kernel: (call) =>
      call.args[0].type.kind === "bigint"
        ? rowWise(call, (value) =>
            BigInt.asUintN(64, value as bigint)
              .toString(16)
              .toUpperCase(),
          )
        : onBytes(upperHex)(call),
  }),
  scalar({ ...ofText, names: ["unhex"], returns: BINARY, row: fromHex }),
  scalar({ names: ["base64"], takes: [binary], returns: STRING, row: toBase64 }),
  scalar({
    names: ["unbase64"],
    takes: [string],
    returns: BINARY,
    honoursCollation: true,
    row: (text) => fromBase64(text) ?? invalidInput(text, "base64"),
  }),
  onValidText(scalar({ ...ofText, names: ["encode"], takes: [string, string], returns: BINARY, row: encodeText })),
  scalar({ ...ofText, names: ["is_valid_utf8"], returns: BOOLEAN, kernel: onBytes(isValidUtf8) }),
  scalar({ ...ofText, names: ["make_valid_utf8"], returns: likeFirst, kernel: () => (args) => makeValid(args[0]) }),
  scalar({
    ...ofText,
    names: ["try_validate_utf8"],
    returns: likeFirst,
    kernel: onBytes((bytes) => (isValidUtf8(bytes) ? bytes : null)),
  }),
  scalar({
    ...ofText,
    names: ["validate_utf8"],
    returns: likeFirst,
    kernel: onBytes((bytes) => {
      if (isValidUtf8(bytes)) return bytes;
      throw new SparkError("INVALID_UTF8_STRING", `The bytes ${upperHex(bytes)} are not valid UTF-8.`);
    }),
  }),
];
