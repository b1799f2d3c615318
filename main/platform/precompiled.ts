// Compiling the bundle would be the largest part of a short run, so V8's bytecode is kept in a file beside it.
import { accessSync, constants, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { sep } from 'node:path';
import { Script } from 'node:vm';

/** The build puts the engine and the command line into this file. */
const CORE = `${__dirname}${sep}core.cjs`;
const CACHE = `${__dirname}${sep}core-${process.versions.v8}-${process.arch}.bytecode`;

/** The bundle's own. Importing node:module for another would load Node's whole ES module machinery. */
const requireFromCore = require;

/** The file starts with the source that it was made from: V8 itself compares only the length. */
function readCache(source: Buffer): Buffer | undefined {
  try {
    const cache = readFileSync(CACHE);
    return source.equals(cache.subarray(0, source.length)) ? cache.subarray(source.length) : undefined;
  } catch {
    return undefined;
  }
}

function canWriteCache(): boolean {
  try {
    accessSync(__dirname, constants.W_OK);
    return !process.versions.electron;
  } catch {
    return false;
  }
}

function saverFor(source: Buffer, script: Script): () => void {
  return () => {
    const temporary = `${CACHE}.${process.pid}`;
    try {
      // V8 trusts the bytes, so a power cut must not leave half of them.
      writeFileSync(temporary, Buffer.concat([source, script.createCachedData()]), { flush: true });
      renameSync(temporary, CACHE);
    } catch {
      rmSync(temporary, { force: true });
    }
  };
}

/**
 * Loads the core as `require` would, so that every other chunk finds it loaded: call it before importing any.
 * Where bytecode is wanted and can be kept, it returns a function that saves what has been compiled by then.
 */
export function loadCore({ wantsSaved }: { wantsSaved: boolean }): (() => void) | undefined {
  const source = readFileSync(CORE);
  const cachedData = readCache(source);
  const wrapped = `(function(exports,require,module,__filename,__dirname){${source.toString()}\n})`;
  const script = new Script(wrapped, { filename: CORE, cachedData });
  const core = { id: CORE, filename: CORE, exports: {}, loaded: true };
  script.runInThisContext()(core.exports, requireFromCore, core, CORE, __dirname);
  requireFromCore.cache[CORE] = core as NodeJS.Module;
  return wantsSaved && !cachedData && canWriteCache() ? saverFor(source, script) : undefined;
}
