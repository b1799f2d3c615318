export { Arena } from '../released/arena';
