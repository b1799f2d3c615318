export { CONTAINERS, recogniseContainer } from '../../released/containers/formats';
