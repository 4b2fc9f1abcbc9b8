import { runMergeLogs } from './logs/cli';
import { runTour } from './tour';

const args = process.argv.slice(2);
await (args.length > 0 ? runMergeLogs(args) : runTour());
