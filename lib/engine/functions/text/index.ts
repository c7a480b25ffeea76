import type { FunctionDefinition } from "../definition.js";
import { onValidText } from "../kit/valid-text.js";
import { regexFunctions } from "../regex/functions.js";
import { assemblingFunctions } from "./assembling.js";
import { decodeFunction } from "./decode.js";
import { digestFunctions } from "./digests.js";
import { editingFunctions } from "./editing.js";
import { encodingFunctions } from "./encodings.js";
import { formatNumberFunction } from "./format-number.js";
import { formatStringFunction } from "./format-string.js";
import { searchingFunctions } from "./searching.js";
import { pictureFunctions } from "./to-char.js";
import { urlFunctions } from "./urls.js";

export const textLibrary: readonly FunctionDefinition[] = [
  ...assemblingFunctions,
  ...digestFunctions,
  ...editingFunctions,
  ...encodingFunctions,
  ...pictureFunctions,
  ...regexFunctions.map(onValidText),
  ...searchingFunctions,
  ...urlFunctions.map(onValidText),
  decodeFunction,
  formatNumberFunction,
  onValidText(formatStringFunction),
];
