import { APPLE_FILE_TARGETS } from './apple-file';
import { CONTAINER_TARGETS } from './containers';
import { COPY_TARGETS } from './copies';
import { DISK_TARGETS } from './disks';
import { DRIVER_TARGET } from './drivers';
import { FONT_TARGETS } from './fonts';
import { LAYOUT_TARGETS } from './layouts';
import { PREVIEW_TARGETS } from './previews';
import { RESOURCE_TARGETS } from './resources';
import { SERVER_TARGETS } from './servers';

export const TARGETS = [
  ...APPLE_FILE_TARGETS,
  ...CONTAINER_TARGETS,
  ...COPY_TARGETS,
  ...DISK_TARGETS,
  DRIVER_TARGET,
  ...FONT_TARGETS,
  ...LAYOUT_TARGETS,
  ...PREVIEW_TARGETS,
  ...RESOURCE_TARGETS,
  ...SERVER_TARGETS,
];
