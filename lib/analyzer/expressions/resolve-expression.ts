import { dayOf } from "../../plan/dates.js";
import { call, type ColumnName, type Expression, type SqlText } from "../../plan/expression.js";
import { locate, SparkError } from "../../types/errors.js";
import { checkLimit } from "../../types/limits.js";
import { BIGINT } from "../../types/sql-type.js";
import type { Environment } from "../environment.js";
import { frameColumnTerms } from "../joins/frame-columns.js";
import { unresolvedColumn } from "../names.js";
import { lookUpOuter, subqueryTerm } from "../subqueries/references.js";
import { resolveOver } from "../windows/over.js";
import { resolveAnyCall } from "./dispatch.js";
import { resolveCast } from "./casts.js";
import { extract } from "./extraction.js";
import { literalTerm, resolveTypedLiteral } from "./literals.js";
import { expandStar } from "./star.js";
import { aliased, type Resolve, type Site, type Term } from "./term.js";
import { resolveUserCall } from "./user-calls.js";

/** Functions that may be written without brackets, where no column has the name. */
const BARE_FUNCTIONS = ["current_date", "current_time", "current_timestamp", "current_user", "session_user", "user"];

export function resolveExpression(written: Expression, site: Site, depth = 1): Term {
  checkLimit("expressionDepth", depth);
  const { settings } = site.environment;
  const node = parsed(written, site.environment);
  const resolve: Resolve = (child, where) => resolveExpression(child, where, depth + 1);
  try {
    switch (node.kind) {
      case "literal":
        return { ...literalTerm(node.type, node.value, settings), day: dayOf(node) };
      case "seed":
        return { ...literalTerm(BIGINT, node.value, settings), isSeed: true };
      case "typedLiteral":
        return resolveTypedLiteral(node, settings);
      case "column":
        return resolveColumn(node, site);
      case "alias":
        return aliased(resolveExpression(node.child, site, depth + 1), node.name);
      case "call":
      case "modifiedCall":
        return resolveAnyCall(node, site, resolve);
      case "userCall":
        return resolveUserCall(
          node.function,
          node.args.toArray().map((arg) => resolve(arg, site)),
        );
      case "over":
        return resolveOver(node, site, resolve);
      case "subquery":
        return subqueryTerm(node, site, resolve);
      case "frameColumn":
        if (node.column.kind === "star") throw misplacedStar();
        return frameColumnTerms(node, site)[0];
      case "lambda":
        throw new SparkError(
          "INVALID_LAMBDA_FUNCTION_CALL.NON_HIGHER_ORDER_FUNCTION",
          "A lambda can only be an argument of a function such as transform.",
        );
      case "multiAlias":
        resolve(node.child, site);
        throw new SparkError(
          "MULTI_ALIAS_WITHOUT_GENERATOR",
          "Only a generator, such as explode, takes several names.",
        );
      case "cast":
        return resolveCast(node, resolveExpression(node.child, site, depth + 1), settings);
      case "subscript": {
        const child = resolveExpression(node.child, site, depth + 1);
        return extract(child, resolveExpression(node.key, site, depth + 1), settings, node.origin);
      }
      case "star":
        throw misplacedStar();
      case "sortOrder":
        throw new SparkError("UNSUPPORTED_EXPR_FOR_OPERATOR", "Only the key of a sort may have a direction.");
    }
  } catch (error) {
    throw locate(error, node.origin);
  }
}

/** The expression itself, or the one that its SQL text spells. */
export function parsed(node: Expression, environment: Environment): Exclude<Expression, SqlText> {
  return node.kind === "sqlText" ? parsed(environment.context.parseExpression(node.text), environment) : node;
}

function resolveColumn(node: ColumnName, site: Site): Term {
  const parts = node.parts.toArray();
  const term = site.lookUp(parts);
  if (term) return term;
  const name = parts.join(".").toLowerCase();
  if (BARE_FUNCTIONS.includes(name)) return resolveExpression(call(name), site);
  const outer = lookUpOuter(parts, site);
  if (outer) return outer;
  throw unresolvedColumn(parts, site.scope.columns);
}

function misplacedStar(): SparkError {
  return new SparkError("INVALID_USAGE_OF_STAR_OR_REGEX", "`*` belongs in a select list or a function's brackets.");
}

/** The terms of an item of a list: those that a star stands for, or else just the one. */
export function resolveItem(written: Expression, site: Site, resolve: Resolve = resolveExpression): Term[] {
  const node = parsed(written, site.environment);
  if (node.kind === "star") return expandStar(node, site);
  return node.kind === "frameColumn" ? frameColumnTerms(node, site) : [resolve(node, site)];
}
