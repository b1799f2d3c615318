// A bundle requires all of its outside modules as it starts. These are slow to load and seldom needed.
const PREFIX = '\0on-use:';

/** Each module, with the files in which it waits. They must take it whole, not import names from it. */
const ON_USE = {
  koffi: /./,
  'node:child_process': /node_modules[\\/]commander[\\/]/,
  'node:worker_threads': /[\\/](thread|serve-orders)\.ts$/,
};

/** @returns {import('vite').Plugin} */
export function loadOnUse() {
  return {
    name: 'load-on-use',
    enforce: 'pre',
    resolveId(id, importer = '') {
      if (!Object.hasOwn(ON_USE, id)) return undefined;
      const waits = !importer.startsWith(PREFIX) && ON_USE[/** @type {keyof ON_USE} */ (id)].test(importer);
      return waits ? `${PREFIX}${id}.cjs` : { id, external: true };
    },
    load(id) {
      if (!id.startsWith(PREFIX)) return undefined;
      const name = JSON.stringify(id.slice(PREFIX.length, -'.cjs'.length));
      return `let loaded;
        module.exports = new Proxy({}, { get: (_, key) => (loaded ??= require(${name}))[key] });`;
    },
  };
}

/** @param {string} id */
export const isLoadedOnUse = (id) => Object.hasOwn(ON_USE, id);
