import assert from 'node:assert';
import { encodeDeviceHead, readDrivers } from '../../../shared/formats/partition-map/write';
import { diskWithDriver } from '../../support/driver-disk';
import { type FuzzTarget, onDemand, unlessRefused } from '../run';

const MAP_LENGTH = 4 * 512;
const afterMap = diskWithDriver().subarray(MAP_LENGTH);

export const DRIVER_TARGET: FuzzTarget = {
  name: "a disk's drivers",
  quickCases: 500,
  seeds: () => [diskWithDriver().subarray(0, MAP_LENGTH)],
  async check(map) {
    const drivers = await unlessRefused(() => readDrivers(onDemand(Buffer.concat([map, afterMap]))));
    if (!drivers) return 'rejected';
    assert.equal(encodeDeviceHead(drivers, 819_200).length % 512, 0);
    return 'whole';
  },
};
