import { ELECTRON_PACKAGES, ensureDebianPackages } from './debian-packages.mjs';
import { ensureBagit } from './bagit.mjs';
import { ensureHfsprogs } from './hfsprogs.mjs';
import { ensureBuild } from './prepare-checkout.mjs';
import { say, stop } from './project.mjs';
import { reasonToSkip, TEST_PACKAGES, TEST_PROGRAMS } from './test-programs.mjs';

/**
 * Builds, and installs what the tests need. In CI it stops if a program is still missing.
 * @param {string[]} [morePackages]
 */
export function prepareTests(morePackages = []) {
  ensureBuild('all');
  ensureDebianPackages([...ELECTRON_PACKAGES, ...TEST_PACKAGES, ...morePackages]);
  ensureHfsprogs();
  ensureBagit();
  try {
    const reason = reasonToSkip(...TEST_PROGRAMS);
    if (reason) say(`a test is skipped if it ${reason}.`);
  } catch (error) {
    stop(/** @type {Error} */ (error).message);
  }
}
