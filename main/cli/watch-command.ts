export async function runWatch(...given: unknown[]): Promise<number> {
  throw new Error(`Not written yet (${given.length})`);
}
