#!/usr/bin/env node
import { loadCore } from '../platform/precompiled';

loadCore({ mayWriteCache: !process.versions.electron });
void import('./program').then(async ({ runCommandLine }) => (process.exitCode = await runCommandLine()));
