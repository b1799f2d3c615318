import { createSpool, removeTree } from '../../engine/spool/folders';

/** @deprecated A scan makes its spool when it needs one. */
export async function withSpool<Result>(use: (spool: string) => Promise<Result>): Promise<Result> {
  const spool = createSpool();
  try {
    return await use(spool);
  } finally {
    removeTree(spool);
  }
}
