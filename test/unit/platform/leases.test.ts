import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { convert } from '../../support/cli';
import { plant, scratch } from '../../support/scratch';
import { HEADER } from '../../support/trees';

/** As a file server does: it holds a write lease, and gives it up a moment after the kernel asks. */
const HOLDER = `
import fcntl, os, signal, sys, time
signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGIO])
fcntl.fcntl(os.open(sys.argv[1], os.O_RDWR), fcntl.F_SETLEASE, fcntl.F_WRLCK)
print('held', flush=True)
signal.sigwait([signal.SIGIO])
time.sleep(0.3)`;

test.runIf(process.platform === 'linux').each(['a', '._a'])('a lease on %s is waited out', async (name) => {
  const source = plant(scratch(), { a: 'data', '._a': HEADER });
  const holder = spawn('/usr/bin/python3', ['-c', HOLDER, join(source, name)]);
  onTestFinished(() => void holder.kill());
  await once(holder.stdout, 'data');
  const { named } = await convert(source, scratch(), { to: 'single' });
  expect(named('a')).toMatchObject({ status: 'converted', from: 'double' });
});
