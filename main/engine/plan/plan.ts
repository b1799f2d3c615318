export { planJob } from '../../released/engine/planning';
export { type Plan, type PlannedFolder } from './planner';
export { type Planned } from './task';
