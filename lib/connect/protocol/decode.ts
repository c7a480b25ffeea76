import { BinaryReader, WireType } from "@bufbuild/protobuf/wire";
import { isMessage, resolved, wireTypeOf, type Enumeration, type Message, type Scalar } from "./declaration.js";

type Resolved = Scalar | Enumeration | Message;

/** Reads the declared fields and enum values, and skips the rest. A `bytes` field is a view of the input. */
export function decode<Value>(declaration: Message<Value>, bytes: Uint8Array): Value {
  const reader = new BinaryReader(bytes);
  const value: Record<string, unknown> = {};
  while (reader.pos < reader.len) {
    const [number, wireType] = reader.tag();
    const key = declaration.keysByNumber.get(number);
    if (key === undefined) {
      reader.skip(wireType, number);
      continue;
    }
    const [, declared, repetition] = declaration.fields[key];
    for (const item of readItems(reader, resolved(declared), wireType)) {
      if (item === undefined) continue;
      if (repetition) ((value[key] ??= []) as unknown[]).push(item);
      else value[key] = item;
    }
  }
  return value as Value;
}

/** One value, or a packed run of numbers. */
function readItems(reader: BinaryReader, type: Resolved, wireType: WireType): unknown[] {
  if (wireType !== WireType.LengthDelimited || hasLength(type)) return [readItem(reader, type)];
  const packed = new BinaryReader(reader.bytes());
  const items: unknown[] = [];
  while (packed.pos < packed.len) items.push(readItem(packed, type));
  return items;
}

function hasLength(type: Resolved): boolean {
  return typeof type === "string" ? wireTypeOf(type) === WireType.LengthDelimited : isMessage(type);
}

function readItem(reader: BinaryReader, type: Resolved): unknown {
  if (typeof type === "string") return reader[type]();
  if (isMessage(type)) return decode(type, reader.bytes());
  const number = reader.int32();
  return Object.keys(type.values).find((name) => type.values[name] === number);
}
