import type { FunctionDefinition } from "../definition.js";
import { onValidText } from "../kit/valid-text.js";
import { extractionFunctions } from "./extraction.js";
import { fromJson } from "./from-json.js";
import { schemaOfJson } from "./schema-of-json.js";
import { toJson } from "./to-json.js";

export const jsonLibrary: readonly FunctionDefinition[] = [...extractionFunctions, fromJson, schemaOfJson, toJson].map(
  onValidText,
);
