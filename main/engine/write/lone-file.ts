export { placeLoneFile } from '../../released/engine/deciding';
