import { hasRawBytes, printable } from '../../../shared/model/text';
import type { Node } from './tree-node';
import { splitExtension } from '../../../shared/naming/rule-set';

function normalised(name: string): string {
  return (hasRawBytes(name) ? printable(name) : name).normalize();
}

export function folded(name: string): string {
  return normalised(name).toUpperCase().toLowerCase();
}

const KEYS = {
  exact: (name: string): string => name,
  normalised,
  folded,
  stem: (name: string): string => normalised(splitExtension(name)[0]),
  foldedStem: (name: string): string => folded(splitExtension(name)[0]),
};

type KeyKind = keyof typeof KEYS;

/** Finds a folder's children by name. The looser tables are built only when the exact one fails. */
export class NameIndex {
  private readonly tables: Partial<Record<KeyKind, Map<string, Node[]>>> = {};

  constructor(private readonly nodes: readonly Node[]) {}

  private find(kind: KeyKind, key: string): Node[] {
    let table = this.tables[kind];
    if (!table) {
      table = this.tables[kind] = new Map();
      for (const node of this.nodes) {
        const nodeKey = KEYS[kind](node.name);
        const sharing = table.get(nodeKey);
        if (sharing) sharing.push(node);
        else table.set(nodeKey, [node]);
      }
    }
    return table.get(key) ?? [];
  }

  exact(name: string): Node[] {
    return this.find('exact', name);
  }

  /** The same name in another normalisation, else in another case. */
  loose(name: string): Node[] {
    const same = this.find('normalised', normalised(name));
    return same.length > 0 ? same : this.find('folded', folded(name));
  }

  /** With any extension or none: those in the same case, then those in any. */
  withStem(stem: string): Node[][] {
    const whole = this.find('folded', folded(stem));
    return [
      this.find('stem', normalised(stem)),
      [...new Set([...this.find('foldedStem', folded(stem)), ...whole])],
    ];
  }
}
