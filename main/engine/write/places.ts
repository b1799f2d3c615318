export { companionPath, locationOf, presentCompanions } from '../plan/places';
