/** Trims every character up to U+0020, as Java's `trim` does. JavaScript's `trim` removes another set. */
export function trimBlanks(text: string): string {
  return trimWhile(text, (code) => code <= 0x20);
}

/** Drops spaces and every ASCII control character, as most of Spark's casts from a string do. */
export function trimControls(text: string): string {
  return trimWhile(text, (code) => code <= 0x20 || code === 0x7f);
}

function trimWhile(text: string, drops: (code: number) => boolean): string {
  let start = 0;
  let end = text.length;
  while (start < end && drops(text.charCodeAt(start))) start++;
  while (end > start && drops(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}
