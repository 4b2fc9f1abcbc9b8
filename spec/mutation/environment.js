import { TestEnvironment } from 'jest-environment-node';

/** Too slow in instrumented code. Leaving a test out can only lower the score. */
const LARGE =
  /50,000 inputs|30 MB|200,000 synchronous|only two have started|does what for await does.*(fails|ends)$|a child process/;

/** Skips the remaining tests once one has failed: the mutant is dead by then, and Jest cannot bail within a file. */
export default class extends TestEnvironment {
  failed = false;

  handleTestEvent({ name, test }) {
    if (name === 'test_fn_failure') this.failed = true;
    if (name === 'test_start' && (this.failed || LARGE.test(test.parent.name + test.name)))
      test.mode = 'skip';
  }
}
