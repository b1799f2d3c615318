export { adoptable } from '../../released/engine/deciding';
export { buildTransaction } from '../../released/engine/staging';
