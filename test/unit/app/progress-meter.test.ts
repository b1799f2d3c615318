import { expect, test } from 'vitest';
import { ProgressMeter } from '../../../main/app/queue/progress-meter';

const finished = (source: string, status = 'converted', dataBytes = 0) =>
  ({ type: 'items', results: [{ source, status, dataBytes, resourceBytes: 0 }] }) as any;

test('the time left leaves out the scan and any pause', () => {
  let now = 5000;
  const meter = new ProgressMeter(
    () => 0,
    () => now,
  );
  now += 30_000;
  meter.record({ type: 'planned', items: 4, bytes: 0 });
  meter.record(finished('a'));
  expect(meter.read().secondsLeft).toBeUndefined();
  now += 2000;
  meter.setPaused(true);
  now += 60_000;
  expect(meter.read().secondsLeft).toBe(6);
  meter.setPaused(false);
  now += 2000;
  meter.record(finished('b'));
  meter.record(finished('c', 'cancelled'));
  expect(meter.read()).toEqual({ step: 'converting', done: 2, total: 4, fraction: 0.5, secondsLeft: 4 });
});

test('a large item counts by its size, as it goes', () => {
  const meter = new ProgressMeter(() => 1e9);
  meter.record({ type: 'planned', items: 2, bytes: 1e9 });
  meter.record(finished('small'));
  meter.record({ type: 'progress', source: 'large', fraction: 0.25 });
  expect(meter.read().fraction).toBeCloseTo(0.25);
  meter.record(finished('large', 'converted', 1e9));
  expect(meter.read().fraction).toBe(1);
});

test('an item of unknown size counts as the average of those that are left', () => {
  const meter = new ProgressMeter(() => undefined);
  meter.record({ type: 'planned', items: 3, bytes: 2e9 });
  meter.record(finished('small'));
  meter.record({ type: 'progress', source: 'large', fraction: 0.5 });
  expect(meter.read().fraction).toBeCloseTo(0.25);
});
