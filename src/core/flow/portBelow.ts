import type { Subscription } from 'rxjs';
import type { Port, Stage } from './port';

/**
 * Under this key, the subscriber that an operator hands to its source has its port. The key is global, so that the ESM
 * and the CommonJS build can be in one pipeline. Raise its number when `Port` changes in a way that they would notice.
 */
export const PORT = /* @__PURE__ */ Symbol.for('more-rxjs.port.1');

interface Link {
  readonly [PORT]?: Port;
  /**
   * Where each of RxJS 7's operators keeps the subscriber below it. The field is protected, and is all that we use
   * beyond the public API, since nothing else tells who is downstream. Without it pipelines would buffer, and not break.
   */
  readonly destination?: Link;
}

/** The port of the next of our operators downstream. A Subject or a plain observer ends the search. */
export function portBelow(subscriber: Subscription): Port | undefined {
  let link = subscriber as Link | undefined;
  while (link && !link[PORT]) link = link.destination;
  return link?.[PORT];
}

/** The port to hand upstream, for an operator that neither waits nor holds. It has its own only to be inspected. */
export function passivePort(output: Subscription, stage: Stage): Port | undefined {
  const below = portBelow(output);
  if (!below?.roster) return below;
  const port = below.openAbove(stage);
  output.add(() => port.close());
  return port;
}
