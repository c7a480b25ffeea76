import { SparkError, unsupported } from "../common/errors.js";
import type { Collation } from "./sql-type.js";

/** Spark's other collations: a locale or UNICODE with sensitivities, and any collation that ignores trailing spaces. */
const OTHER_COLLATIONS =
  /^(UTF8_BINARY|UTF8_LCASE|(UNICODE|[A-Z]{2,3}(_[A-Z]{4})?(_[A-Z]{3})?)(_C[IS])?(_A[IS])?(_C[IS])?)(_RTRIM)?$/;

/** Looks up a collation. The name is case-insensitive, and may spell out the default sensitivities. */
export function collationNamed(name: string): Collation {
  const upper = name.toUpperCase().replace(/^SYSTEM\.BUILTIN\./, "");
  if (upper === "UTF8_BINARY" || upper === "UTF8_LCASE") return upper;
  if (/^UNICODE(_CS|_AS|_CS_AS|_AS_CS)?$/.test(upper)) return "UNICODE";
  if (/^UNICODE(_CI|_CI_AS|_AS_CI)$/.test(upper)) return "UNICODE_CI";
  if (OTHER_COLLATIONS.test(upper)) throw unsupported(`the collation ${name}`);
  const message = `There is no collation ${name}. Try UTF8_BINARY, UTF8_LCASE, UNICODE or UNICODE_CI.`;
  throw new SparkError("COLLATION_INVALID_NAME", message);
}
