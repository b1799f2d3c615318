import type { ByteRange } from '../../model/bytes';
import type { Damage } from '../../model/errors';

export interface Resource {
  /** Four characters; in an Apple IIgs fork, a number such as `$8012`. */
  type: string;
  id: number;
  name?: Uint8Array;
  flags: string[];
  /** Where its bytes start in the fork. */
  offset: number;
  /** Only what is there, when the resource is damaged. */
  data: ByteRange;
  damaged: boolean;
}

/** `other` is a fork that was never a resource map, such as plain text. That is not damage. */
export type ResourceForkFormat = 'none' | 'mac' | 'iigs' | 'other';

export interface ResourceFork {
  format: ResourceForkFormat;
  resources: Resource[];
  /** Offsets count from the start of the fork. */
  damage: Damage[];
}

/** For messages: `resource 'STR ' 128`. */
export function resourceLabel({ type, id }: Pick<Resource, 'type' | 'id'>): string {
  return `resource '${type}' ${id}`;
}

export function findResource(resources: readonly Resource[], type: string, id: number): Resource | undefined {
  return resources.find((resource) => resource.type === type && resource.id === id);
}

/** A compressed resource's bytes follow no layout that its type would suggest. */
export function isDecodable({ flags, damaged }: Resource): boolean {
  return !damaged && !flags.includes('compressed');
}
