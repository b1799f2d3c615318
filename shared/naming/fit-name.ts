// Turns one name into a legal one, with no regard to its neighbours.
import { type RuleSet, splitExtension } from './rule-set';
import { RULE_SETS } from './rules';
import { escapeServerName } from './server-escapes';
import { affixLength } from './sidecars';
import type { FolderNaming, NameRequest, NameShape } from './types';

const UNNAMED = 'untitled';
const OWN_FILE_DOT = /^\.(?=twofork-)/i;
/** Anything longer after the last dot is part of a sentence. */
const EXTENSION = /^\.[^\s.]{1,12}$/;
/** The most that one UTF-16 unit counts for under any rules. */
const WIDEST_UNIT = 4;
const BROKEN_END = /(?:[\ud800-\udbff]|%[0-9a-f]?|:2?|[. ]+)$/;

export class NameFitter {
  private readonly rules: RuleSet;
  private readonly volume: RuleSet | undefined;

  constructor(private readonly folder: FolderNaming) {
    this.rules = RULE_SETS[folder.rules];
    this.volume = folder.volume && folder.volume !== folder.rules ? RULE_SETS[folder.volume] : undefined;
  }

  /** The legal name nearest to the one asked for. Numbers from 2 up give the alternatives. */
  fit(request: NameRequest, shape: NameShape, number = 1): string {
    const spelled = this.spell(request, shape);
    if (number === 1 && this.excess(spelled, request, shape) <= 0) return spelled;

    const suffix = spelled.slice(spelled.length - (shape.suffix?.length ?? 0));
    const body = spelled.slice(0, spelled.length - suffix.length);
    const mark = number === 1 ? '' : `${this.rules.numberMark}${number}`;
    const [stem, extension] = splitExtension(body);
    const keepsExtension =
      EXTENSION.test(extension) && this.excess(`AA${mark}${extension}${suffix}`, request, shape) <= 0;
    // An 8.3 name has its extension whatever else must go.
    return keepsExtension || this.folder.rules === 'msdos'
      ? this.shorten(stem, mark + extension + suffix, request, shape)
      : this.shorten(body, mark + suffix, request, shape);
  }

  private spell(request: NameRequest, shape: NameShape): string {
    const { escapes } = this.folder;
    const own = request.name || UNNAMED;
    const escaped = escapes ? escapeServerName(escapes, own) : own;
    return this.finish(
      this.rules.spell(escaped.replace(OWN_FILE_DOT, '_'), shape.suffix ?? '', request),
      request,
      shape,
    );
  }

  private finish(name: string, { kind }: NameRequest, { header }: NameShape): string {
    const held = this.volume ? this.volume.spell(name, '', { kind }) : name;
    // NAME.ADF would be its own header.
    return header === 'msdos' ? held.replace(/(?<=.\.ad)f$/is, '_') : held;
  }

  private excess(name: string, request: NameRequest, { header }: NameShape): number {
    const affix = header ? affixLength(header, name, request.kind) : 0;
    const excess = this.rules.excess(name, affix, request);
    return this.volume ? Math.max(excess, this.volume.excess(name, affix, request)) : excess;
  }

  private shorten(stem: string, ending: string, request: NameRequest, shape: NameShape): string {
    for (let kept = stem; ;) {
      const name = this.mend((kept || '_') + ending, request, shape);
      const excess = this.excess(name, request, shape);
      if (excess <= 0 || kept === '') return name;
      kept = kept.slice(0, -Math.ceil(excess / WIDEST_UNIT)).replace(BROKEN_END, '');
    }
  }

  /** A cut can uncover what the whole name hid: a device name, `.ADF`, or raw bytes that now read as UTF-8. */
  private mend(name: string, request: NameRequest, shape: NameShape): string {
    const { rules } = this.folder;
    const respelled = rules === 'windows' || rules === 'linux' ? this.rules.spell(name, '', request) : name;
    return this.finish(respelled, request, shape);
  }
}
