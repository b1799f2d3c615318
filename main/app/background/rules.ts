import { isDeepStrictEqual } from 'node:util';
import type { WatchedRule } from '../../../shared/ipc/background-channels';
import type { Preset } from '../../../shared/ipc/settings';
import { TwoforkError } from '../../../shared/model/errors';
import type { WatchRule } from '../../../shared/watch/rule';
import { plainStatus, type RuleStatus } from '../../../shared/watch/status';
import { mistakeIn } from '../../watch/availability';
import { refusalOf } from '../../watch/feeding';
import type { Watcher, WatchEvent } from '../../watch/folder-watcher';
import { watchInThread } from '../../watch/in-thread';
import { normalised } from '../../watch/rule-paths';
import { openRuleStore } from '../../watch/rule-store';
import { createSignal } from '../signal';

/** The saved rules, with a watcher running for each that is switched on. */
export class Rules {
  private readonly store = openRuleStore();
  private readonly running = new Map<string, { rule: WatchRule; watcher: Watcher }>();
  private readonly statuses = new Map<string, RuleStatus>();
  /** Watchers on their way out. A rule's new watcher waits for its old one, as they share a ledger. */
  private readonly stopping = new Map<string, Promise<void>>();
  private isClosed = false;
  readonly changed = createSignal<undefined>();
  readonly events = createSignal<{ rule: WatchRule; event: WatchEvent }>();
  readonly problem = this.store.problem;

  constructor(private isPaused: boolean) {
    this.reconcile();
  }

  list(): WatchedRule[] {
    return this.store
      .get()
      .map((rule) => ({ rule, status: this.statuses.get(rule.id) ?? plainStatus('off') }));
  }

  refusalOf(rule: WatchRule): string | undefined {
    const others = this.store.get().filter(({ id, enabled }) => enabled && id !== rule.id);
    return mistakeIn(normalised(rule)) ?? refusalOf(normalised(rule), others);
  }

  save(given: WatchRule): void {
    const refusal = given.enabled && this.refusalOf(given);
    if (refusal) throw new TwoforkError('unsupported', refusal, '');
    const rule = normalised(given);
    const rules = this.store.get();
    const isNew = !rules.some(({ id }) => id === rule.id);
    this.replaceAll(isNew ? [...rules, rule] : rules.map((other) => (other.id === rule.id ? rule : other)));
  }

  remove(id: string): void {
    this.replaceAll(this.store.get().filter((rule) => rule.id !== id));
  }

  /** A rule that works in place would replace every file at once, so it keeps its options until it is saved with others. */
  followPresets(presets: readonly Preset[]): void {
    const rules = this.store.get().map((rule) => {
      const preset = presets.find(({ id }) => id === rule.preset);
      if (!preset || isDeepStrictEqual(preset.options, rule.options)) return rule;
      return rule.destination.mode === 'replace'
        ? { ...rule, preset: undefined }
        : { ...rule, options: preset.options };
    });
    if (!isDeepStrictEqual(rules, this.store.get())) this.replaceAll(rules);
  }

  retry(id: string): void {
    if (this.statuses.get(id)?.state !== 'stopped') return this.running.get(id)?.watcher.retry();
    this.stop(id);
    this.reconcile();
  }

  giveUpDisks(id: string): void {
    this.running.get(id)?.watcher.giveUpDisks?.();
  }

  setPaused(paused: boolean): void {
    this.isPaused = paused;
    for (const { watcher } of this.running.values()) watcher.setPaused(paused);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    for (const id of this.running.keys()) this.stop(id);
    await Promise.all(this.stopping.values());
  }

  private replaceAll(rules: WatchRule[]): void {
    this.store.set(rules);
    this.reconcile();
  }

  private reconcile(): void {
    if (this.isClosed) return;
    const rules = this.store.get();
    for (const [id, { rule }] of this.running) {
      if (!rules.some((saved) => isDeepStrictEqual(saved, rule))) this.stop(id);
    }
    const accepted = rules.filter(({ id }) => this.running.has(id));
    for (const rule of rules.filter(({ id }) => !this.running.has(id))) {
      // Saving refuses such rules, but the file can be edited, and links can be changed.
      const refusal = rule.enabled ? refusalOf(rule, accepted) : undefined;

      const state = refusal ? 'stopped' : rule.enabled ? 'starting' : 'off';
      this.statuses.set(rule.id, plainStatus(state, refusal));
      if (state !== 'starting') continue;
      accepted.push(rule);
      if (!this.stopping.has(rule.id)) this.start(rule);
    }
    this.changed.emit(undefined);
  }

  private start(rule: WatchRule): void {
    const watcher = watchInThread(rule, this.isPaused, (event) => {
      if (event.type === 'status') {
        if (this.running.get(rule.id)?.watcher !== watcher) return;
        this.statuses.set(rule.id, event.status);
        this.changed.emit(undefined);
      }
      this.events.emit({ rule, event });
    });
    this.running.set(rule.id, { rule, watcher });
  }

  private stop(id: string): void {
    const stopped = this.running.get(id)?.watcher.stop();
    if (!stopped) return;
    this.running.delete(id);
    const restart = (): void => {
      this.stopping.delete(id);
      this.reconcile();
    };
    this.stopping.set(id, stopped.then(restart));
  }
}
