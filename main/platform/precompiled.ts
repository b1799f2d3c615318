// Compiling the bundle would be the largest part of a short run, so V8's bytecode is kept in a file beside it.
import fs from 'node:fs';
import { Script } from 'node:vm';

/** The build puts the engine and the command line into this file. */
const CORE = `${__dirname}/core.cjs`;
const CACHE = `${__dirname}/core-${process.versions.v8}-${process.arch}.bytecode`;

/** The bundle's own. Importing node:module for another would load Node's whole ES module machinery. */
const requireFromCore = require;

function compile(source: Buffer, filename: string, cachedData?: Buffer): Script {
  const wrapped = `(function(exports,require,module,__filename,__dirname){${source.toString()}\n})`;
  return new Script(wrapped, { filename, cachedData });
}

/** The file starts with the source that it was made from: V8 itself compares only the length. */
function readCache(source: Buffer): Buffer | undefined {
  try {
    const cache = fs.readFileSync(CACHE);
    return source.equals(cache.subarray(0, source.length)) ? cache.subarray(source.length) : undefined;
  } catch {
    return undefined;
  }
}

function compileWhole(source: Buffer, filename: string): Script {
  const { setFlagsFromString }: typeof import('node:v8') = requireFromCore('node:v8');
  setFlagsFromString('--no-lazy');
  try {
    return compile(source, filename);
  } finally {
    setFlagsFromString('--lazy');
  }
}

/** Returns nothing where the folder cannot be written, as in a system-wide install. */
function compileAndSave(source: Buffer, filename: string): Script | undefined {
  const temporary = `${CACHE}.${process.pid}`;
  try {
    fs.accessSync(__dirname, fs.constants.W_OK);
    const script = compileWhole(source, filename);
    // V8 trusts the bytes, so a power cut must not leave half of them.
    fs.writeFileSync(temporary, Buffer.concat([source, script.createCachedData()]), { flush: true });
    fs.renameSync(temporary, CACHE);
    return script;
  } catch {
    if (fs.existsSync(temporary)) fs.rmSync(temporary);
    return undefined;
  }
}

/** Loads the core as `require` would, so that every other chunk finds it loaded. Call it before importing any. */
export function loadCore({ mayWriteCache }: { mayWriteCache: boolean }): void {
  const filename = requireFromCore.resolve(CORE);
  const source = fs.readFileSync(filename);
  const cached = readCache(source);
  const made = !cached && mayWriteCache ? compileAndSave(source, filename) : undefined;
  const script = made ?? compile(source, filename, cached);
  const core = { id: filename, filename, exports: {}, loaded: true };
  script.runInThisContext()(core.exports, requireFromCore, core, filename, __dirname);
  requireFromCore.cache[filename] = core as NodeJS.Module;
}
