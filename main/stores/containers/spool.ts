export { Spool, SpoolFile, unpackWith, withContent } from '../../released/containers/spool';
export { UNNAMED } from '../../../shared/naming/rule-set';
