import { exitIfOutputFails, runOnLogs } from './logs/cli';
import { mergeLogs } from './logs/merge';
import { runTour } from './tour';

if (process.argv.length > 2) {
  await runOnLogs('npm start --silent --', (logs) => mergeLogs(logs, process.stdout));
} else {
  exitIfOutputFails();
  await runTour();
}
