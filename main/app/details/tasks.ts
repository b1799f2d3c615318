import type { BytePage, FileDescription } from '../../../shared/details/description';
import type { NamePreview } from '../../../shared/details/name-table';
import type { Preview } from '../../../shared/details/preview/preview';
import type { IconImage } from '../../../shared/formats/icons/icon-image';
import type { CheckedArgument } from '../../../shared/ipc/contract';

/** What the details worker does, by name. */
export interface Tasks {
  describe(argument: CheckedArgument<'details:describe'>): Promise<FileDescription>;
  page(argument: CheckedArgument<'details:page'>): Promise<BytePage>;
  preview(argument: CheckedArgument<'details:preview'>): Promise<Preview>;
  ownIcon(argument: CheckedArgument<'details:own-icon'>): Promise<IconImage | null | undefined>;
  names(argument: CheckedArgument<'details:names'>): Promise<NamePreview[]>;
  save(argument: CheckedArgument<'details:preview'> & { path: string; temporary: string }): Promise<void>;
}

export type { TaskMessage, TaskReply } from '../../released/details-tasks';
