// Ties each folder of a rule to its disk. Unmounting leaves a mount point that looks like any other folder.
import { dirname } from 'node:path';
import { printable } from '../../shared/model/text';
import type { Route } from '../../shared/watch/rule';
import { isWithin, nearestExisting, realPath } from '../engine/paths';
import { platform } from '../platform/current';
import { statIfReachable } from '../platform/files';
import { twoforkHome } from '../platform/home';
import { identifyVolume, isConnected, nameOfVolume, type VolumeIdentity } from '../platform/mounts';
import type { Ledger } from './rule-ledger';
import { anyDiskAt, expectDisk, expectedDisks } from './mount-points';

function foldersOf({ folder, destination }: Route): string[] {
  return destination.mode === 'folder' ? [folder, destination.path] : [folder];
}

function deviceOf(path: string): number | undefined {
  return statIfReachable(nearestExisting(realPath(path)))?.dev;
}

/** A ledger of version 1 says only that a folder was a mount point. */
export function diskOf(folder: string, ledger: Ledger): VolumeIdentity | undefined {
  return ledger.disks.get(folder) ?? (ledger.wasMountPoint(folder) ? anyDiskAt(realPath(folder)) : undefined);
}

function absentDisk(folder: string, ledger: Ledger): VolumeIdentity | undefined {
  const now = identifyVolume(folder);
  const known = diskOf(folder, ledger);
  // The ledger's own disk is there, even if a restored backup has given it a new id.
  const holdsLedger = known?.mountPoint === now?.mountPoint && deviceOf(folder) === deviceOf(twoforkHome());
  if (known) return holdsLedger || isConnected(known) ? undefined : known;
  const real = realPath(folder);
  return expectedDisks().find(
    ({ mountPoint }) => now && isWithin(real, mountPoint) && !isWithin(now.mountPoint, mountPoint),
  );
}

/** Says which disk to connect, or is undefined when they are all there. */
export function missingDiskReason(route: Route, ledger: Ledger): string | undefined {
  for (const folder of new Set([...foldersOf(route), ...ledger.disks.keys()])) {
    const disk = absentDisk(folder, ledger);
    if (!disk) continue;
    const now = identifyVolume(disk.mountPoint);
    const isTaken = now?.mountPoint === disk.mountPoint && now.id !== undefined && now.id !== disk.id;
    const subject = folder === route.folder ? folder : `The destination ${folder}`;
    const state = isTaken ? 'is not mounted, and another disk is in its place' : 'is not mounted';
    return printable(`${subject} ${state}. Connect ${nameOfVolume(disk)}.`);
  }
  return undefined;
}

/** Records the disk of each folder that has none on record. */
export function noteDisks(route: Route, ledger: Ledger): void {
  for (const folder of foldersOf(route))
    if (!diskOf(folder, ledger)) ledger.recordDisk(folder, identifyVolume(folder));
}

/**
 * Records the disks that the folders lie on now, and returns a sentence for each that has changed. What was
 * written to another disk is not on this one, so a new destination is filled again. A missing disk stays on
 * record unless the user gives it up.
 */
export function adoptDisks(route: Route, ledger: Ledger, missing: 'await' | 'give up' = 'await'): string[] {
  return foldersOf(route).flatMap((folder) => {
    const known = diskOf(folder, ledger);
    const now = identifyVolume(folder);
    const isAbsent = absentDisk(folder, ledger) !== undefined;
    if (!now || (isAbsent && missing === 'await')) return [];
    ledger.recordDisk(folder, now);
    expectDisk(now);
    if (!known || (known.mountPoint === now.mountPoint && !isAbsent)) return [];
    if (folder !== route.folder) ledger.reopen([...ledger.all()]);
    return [printable(`${folder} is now on ${nameOfVolume(now)}.`)];
  });
}

/** For a user who has replaced a disk, or given it up. */
export function giveUpMissingDisks(route: Route, ledger: Ledger): string[] {
  const own = foldersOf(route);
  for (const folder of [...ledger.disks.keys()]) {
    if (!own.includes(folder) && absentDisk(folder, ledger)) ledger.recordDisk(folder, undefined);
  }
  return adoptDisks(route, ledger, 'give up');
}

/** Whether a disk that the ledger records is no longer connected. */
export function hasLostDisk(ledger: Ledger): boolean {
  return [...ledger.disks.keys()].some((folder) => absentDisk(folder, ledger));
}

/** The `devices` of a job, which stop it when a disk goes. */
export function devicesOf(ledger: Ledger): Record<string, number> {
  const folders = Array.from(ledger.disks.keys(), (path) => nearestExisting(realPath(path)));
  return Object.fromEntries(folders.map((folder) => [folder, deviceOf(folder) ?? -1]));
}

/** Records the disks that are mounted inside the destination, as far as these outputs lie on them. */
export function noteInnerDisks(destination: string, outputs: readonly string[], ledger: Ledger): void {
  const seen = new Set([deviceOf(destination)]);
  for (const folder of new Set(outputs.map((path) => dirname(path)))) {
    const device = statIfReachable(folder)?.dev;
    if (device === undefined || seen.has(device)) continue;
    seen.add(device);
    const disk = identifyVolume(folder);
    const isInner = disk && disk.mountPoint !== destination && isWithin(disk.mountPoint, destination);
    if (isInner && !ledger.disks.has(disk.mountPoint)) ledger.recordDisk(disk.mountPoint, disk);
  }
}

/** A disk that is pulled out loses its latest writes, while the ledger, on another disk, calls them finished. */
export function flushIfOnOtherDisk(destination: string): boolean {
  try {
    if (deviceOf(destination) !== deviceOf(twoforkHome())) platform().flush([destination], []);
    return true;
  } catch {
    return false;
  }
}
