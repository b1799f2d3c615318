import { readFileSync } from 'node:fs';
import { decodeRawName } from '../../shared/model/text';

/** Node spoils arguments that are not UTF-8. Linux still has their bytes. */
export function exactArguments(): string[] {
  const args = process.argv.slice(2);
  if (process.platform !== 'linux' || !args.some((argument) => argument.includes('\ufffd'))) return args;
  const raw = readFileSync('/proc/self/cmdline', 'latin1').split('\0').slice(0, -1);
  return raw.slice(-args.length).map((argument) => decodeRawName(Buffer.from(argument, 'latin1')));
}
