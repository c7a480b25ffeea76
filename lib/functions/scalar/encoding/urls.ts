import { hexToBytes } from "@noble/hashes/utils";
import { decodeUtf8 } from "../../../columnar/utf8.js";
import { SparkError } from "../../../common/errors.js";
import type { FunctionDefinition } from "../../definition.js";
import { optional, string } from "../../kit/parameters.js";
import { likeFirst, scalar } from "../../kit/scalar.js";
import { javaPattern } from "../regex/pattern.js";

/** The encoding of HTML forms. */
function encodeForm(text: string): string {
  return encodeURIComponent(text).replace(/[!'()~]|%20/g, (found) =>
    found === "%20" ? "+" : `%${found.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

function decodeForm(text: string): string | null {
  if (/%(?![\da-f]{2})/i.test(text)) return null;
  return text
    .replaceAll("+", " ")
    .replace(/(?:%..)+/g, (escapes) => decodeUtf8(hexToBytes(escapes.replaceAll("%", ""))));
}

const PARTS = /^(?:([^:/?#]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#([^#]*))?$/;
const ILLEGAL = /[\p{Cc}\p{Z}"<>\\^`{|}]|%(?![\da-fA-F]{2})/u;
const SERVER = /^(?:([^@[\]]*)@)?(\[[\da-f:.]+\]|[a-z\d.-]+)(?::\d*)?$/i;

function isHost(host: string): boolean {
  const labels = host.replace(/\.$/, "").split(".");
  const isIpv4 = labels.length === 4 && labels.every((label) => /^\d+$/.test(label) && Number(label) < 256);
  if (host.startsWith("[") || isIpv4) return true;
  if (!labels.every((label) => /^(?!-).+(?<!-)$/.test(label))) return false;
  return labels.length === 1 || /^[a-z]/i.test(labels[labels.length - 1]);
}

/** The parts that `java.net.URI` finds, or `undefined` if it rejects the text. */
function urlParts(url: string): Map<string, string | undefined> | undefined {
  const match = ILLEGAL.test(url) ? null : PARTS.exec(url);
  if (!match) return undefined;
  const [, scheme, authority, path, query, fragment] = [...match] as (string | undefined)[];
  if (scheme !== undefined && !/^[a-z][a-z\d+.-]*$/i.test(scheme)) return undefined;
  const file = query === undefined ? path : `${path}?${query}`;
  const parts = new Map([
    ["PROTOCOL", scheme],
    ["REF", fragment],
  ]);
  // A URI such as mailto:a@b has no further parts.
  if (scheme && authority === undefined && !path?.startsWith("/")) return file ? parts : undefined;
  const server = SERVER.exec(authority ?? "");
  if (
    /[[\]]/.test(`${path}${server ? "" : (authority ?? "")}`) ||
    (authority === "" && !file && fragment === undefined)
  )
    return undefined;
  if (server && isHost(server[2])) parts.set("USERINFO", server[1]).set("HOST", server[2]);
  return parts
    .set("AUTHORITY", authority || undefined)
    .set("PATH", path)
    .set("QUERY", query)
    .set("FILE", file);
}

function parseUrl(name: string, isLenient: boolean): FunctionDefinition {
  return scalar({
    names: [name],
    takes: [string, string, optional(string)],
    returns: likeFirst,
    nullable: true,
    prepare:
      ({ settings }) =>
      (url, part, key) => {
        if (key !== undefined && part !== "QUERY") return null;
        const parts = urlParts(url);
        if (!parts && settings.ansi && !isLenient) throw new SparkError("INVALID_URL", `'${url}' is not a URL.`);
        const found = parts?.get(part) ?? null;
        if (key === undefined || found === null) return found;
        const pattern = javaPattern(`(&|^)${key}=([^&]*)`);
        const match = pattern.find(found);
        return match && pattern.group(match, 2);
      },
  });
}

const textToText = { takes: [string], returns: likeFirst, nullable: true, honoursCollation: true } as const;

export const urlFunctions: readonly FunctionDefinition[] = [
  parseUrl("parse_url", false),
  parseUrl("try_parse_url", true),
  scalar({ ...textToText, names: ["url_encode"], row: encodeForm }),
  scalar({ ...textToText, names: ["try_url_decode"], row: decodeForm }),
  scalar({
    ...textToText,
    names: ["url_decode"],
    row(text) {
      const decoded = decodeForm(text);
      if (decoded === null)
        throw new SparkError("CANNOT_DECODE_URL", `In '${text}', a % lacks its two hexadecimal digits.`);
      return decoded;
    },
  }),
];
