// Stands in for Electron's default app, which the fallback runtime lacks: runs the app named by the first argument.
const { join, resolve } = require('node:path');
const { app } = require('electron');

// Playwright needs this, and Node 18 does not have it.
process.getBuiltinModule ??= require;
Object.assign(process, { defaultApp: true });

const folder = resolve(process.argv.slice(1).find((argument) => !argument.startsWith('-')) ?? '.');
const manifest = require(join(folder, 'package.json'));
app.setName(manifest.productName);
app.getVersion = () => manifest.version;
require(join(folder, manifest.main));
