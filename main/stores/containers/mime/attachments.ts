// Turns the parts of a message into members.
import { withoutPadding } from '../../../../shared/formats/apple-file/entry-fields';
import { type AppleFile, decodeAppleFile } from '../../../../shared/formats/apple-file/decode';
import { MAGIC } from '../../../../shared/formats/apple-file/layout';
import { isAllZero, NO_BYTES, readBytes } from '../../../../shared/model/bytes';
import { decodeName } from '../../../../shared/model/encodings';
import { TwoforkError } from '../../../../shared/model/errors';
import { fileInfoOf, finderInfoOf } from '../../../../shared/model/file-info';
import { LIMITS } from '../../../../shared/model/limits';
import { EntryId, FINDER_INFO_ATTRIBUTE } from '../../../../shared/model/mac-file';
import { nameFromWrapper } from '../names';
import type { Decoding, ListedMember } from '../listing';
import type { MailNode, Part } from './parts';
import { sentAt, statedDate, statedFinderInfo, statedMode } from './stated';

export const APPLEFILE = 'application/applefile';

const BODY_NAMES = new Map([
  ['text/plain', 'Message.txt'],
  ['text/html', 'Message.html'],
  ['message/rfc822', 'Message.eml'],
]);
const BLANK_BODY_LIMIT = 1024;

interface Inside {
  kind?: AppleFile['layout']['kind'];
  hasData: boolean;
  hasFinderInfo?: boolean;
  name: string;
  modifiedMs?: number;
}

const statedModified = (node: MailNode): number | undefined => statedDate(node, 'modification');

/** Gives each attachment of one mail a name of its own, so that no header pairs with another's data. */
export class Attachments {
  readonly members: ListedMember[] = [];
  /** The mail has text that none of the members holds. */
  amidText = false;
  private readonly copies = new Map<string, number>();

  constructor(private readonly source: Decoding) {}

  private get unnamed(): string {
    return nameFromWrapper(this.source.name);
  }

  /** An ordinary attachment or the message's text, which would be lost if the mail were replaced. */
  async addPlain(part: Part): Promise<void> {
    const { node, content, damage } = part;
    if (!node.filename && damage.length === 0 && content.length < BLANK_BODY_LIMIT) {
      if (await content.read((text) => readBytes(text).every((byte) => byte <= 0x20))) return;
    }
    addCodes(
      this.add(part, this.claim(node.filename || (BODY_NAMES.get(node.contentType || '') ?? this.unnamed))),
      node,
    );
  }

  /** An applefile part that stands alone is AppleSingle, or the header of a file with no data. */
  async addApplefile(part: Part): Promise<void> {
    const inside = await this.lookInside(part);
    const name = this.claim(inside.name || part.node.filename || this.unnamed);
    this.add(
      part,
      inside.kind === 'double' ? `._${name}` : name,
      statedModified(part.node) ?? inside.modifiedMs,
    );
  }

  async addPair(header: Part, data: Part): Promise<void> {
    const inside = await this.lookInside(header);
    if (inside.kind === 'single' && inside.hasData) {
      await this.addApplefile(header);
      return this.addPlain(data);
    }
    // Some mail programs give the header AppleSingle's magic number.
    if (inside.kind === 'single') header.content.overwriteStart(magicOfHeader());
    if (!inside.kind)
      data.damage.push({ message: 'its application/applefile part is not an AppleDouble header' });
    const { parentNode } = data.node;
    const name = this.claim(
      data.node.filename ||
        (parentNode && parentNode.filename) ||
        inside.name ||
        (header.node.filename || this.unnamed).replace(/^%(?=.)/s, ''),
    );
    const modifiedMs = statedModified(data.node) ?? inside.modifiedMs;
    const member = this.add(data, name, modifiedMs);
    if (!inside.hasFinderInfo) addCodes(member, data.node);
    this.add(header, `._${name}`, modifiedMs);
  }

  /** A file that was BinHex text in the mail. */
  addDecoded(member: ListedMember): void {
    this.members.push({ ...member, segments: member.segments.map((name) => this.claim(name)) });
  }

  private async lookInside(part: Part): Promise<Inside> {
    return part.content.read((content) => {
      const file = decodeAppleFile(content);
      if (!file) {
        part.damage.push({ message: `the ${APPLEFILE} part is neither AppleSingle nor AppleDouble` });
        return { hasData: false, name: '' };
      }
      const realName = withoutPadding(file.metadata.entries.get(EntryId.realName) ?? NO_BYTES);
      return {
        kind: file.layout.kind,
        hasData: file.dataFork.length > 0,
        hasFinderInfo: !isAllZero(finderInfoOf(file.metadata) ?? NO_BYTES),
        name: decodeName(realName, this.source.encoding),
        modifiedMs: fileInfoOf(file.metadata).dates.modified,
      };
    });
  }

  private claim(name: string): string {
    if (name.length > LIMITS.nameBytes)
      throw new TwoforkError('limit', `A part's name is longer than ${LIMITS.nameBytes} bytes.`);
    const copy = (this.copies.get(name) ?? 0) + 1;
    this.copies.set(name, copy);
    return copy === 1 ? name : this.claim(name.replace(/(?<=.)(\.\w{1,7})?$/s, ` ${copy}$1`));
  }

  private add(
    { node, content, damage }: Part,
    name: string,
    modifiedMs = statedModified(node),
  ): ListedMember {
    const stamped = content.finish(
      modifiedMs ?? sentAt(node) ?? this.source.modifiedMs,
      statedMode(node) ?? this.source.mode,
    );
    const member: ListedMember = { segments: [name], kind: 'file', ...stamped, damage };
    const createdMs = statedDate(node, 'creation');
    if (createdMs !== undefined) member.hostInfo = { createdMs };
    this.members.push(member);
    return member;
  }
}

function addCodes(member: ListedMember, node: MailNode): void {
  const finderInfo = statedFinderInfo(node);
  if (finderInfo) member.attributes = new Map([[FINDER_INFO_ATTRIBUTE, [finderInfo]]]);
}

function magicOfHeader(): Uint8Array {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(MAGIC.double);
  return bytes;
}
