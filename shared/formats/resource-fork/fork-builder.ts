import { type ByteRange, sliceRange } from '../../model/bytes';
import { EntryId } from '../../model/mac-file';
import { counted } from '../../model/text';
import { type Resource, type ResourceFork, type ResourceForkFormat, resourceLabel } from './resource';

/** One bad offset can spoil every resource; more messages than this would say nothing new. */
const MAX_MESSAGES = 20;

/** Gathers what a map's reader finds, and checks each resource against the fork's length. */
export class ForkBuilder {
  private readonly resources: Resource[] = [];
  private readonly faults: { message: string; offset: number }[] = [];

  constructor(private readonly fork: ByteRange) {}

  report(message: string, offset: number): void {
    this.faults.push({ message, offset });
  }

  /** `limit` is where the room for resources ends. */
  add(reference: Omit<Resource, 'data' | 'damaged'>, length: number, limit: number): void {
    const { type, id, name, flags, offset } = reference;
    const present = Math.max(0, Math.min(length, Math.min(limit, this.fork.length) - offset));
    const outside = offset > Math.min(limit, this.fork.length);
    if (outside) this.report(`${resourceLabel(reference)} lies outside the resource data`, offset);
    else if (present < length) {
      this.report(
        `${resourceLabel(reference)} is cut short: ${present} of its ${length} bytes are there`,
        offset,
      );
    }
    const data = sliceRange(this.fork, offset, present);
    this.resources.push({ type, id, name, flags, offset, data, damaged: outside || present < length });
  }

  finish(format: ResourceForkFormat): ResourceFork {
    const faults = this.faults.slice(0, MAX_MESSAGES);
    const next = this.faults[MAX_MESSAGES];
    if (next) {
      const more = counted(this.faults.length - MAX_MESSAGES, 'more fault');
      faults.push({ message: `the resource map has ${more}`, offset: next.offset });
    }
    const damage = faults.map((fault) => ({ ...fault, entryId: EntryId.resourceFork }));
    return { format, resources: this.resources, damage };
  }
}
