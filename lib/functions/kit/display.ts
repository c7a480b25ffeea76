/** `(a + b)` */
export function infix(symbol: string): (args: readonly string[]) => string {
  return ([left, right]) => `(${left} ${symbol} ${right})`;
}

/** `name(a, b)` */
export function prefix(name: string, args: readonly string[]): string {
  return `${name}(${args.join(", ")})`;
}

/** `name(a, b, 1)`, for a function that shows the defaults of the arguments after its `required` ones. */
export function withDefaults(required: number, ...defaults: string[]) {
  return (args: readonly string[], { name }: { readonly name: string }): string =>
    prefix(name, [...args, ...defaults.slice(args.length - required)]);
}
