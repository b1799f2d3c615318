import type { Container } from '../container';
import { unpackWith } from '../spool';
import { appleFileFor, encodeMail } from './encode';
import { unpackMail } from './unpack';

export const mime: Container = {
  unpack: unpackWith(unpackMail),
  wrapper: { project: (file, options) => appleFileFor(file, options).readsBackAs, encode: encodeMail },
};
