import assert from 'node:assert/strict';
import { AsyncLocalStorage } from 'node:async_hooks';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { orderedMap, pull } from 'more-rxjs';
import { finalize, map, NEVER, of, Subject, timer } from 'rxjs';
import { bind, inContext } from '../src/context';
import { upTo } from './support/scene.js';
import { serve } from './support/web.js';

const user = new AsyncLocalStorage();

/** Ten requests at once, into one queue. Each is answered with the user that its job saw. */
async function usersSeen(t, wrapValue, wrapJob, job) {
  const jobs$ = new Subject();
  const queue = pull(jobs$)
    .pipe(orderedMap(wrapJob(job), { concurrency: 2 }))
    .subscribe();
  t.after(() => queue.unsubscribe());
  const url = await serve(t, (request, response) =>
    user.run(request.url.slice(1), () => jobs$.next(wrapValue(response))),
  );
  return Promise.all(upTo(10).map(async (n) => Number(await (await fetch(url + n)).text())));
}

const answer = (response) => response.end(user.getStore());
const jobs = {
  'an async function': async (response) => (await sleep(30), answer(response)),
  'an Observable': (response) => timer(30).pipe(map(() => answer(response))),
};

for (const [kind, job] of Object.entries(jobs)) {
  test(`${kind} that had to wait runs in its own request's context, and without the recipe it does not`, async (t) => {
    assert.deepEqual(await usersSeen(t, bind, inContext, job), upTo(10));
    assert.notDeepEqual(
      await usersSeen(
        t,
        (value) => value,
        (plain) => plain,
        job,
      ),
      upTo(10),
    );
  });
}

test('unsubscribing reaches the job, and an error of the job reaches the subscriber', async () => {
  let isReleased = false;
  const run = (job) => of(bind(1)).pipe(orderedMap(inContext(job)));
  run(() => NEVER.pipe(finalize(() => (isReleased = true))))
    .subscribe()
    .unsubscribe();
  assert.ok(isReleased);
  await assert.rejects(
    run(() => assert.fail('boom')).forEach(() => {}),
    /boom/,
  );
});
