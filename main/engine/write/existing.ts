export { refuseLinks } from '../plan/conflict';
export { findIdentical, occupantsOf } from '../plan/identical';
