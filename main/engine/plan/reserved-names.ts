// The names that a reader would take for a sidecar's, according to the formats' descriptions.
import { headerPath } from '../../../shared/naming/sidecars';
import type { NameRequest, NameShape } from '../../../shared/naming/types';
import { derived } from '../../stores/formats';
import { conventionOf, headerReadings, isSidecarFolderName } from '../../stores/sidecar-paths';
import { OVERRULED_SUFFIX } from '../own-files';

const nameTests = derived((all) => all.flatMap(({ sidecars }) => sidecars?.mayBeNamed ?? []));

/** The name of a sidecar that is no header, or of a folder of sidecars. */
export function isLayoutName(name: string): boolean {
  return isSidecarFolderName(name) || nameTests().some((mayBeNamed) => mayBeNamed(name));
}

/** No Mac file is called `._name`. Names such as `name.rsrc` are ordinary, unless the data is a header too. */
function passesForHeader(name: string, { content }: NameRequest): boolean {
  return (
    content !== undefined &&
    headerReadings(name).some(({ style }) => content === 'header' || !conventionOf(style)?.yields)
  );
}

export function isReservedName(name: string, { header }: NameShape, request: NameRequest): boolean {
  const headerName = header && headerPath(header, name, request.kind);
  if (
    headerName &&
    (name.endsWith(OVERRULED_SUFFIX) || (!headerName.includes('/') && isLayoutName(headerName)))
  )
    return true;
  // Even a file of such a name would stand in the way of the folder.
  if (isSidecarFolderName(name)) return true;
  return name !== request.readAs && (isLayoutName(name) || passesForHeader(name, request));
}
