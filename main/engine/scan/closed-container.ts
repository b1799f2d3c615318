import type { Notice, UnopenedArchive } from '../../../shared/model/job';
import { noticeOfClosed, recogniseKind } from '../../stores/containers/closed';
import { unopenedArchive } from '../../stores/other-archives';
import type { Stored } from '../../stores/read';
import type { ReadSettings } from './scan';

export interface ClosedContainer {
  /** One of the list of formats recognises it. */
  isKnown: boolean;
  notice?: Notice;
  unopened?: UnopenedArchive;
}

/** What there is to say of a file that is taken as it is, though its data may hold other files. */
export function closedContainerIn(
  { file, parts }: Stored,
  { open, unpack }: Pick<ReadSettings, 'open' | 'unpack'>,
): ClosedContainer {
  const container = recogniseKind(file.dataFork, file.name, file.plain ? undefined : file, true);
  const [main] = parts;
  // --unpack leaves closed the data fork of a wrapped Mac file, and a member that may expand greatly.
  const needsOpen =
    main?.layout !== undefined ||
    (main?.member && (main.member.literal || container?.kind.growth === 'great'));
  return {
    isKnown: container !== undefined,
    notice: noticeOfClosed(container, { open, unpack: unpack || needsOpen }),
    unopened: unopenedArchive(file.dataFork, file.name, container, { open }),
  };
}
