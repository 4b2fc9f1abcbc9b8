import { TestEnvironment } from 'jest-environment-node';

/** Skips the remaining tests once one has failed: the mutant is dead by then, and Jest cannot bail within a file. */
export default class extends TestEnvironment {
  failed = false;

  handleTestEvent({ name, test }) {
    if (name === 'test_fn_failure') this.failed = true;
    if (name === 'test_start' && this.failed) test.mode = 'skip';
  }
}
