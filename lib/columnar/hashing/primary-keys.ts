// `Intl` can compare strings but not hash them, so a Unicode collation's hash is that of the string's base letters:
// `RESUME` for `Résumé`. Those are found by comparisons alone, and so are the same for any two strings that are equal.
import { firstWhere } from "../../common/arrays.js";
import { BINARY } from "../../types/sql-type.js";
import { BytesBuilder } from "../bytes-builder.js";
import { decodeUtf8 } from "../utf8.js";
import type { BytesVector } from "../vector.js";

/** Spelling out a string takes time that grows with the square of its length. */
const MOST_LETTERS = 128;
/** It has no weight, and keeps the letters on its two sides from being read as one contraction. */
const JOINER = "\u034F";
/** It sorts after every other character. */
const HIGHEST = "\uFFFF";
const PRINTABLE_ASCII = /^[ -~]*$/;

export function primaryKeys({ data, offsets, length, valid }: BytesVector): BytesVector {
  const builder = new BytesBuilder(length, offsets[length] - offsets[0]);
  for (let row = 0; row < length; row++) {
    const text = decodeUtf8(data, offsets[row], offsets[row + 1]);
    // Each such character is a letter of the alphabet, so the alphabet need not be built.
    if (PRINTABLE_ASCII.test(text)) builder.appendText(text.slice(0, MOST_LETTERS).toUpperCase());
    else builder.appendText((alphabet ??= new Alphabet()).baseLetters(text).join(""));
    builder.endRow();
  }
  return builder.finish(BINARY, valid);
}

let alphabet: Alphabet | undefined;

/** One character for each primary weight, the lowest code point that has it, in the collation's order. */
class Alphabet {
  readonly #compare = new Intl.Collator("en", { sensitivity: "base" }).compare;
  readonly #letters: string[] = [];
  readonly #spellings = new Map<string, readonly string[]>();

  constructor() {
    const characters = Array.from({ length: 0x20000 }, (_, code) => String.fromCodePoint(code));
    const assigned = characters.filter((character) => /[^\p{Cn}\p{Cs}\p{Co}\uAC00-\uD7A3]/u.test(character));
    let last = "";
    for (const character of assigned.sort(this.#compare)) {
      // What does not pass this has the weight of the last letter, or starts with it, as `æ` does with `a`.
      if (this.#compare(character, last && last + HIGHEST) > 0) this.#letters.push((last = character));
    }
  }

  /** Most strings are spelt one character at a time. One comparison shows whether this one is. */
  baseLetters(text: string): readonly string[] {
    const letters = [...text].flatMap((character) => this.#spellingOf(character));
    return this.#compare(letters.join(JOINER), text) === 0 ? letters.slice(0, MOST_LETTERS) : this.#spell(text);
  }

  #spellingOf(character: string): readonly string[] {
    const letters = this.#spellings.get(character) ?? this.#spell(character);
    this.#spellings.set(character, letters);
    return letters;
  }

  /** Adds the last letter that keeps the spelling from passing the text, until the two are equal. */
  #spell(text: string): string[] {
    const letters: string[] = [];
    for (let spelt = ""; letters.length < MOST_LETTERS && this.#compare(spelt, text) < 0;) {
      const last = firstWhere(1, this.#letters.length, (at) => this.#compare(spelt + this.#letters[at], text) > 0) - 1;
      letters.push(this.#letters[last]);
      spelt += this.#letters[last] + JOINER;
      // The text has a character here that the alphabet lacks.
      if (this.#compare(spelt + HIGHEST, text) < 0) break;
    }
    return letters;
  }
}
