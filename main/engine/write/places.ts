export { companionPath, locationOf, presentCompanions } from '../plan/identical';
