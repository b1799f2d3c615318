// Failures in the words of a clean.
import { dirname } from 'node:path';
import type { Failure } from '../../../shared/model/errors';
import { statIfReachable } from '../../platform/files';
import { withAdviceInPlace } from '../commit/advice';
import type { Judgement } from './judge';

/** A clean writes only to the history, so that is the disk that is full. */
export function withAdvice(error: Failure): Failure {
  const advice = "Free some room on the history's disk, or set TWOFORK_HOME to a folder on another.";
  return error.code === 'disk-full' ? { ...error, advice } : withAdviceInPlace(error);
}

export function removalFailure(error: Failure, files: Judgement['files']): Failure {
  if (error.code !== 'source-changed') return withAdvice(error);
  const isOnItsDisk = files.every(
    ({ path, stats }) => statIfReachable(`${dirname(path)}/.`)?.dev === stats.dev,
  );
  return isOnItsDisk
    ? { ...error, message: 'It changed after it was judged, so it was left alone.' }
    : {
        code: 'not-found',
        message: 'Its folder is gone, or its disk is not connected.',
        advice: 'Connect it, and clean again.',
      };
}
