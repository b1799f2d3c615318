export async function runInspect(...given: unknown[]): Promise<number> {
  throw new Error(`Not written yet (${given.length})`);
}
