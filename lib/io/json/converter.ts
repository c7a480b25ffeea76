import type { ArraySqlType, MapSqlType, SqlType, StructSqlType } from "../../types/sql-type.js";
import type { Value } from "../../types/value.js";
import { TOKEN, type JsonDocument } from "./document.js";
import { KeyIndex } from "./key-index.js";
import type { JsonOptions } from "./options.js";
import { scalarReader, type TokenReader } from "./scalars.js";

/**
 * Converts JSON values to one type, like Spark's `JacksonParser`. A struct field that does not fit becomes null,
 * leaving a partial result. An item that does not fit fails its whole array or map.
 */
export class JsonConverter {
  /** Whether the last value was a partial result. */
  isPartial = false;
  private readonly read: TokenReader;

  constructor(
    type: SqlType,
    private readonly options: JsonOptions,
  ) {
    this.read = this.readerOf(type);
  }

  /** Returns `undefined` if the value does not fit, even partially. */
  convert(document: JsonDocument, token: number): Value | undefined {
    this.isPartial = false;
    return this.read(document, token);
  }

  private readerOf(type: SqlType): TokenReader {
    const read = this.presentReader(type);
    return (document, token) => (document.kind(token) === TOKEN.null ? null : read(document, token));
  }

  private presentReader(type: SqlType): TokenReader {
    if (type.kind === "struct") return this.structReader(type);
    if (type.kind === "array") return this.arrayReader(type);
    return type.kind === "map" ? this.mapReader(type) : scalarReader(type, this.options);
  }

  private structReader({ fields }: StructSqlType): TokenReader {
    const readers = fields.map(({ type }) => this.readerOf(type));
    const keys = new KeyIndex(fields.map(({ name }) => name));
    const blank: Value[] = fields.map(() => null);
    return (document, token) => {
      if (document.kind(token) !== TOKEN.object) return undefined;
      const values = blank.slice();
      for (let key = token + 1; key < document.after(token); key = document.after(key + 1)) {
        const position = keys.positionOf(document, key);
        if (position < 0) continue;
        const value = readers[position](document, key + 1);
        if (value === undefined) this.isPartial = true;
        else values[position] = value;
      }
      return values;
    };
  }

  private arrayReader({ element }: ArraySqlType): TokenReader {
    const read = this.readerOf(element);
    return (document, token) => {
      if (document.kind(token) !== TOKEN.array) return undefined;
      const values = document.children(token).map((child) => read(document, child));
      return values.includes(undefined) ? undefined : (values as Value[]);
    };
  }

  private mapReader({ value }: MapSqlType): TokenReader {
    const read = this.readerOf(value);
    return (document, token) => {
      if (document.kind(token) !== TOKEN.object) return undefined;
      const entries = document.children(token).map((key) => [document.text(key), read(document, key + 1)]);
      return entries.some((entry) => entry[1] === undefined) ? undefined : (entries as Value[]);
    };
  }
}
