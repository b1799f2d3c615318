import { ensureBuild } from '../../resources/scripts/prepare-checkout.mjs';

export default function buildFirst() {
  ensureBuild('node');
}
