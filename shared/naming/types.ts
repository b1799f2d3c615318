import type { NameRulesId, SidecarStyle } from '../model/options';
import type { EmulatorEscapes } from './emulator-escapes';
import type { NamedItem, RuleSet } from './rule-set';

/** Where a file's header lies. `netatalk2` is `.AppleDouble/name`, with `::EA` files beside it. */
export type HeaderStyle = SidecarStyle | 'netatalk2';

/** A file server's or an emulator's spelling of the characters it cannot store, applied before the volume's rules. */
export type ServerEscapes = 'netatalk2' | 'netatalk' | 'samba' | 'samba-native' | EmulatorEscapes;

/** The names that one output takes up, given its data file's name. */
export interface NameShape {
  /** Ends the data file's name, as `.as` does. */
  suffix?: string;
  header?: HeaderStyle;
  /** Any other sidecar that lies beside the data file, by what its name adds. */
  affix?: { prefix: string; suffix: string };
}

export interface NameRequest extends NamedItem {
  /** The file's own name. Untrusted: it may be empty, `..`, very long, or hold `/` and NUL. */
  name: string;
  shape: NameShape;
  /** The shape it takes instead once its name has to change, since the old name must then be stored. */
  shapeIfRenamed?: NameShape;
  /** It gives way to any other file that wants its name, as an orphan header does. */
  yields?: boolean;
  /** The name that its source has on disk. A number that it was given there stays its own. */
  nameOnDisk?: string;
  /** The name under which a reader took its source for an ordinary file. */
  readAs?: string;
  /** For a Mac file: whether its data starts as a header does. */
  content?: 'header' | 'other';
  /** Names in `taken` or `existing` that are this item's own, and so are free for it alone. */
  owns?: string[];
}

export interface NameChoice {
  /** The data file's name on disk, suffix included. */
  name: string;
  /** `rules`: the file system made it change. `collision`: another file has the name. */
  changed?: 'rules' | 'collision';
}

export interface NamePlan extends NameChoice {
  /**
   * Better choices that `existing` files stand on, best first; empty in the usual case. The engine looks
   * there for an identical result, and skips or overwrites the first when asked to.
   */
  occupied: NameChoice[];
}

export interface FolderNaming {
  rules: NameRulesId;
  /** A sink's own rules, which stand in for `rules` and `volume`. */
  ruleSet?: RuleSet;
  /** The destination's own rules. Whatever `rules` says, a name has to be one that the volume can hold. */
  volume?: NameRulesId;
  escapes?: ServerEscapes;
  /** Names have to be text, although the disk would take any bytes. A bag lists its files in UTF-8. */
  isTextOnly?: boolean;
  /** Tells the names that a reader would mistake. No number mends those, so they are respelled. */
  isReserved?: (name: string, shape: NameShape, request: NameRequest) => boolean;
  /** Names in the folder that no output may have, as the sources' are. */
  taken: readonly string[];
  /** An item that owns a numbered name keeps it, even though a better one has come free. */
  keepsNumbers?: boolean;
  /** Other names already in the folder. */
  existing: readonly string[];
}
