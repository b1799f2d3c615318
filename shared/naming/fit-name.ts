// Turns one name into a legal one, with no regard to its neighbours.
import { asUnicode, isAscii, type RuleSet, splitExtension, UNNAMED } from './rule-set';
import { RULE_SETS } from './all-rules';
import { escapeServerName } from './server-escapes';
import { affixLength } from './sidecars';
import type { FolderNaming, NameRequest, NameShape } from './types';

const OWN_FILE_DOT = /^\.(?=twofork-)/i;
/** Anything longer after the last dot is part of a sentence. */
const EXTENSION = /^\.[^\s.]{1,12}$/;
/** The most that one UTF-16 unit counts for under any rules. */
const WIDEST_UNIT = 4;
/** Half a surrogate pair, half an escape, or what would look lost before an extension. */
const BROKEN_END = /(?:[\ud800-\udbff]|%[0-9a-f]?|:2?|[. ]+)$/;
const END_LENGTH = 4;

/** Nearly every name: legal as it is on macOS, Linux, Windows and every server, with any header. */
const ORDINARY = /^(?!con|prn|aux|nul|com|lpt|clock)\w[\w .,()&+-]{0,200}\w$/i;
const TODAYS_RULES = ['macos', 'linux', 'windows'];

export const isOrdinaryName = (name: string): boolean => ORDINARY.test(name);

function cut(stem: string, excess: number): string {
  const kept = stem.slice(0, isAscii(stem) ? -excess : -Math.ceil(excess / WIDEST_UNIT));
  return kept.slice(0, -END_LENGTH) + kept.slice(-END_LENGTH).replace(BROKEN_END, '');
}

/** Further and further from the name: one punctuation mark after another becomes `_`, and at last a letter. */
function* respellings(name: string): Generator<string> {
  const MARK = /[^\w\x80-\uffff]/;
  let respelled = name;
  while (MARK.test(respelled)) yield (respelled = respelled.replace(MARK, '_'));
  yield `${respelled}_`;
  yield respelled.replaceAll('_', 'X');
}

export class NameFitter {
  private readonly rules: RuleSet;
  private readonly volume: RuleSet | undefined;
  private readonly acceptsOrdinary: boolean;

  /** `pairsByStem`: headers are called NAME.ADF, so a number has to come before the last dot. */
  constructor(
    private readonly folder: FolderNaming,
    private readonly pairsByStem: boolean,
  ) {
    this.rules = folder.ruleSet ?? RULE_SETS[folder.rules];
    this.volume = folder.volume && folder.volume !== folder.rules ? RULE_SETS[folder.volume] : undefined;
    this.acceptsOrdinary =
      !folder.ruleSet &&
      TODAYS_RULES.includes(folder.rules) &&
      TODAYS_RULES.includes(folder.volume ?? folder.rules);
  }

  /** The legal name nearest to the one asked for. Numbers from 2 up give the alternatives. */
  fit(request: NameRequest, shape: NameShape, number = 1): string {
    let fitted = this.fitRules(request, shape, number);
    if (!this.folder.isReserved?.(fitted, shape, request)) return fitted;
    for (const name of respellings(request.name)) {
      fitted = this.fitRules({ ...request, name }, shape, number);
      if (!this.folder.isReserved(fitted, shape, request)) break;
    }
    return fitted;
  }

  private fitRules(request: NameRequest, shape: NameShape, number: number): string {
    if (number === 1 && this.acceptsOrdinary && shape.header !== 'msdos' && ORDINARY.test(request.name)) {
      return request.name + (shape.suffix ?? '');
    }
    const spelled = this.spell(request, shape);
    if (number === 1 && this.excess(spelled, request, shape) <= 0) return spelled;

    const suffix = spelled.slice(spelled.length - (shape.suffix?.length ?? 0));
    const body = spelled.slice(0, spelled.length - suffix.length);
    const dotless = (text: string): string =>
      this.pairsByStem && number > 1 ? text.replaceAll('.', '') : text;
    const mark = number === 1 ? '' : dotless(`${this.rules.numberMark}${number}`);
    const [stem, extension] = splitExtension(body);
    // ProDOS spells a space as a dot, which starts no extension.
    const hasExtension = EXTENSION.test(extension) && EXTENSION.test(splitExtension(request.name)[1]);
    const keepsExtension = hasExtension && this.excess(`AA${mark}${extension}${suffix}`, request, shape) <= 0;
    // An 8.3 name has its extension whatever else must go.
    return keepsExtension || this.folder.rules === 'msdos'
      ? this.shorten(stem, mark + extension + suffix, request, shape)
      : this.shorten(dotless(body), mark + suffix, request, shape);
  }

  private spell(request: NameRequest, shape: NameShape): string {
    const { escapes, isTextOnly } = this.folder;
    const own = request.name || UNNAMED;
    const escaped = escapes ? escapeServerName(escapes, own) : own;
    const text = isTextOnly ? asUnicode(escaped) : escaped;
    return this.finish(
      this.rules.spell(text.replace(OWN_FILE_DOT, '_'), shape.suffix ?? '', request),
      request,
      shape,
    );
  }

  private finish(name: string, { kind }: NameRequest, { header }: NameShape): string {
    const held = this.volume ? this.volume.spell(name, '', { kind }) : name;
    // NAME.ADF would be its own header.
    return header === 'msdos' ? held.replace(/(?<=.\.ad)f$/is, '0') : held;
  }

  private excess(name: string, request: NameRequest, { header, affix: other }: NameShape): number {
    const affix = Math.max(
      header ? affixLength(header, name, request.kind) : 0,
      other ? other.prefix.length + other.suffix.length : 0,
    );
    const excess = this.rules.excess(name, affix, request);
    return this.volume ? Math.max(excess, this.volume.excess(name, affix, request)) : excess;
  }

  private shorten(stem: string, ending: string, request: NameRequest, shape: NameShape): string {
    for (let kept = stem; ;) {
      const name = this.mend((kept || '_') + ending, request, shape);
      const excess = this.excess(name, request, shape);
      if (excess <= 0 || kept === '') return name;
      kept = cut(kept, excess);
    }
  }

  /** A cut can uncover what the whole name hid: a device name, `.ADF`, or raw bytes that now read as UTF-8. */
  private mend(name: string, request: NameRequest, shape: NameShape): string {
    const { rules } = this.folder;
    const respelled = rules === 'windows' || rules === 'linux' ? this.rules.spell(name, '', request) : name;
    return this.finish(respelled, request, shape);
  }
}
