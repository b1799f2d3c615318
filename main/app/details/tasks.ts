import type { BytePage, FileDescription } from '../../../shared/details/description';
import type { NamePreview } from '../../../shared/details/name-table';
import type { IconImage } from '../../../shared/formats/icons/icon-image';
import type { CheckedArgument } from '../../../shared/ipc/contract';

/** What the details worker does, by name. */
export interface Tasks {
  describe(argument: CheckedArgument<'details:describe'>): Promise<FileDescription>;
  page(argument: CheckedArgument<'details:page'>): Promise<BytePage>;
  icons(argument: CheckedArgument<'details:icons'>): Promise<IconImage[]>;
  ownIcon(argument: CheckedArgument<'details:own-icon'>): Promise<IconImage | null | undefined>;
  names(argument: CheckedArgument<'details:names'>): Promise<NamePreview[]>;
  save(argument: CheckedArgument<'details:icons'> & { path: string; temporary: string }): Promise<void>;
}

export type { TaskMessage, TaskReply } from '../../released/details-tasks';
