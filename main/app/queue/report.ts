export { type ReportFormat, writeReport } from '../../released/report';
