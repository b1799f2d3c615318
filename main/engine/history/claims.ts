export {
  type Regions,
  type Claim,
  overlap,
  isLive,
  readClaims,
  saveClaim,
  release,
  abandon,
  tryClaim,
} from './batches/claims';
