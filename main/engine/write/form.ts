export { isInForm } from '../plan/identical';
