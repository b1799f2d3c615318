export { isInForm } from '../plan/in-form';
