/** What some work gives, with the warnings that it emits. */
export async function withWarnings<Result>(work: () => Result | Promise<Result>) {
  const warnings: string[] = [];
  const { emitWarning } = process;
  process.emitWarning = (message) => void warnings.push(String(message));
  try {
    return { result: await work(), warnings };
  } finally {
    process.emitWarning = emitWarning;
  }
}

export async function warningsOf(work: () => unknown): Promise<string[]> {
  return (await withWarnings(work)).warnings;
}
